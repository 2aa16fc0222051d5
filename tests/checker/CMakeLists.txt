foreach(name files models rules)
  rltasl_add_pytest(checker.${name} test_proof_${name}.py)
endforeach()
