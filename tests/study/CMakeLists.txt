rltasl_add_test(study_test
  SOURCES features_test.cpp graph_test.cpp learned_model_test.cpp
  LIBRARIES rltasl_study)
