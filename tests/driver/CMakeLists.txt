rltasl_add_test(driver_tests
  SOURCES evaluation_test.cpp nl_text.cpp reading_test.cpp translation_test.cpp
  LIBRARIES rltasl_driver)
set_source_files_properties(reading_test.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
