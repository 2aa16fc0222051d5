# All of the driver that does not call the solver.
add_library(rltasl_driver
  files.cpp nl/asl_handle.cpp nl/asl_reader.cpp nl/complements.cpp nl/expression_screen.cpp
  nl/header.cpp nl/names.cpp nl/nl_file.cpp nl/ordered_sets.cpp nl/scanner.cpp nl/screen.cpp
  nl/sol_file.cpp nl/sol_suffixes.cpp)
target_include_directories(rltasl_driver SYSTEM PRIVATE ${ASL_INCLUDE_DIR})
target_link_libraries(rltasl_driver
  PUBLIC rltasl_expression rltasl_report fmt::fmt
  PRIVATE ${ASL_LIBRARY} m ${CMAKE_DL_LIBS} Threads::Threads)

add_subdirectory(formats)

add_library(rltasl_assertion_hook OBJECT assertion_hook.cpp)
target_link_libraries(rltasl_assertion_hook PUBLIC rltasl_vendors)

add_executable(rltasl
  checkpoints.cpp command_line.cpp console.cpp main.cpp model_source.cpp progress_feed.cpp run.cpp
  run_options.cpp signals.cpp task_channel.cpp watchdog.cpp)
target_link_libraries(rltasl
  PRIVATE rltasl_assertion_hook rltasl_driver rltasl_formats rltasl_solver rltasl_study)
set_target_properties(rltasl PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# ASL's macros must reach no other file.
set_source_files_properties(nl/asl_handle.cpp nl/asl_reader.cpp nl/sol_file.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
