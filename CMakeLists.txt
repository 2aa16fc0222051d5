cmake_minimum_required(VERSION 3.25)
project(rltasl VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A global solver for polynomial optimisation")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
endif()

option(RLTASL_TESTS "Build the tests" ON)
option(RLTASL_BENCHMARKS "Build the kernel benchmarks" OFF)
option(RLTASL_FUZZ "Build the fuzzers, which need Clang" OFF)
option(CMAKE_UNITY_BUILD "Compile files in batches, which parse each header once" ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 20)
set(RLTASL_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

# GCC 12 takes the inline buffer of a Boost small_vector for the whole vector.
add_compile_options(-Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-Wno-stringop-overread>)
if(RLTASL_SANITIZE)
  add_compile_options(-fsanitize=${RLTASL_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${RLTASL_SANITIZE})
endif()

if(RLTASL_FUZZ)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

include(packaging/dependencies.cmake)

# Without batches, parsing the same library headers takes half of a build.
function(rltasl_precompile target)
  if(NOT CMAKE_UNITY_BUILD)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <cmath> <functional> <map>
      <memory> <optional> <random> <span> <string> <unordered_map> <vector>
      <boost/container/small_vector.hpp> ${ARGN})
  endif()
endfunction()

add_subdirectory(options)
add_subdirectory(src)
add_subdirectory(asl_driver)
add_subdirectory(checker)
add_subdirectory(packaging)

if(RLTASL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(RLTASL_BENCHMARKS)
  add_subdirectory(bench/kernels)
endif()
