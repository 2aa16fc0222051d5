add_executable(lp_tests assertion_guard_test.cpp certificates.cpp finding_test.cpp
                        lp_conformance_test.cpp methods_test.cpp milp_conformance_test.cpp
                        native_engine_test.cpp problems.cpp)
target_link_libraries(lp_tests PRIVATE rltasl_assertion_hook PkgConfig::Cbc GTest::gtest_main)
find_library(MATH_LIBRARY NAMES libm.so.6 m REQUIRED)
target_compile_definitions(lp_tests PRIVATE OTHER_LIBRARY="${MATH_LIBRARY}")

cmake_path(GET RLTASL_PYTHON PARENT_PATH python_bin)
cmake_path(GET python_bin PARENT_PATH python_prefix)

function(add_lp_test name filter)
  add_test(NAME ${name} COMMAND lp_tests --gtest_filter=${filter})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 LABELS lp_tests
                       ENVIRONMENT VIRTUAL_ENV=${python_prefix})
endfunction()

add_lp_test(lp.assertion_guard AssertionGuard.*)
add_lp_test(lp.finding Finding.*)
add_lp_test(lp.methods Methods.*)
add_lp_test(lp.native_engine NativeEngine.*)

# One test per engine, so that CTest's summary names those that were skipped. HiGHS needs no
# licence, so where the test requirements are installed, not finding it is a failure.
foreach(engine auto clp highs gurobi cplex xpress glop)
  add_lp_test(lp.conformance.${engine} */${engine})
  set(verdict SKIP)
  if(engine MATCHES "^(auto|clp)$" OR (engine STREQUAL highs AND EXISTS ${RLTASL_PYTHON}))
    set(verdict FAIL)
  endif()
  set_tests_properties(lp.conformance.${engine} PROPERTIES ${verdict}_REGULAR_EXPRESSION
                       "PASSED  . 0 tests.*SKIPPED")
endforeach()
