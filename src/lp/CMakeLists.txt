pkg_check_modules(Cbc REQUIRED IMPORTED_TARGET GLOBAL cbc)

add_library(rltasl_lp
  adapted_engine.cpp assertion_guard.cpp cbc_solve.cpp clp_engine.cpp cplex_adapter.cpp engines.cpp
  highs_adapter.cpp integer_cuts.cpp library.cpp python_adapter.cpp repairs.cpp subprocess.cpp
  xpress_adapter.cpp)
target_include_directories(rltasl_lp PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(rltasl_lp PRIVATE PkgConfig::Cbc ${CMAKE_DL_LIBS})

# The executable carries the Python workers within itself.
foreach(script worker_protocol glop_worker gurobi_worker)
  file(READ workers/${script}.py ${script})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS workers/${script}.py)
endforeach()
configure_file(workers/scripts.hpp.in generated/worker_scripts.hpp @ONLY)
target_include_directories(rltasl_lp PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

# Each vendor has its own meaning for names such as kOptimal.
set_source_files_properties(cplex_adapter.cpp highs_adapter.cpp xpress_adapter.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
