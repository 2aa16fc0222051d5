file(GLOB sources CONFIGURE_DEPENDS *.cpp)
rltasl_add_test(solver_test
  SOURCES ${sources}
  LIBRARIES rltasl_assertion_hook rltasl_solver rltasl_options)
