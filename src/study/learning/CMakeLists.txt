add_library(rltasl_study features.cpp graph.cpp learned_model.cpp modularity.cpp treewidth.cpp)
target_link_libraries(rltasl_study PUBLIC rltasl_model
                      PRIVATE fmt::fmt nlohmann_json::nlohmann_json)
