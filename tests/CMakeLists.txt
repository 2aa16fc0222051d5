find_package(GTest REQUIRED)
include(GoogleTest)

# A test's labels are the targets that it needs, and that of a folder's GoogleTests is FOLDER_tests.
# scripts/test relies on both.

# rltasl_add_test(name SOURCES a_test.cpp ... LIBRARIES rltasl_x ...) builds the GoogleTest
# executable build/tests/.../name and registers each of its tests with CTest.
function(rltasl_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(${name} PRIVATE RLTASL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gtest_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300 LABELS ${name})
endfunction()

# rltasl_add_pytest(name path) runs pytest on a file or folder, with the executable in $RLTASL.
set(RLTASL_PYTHON ${PROJECT_SOURCE_DIR}/.venv/bin/python CACHE FILEPATH
    "A Python that has the packages of requirements.txt")
function(rltasl_add_pytest name path)
  if(NOT EXISTS ${RLTASL_PYTHON})
    message(WARNING "Leaving out the test ${name}: run scripts/test, or set RLTASL_PYTHON")
    return()
  endif()
  add_test(NAME ${name} COMMAND ${RLTASL_PYTHON} -m pytest -q ${CMAKE_CURRENT_SOURCE_DIR}/${path}
           WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 900 LABELS "rltasl;rltasl-check"
                       ENVIRONMENT RLTASL=${PROJECT_BINARY_DIR}/rltasl)
endfunction()

add_subdirectory(lp)
add_subdirectory(study)
add_subdirectory(options)
add_subdirectory(report)
add_subdirectory(driver)
add_subdirectory(formats)
add_subdirectory(fuzz)
add_subdirectory(bench)
add_subdirectory(end_to_end)
add_subdirectory(checker)
add_subdirectory(released)
add_subdirectory(solver)
