# The checker shares no code with the solver, and needs only GMP.
add_library(rltasl_checker INTERFACE)
target_include_directories(rltasl_checker INTERFACE ${PROJECT_SOURCE_DIR})
target_link_libraries(rltasl_checker INTERFACE PkgConfig::GMP)

add_executable(rltasl-check main.cpp)
target_compile_definitions(rltasl-check PRIVATE RLTASL_VERSION="${PROJECT_VERSION}")
target_link_libraries(rltasl-check PRIVATE rltasl_checker)
set_target_properties(rltasl-check PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
