file(GLOB sources CONFIGURE_DEPENDS *.cpp)
rltasl_add_test(solver_tests
  SOURCES ${sources}
  LIBRARIES rltasl_assertion_hook rltasl_solver rltasl_options)
rltasl_precompile(solver_tests <gtest/gtest.h>)

# The logic of the AVX-512 kernels, in instructions that every machine has.
add_kernels(solver_tests wide 16 -Wno-psabi)
