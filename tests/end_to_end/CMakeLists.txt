file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
if(RLTASL_SANITIZE)  # A sanitized library links only into a sanitized program.
  list(REMOVE_ITEM test_files test_install.py)
endif()
foreach(file IN LISTS test_files)
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name ${file})
  rltasl_add_pytest(end_to_end.${name} ${file})
endforeach()

# test_install.py runs this example. Compiling it here too lets the linters see it.
add_library(parcel OBJECT ${PROJECT_SOURCE_DIR}/examples/cpp/parcel.cpp)
target_link_libraries(parcel PRIVATE rltasl_model)
