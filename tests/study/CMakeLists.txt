rltasl_add_test(study_tests
  SOURCES features_test.cpp graph_test.cpp learned_model_test.cpp
  LIBRARIES rltasl_study)
