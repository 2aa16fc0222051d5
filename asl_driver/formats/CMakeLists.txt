add_library(rltasl_formats
  draft.cpp gzip.cpp lp_headings.cpp lp_lexer.cpp lp_reader.cpp lp_terms.cpp model_file.cpp
  mps_cards.cpp mps_matrix.cpp mps_reader.cpp mps_rows.cpp mps_sets.cpp qplib_reader.cpp
  source.cpp terms.cpp)
target_link_libraries(rltasl_formats PUBLIC rltasl_driver PRIVATE ZLIB::ZLIB)
