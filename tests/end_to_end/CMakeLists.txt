file(GLOB test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
# These test what is shipped. A sanitized library links only into a sanitized program, and that
# loads the sanitizers' own libraries.
if(RLTASL_SANITIZE)
  list(REMOVE_ITEM test_files test_install.py test_licences.py)
endif()
foreach(file IN LISTS test_files)
  string(REGEX REPLACE "^test_(.*)\\.py$" "\\1" name ${file})
  rltasl_add_pytest(end_to_end.${name} ${file})
endforeach()

# test_install.py runs this example. Compiling it here too lets the linters see it.
add_library(parcel OBJECT ${PROJECT_SOURCE_DIR}/examples/cpp/parcel.cpp)
target_link_libraries(parcel PRIVATE rltasl_model)
