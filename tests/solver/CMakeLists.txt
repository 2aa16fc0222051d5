rltasl_add_test(solver_test
  SOURCES buckets_test.cpp enumeration_test.cpp exact_test.cpp interval_test.cpp kernels_test.cpp
          local_solvers_test.cpp planted_point_test.cpp random_models.cpp rlt_test.cpp
          robustness_test.cpp solve_test.cpp validity_test.cpp
  LIBRARIES rltasl_solver rltasl_options)
