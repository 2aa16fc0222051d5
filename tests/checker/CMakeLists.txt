foreach(name combinations files models readings rules solver verdicts)
  rltasl_add_pytest(checker.${name} test_proof_${name}.py)
endforeach()
