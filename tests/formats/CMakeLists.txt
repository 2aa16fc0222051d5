rltasl_add_test(formats_tests
  SOURCES file_test.cpp keyword_test.cpp lp_test.cpp mps_test.cpp qplib_test.cpp reading.cpp
  LIBRARIES rltasl_formats ZLIB::ZLIB)
rltasl_add_pytest(formats.writers test_writers.py)
