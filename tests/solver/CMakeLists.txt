file(GLOB sources CONFIGURE_DEPENDS *.cpp)
rltasl_add_test(solver_test
  SOURCES ${sources}
  LIBRARIES rltasl_assertion_hook rltasl_solver rltasl_options)

# The logic of the AVX-512 kernels, in instructions that every machine has.
add_kernels(solver_test wide 16 -Wno-psabi)
