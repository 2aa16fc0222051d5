add_library(rltasl_report heartbeat.cpp json_report.cpp log.cpp outcome.cpp printable.cpp)
target_compile_definitions(rltasl_report PUBLIC RLTASL_VERSION="${PROJECT_VERSION}")
target_link_libraries(rltasl_report
  PUBLIC rltasl_model rltasl_options Threads::Threads
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
