file(GLOB lp_sources CONFIGURE_DEPENDS *.cpp simplex/*.cpp)
add_library(rltasl_lp ${lp_sources})
target_include_directories(rltasl_lp PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(rltasl_lp PRIVATE Eigen3::Eigen)

# The engines of other makers, which only options bring into a run.
pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET GLOBAL cbc)
file(GLOB vendor_sources CONFIGURE_DEPENDS engines/*.cpp)
add_library(rltasl_vendors ${vendor_sources})
target_link_libraries(rltasl_vendors PUBLIC rltasl_lp PRIVATE PkgConfig::Cbc Eigen3::Eigen ${CMAKE_DL_LIBS})

# The executable carries the Python workers within itself.
foreach(script worker_protocol glop_worker gurobi_worker)
  file(READ engines/workers/${script}.py ${script})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS engines/workers/${script}.py)
endforeach()
configure_file(engines/workers/scripts.hpp.in generated/worker_scripts.hpp @ONLY)
target_include_directories(rltasl_vendors PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# Each vendor has its own meaning for names such as kOptimal.
set_source_files_properties(engines/cplex_adapter.cpp engines/highs_adapter.cpp
                            engines/xpress_adapter.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
