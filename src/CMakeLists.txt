file(GLOB model_sources CONFIGURE_DEPENDS model/*.cpp relations/*.cpp)
add_library(rltasl_model ${model_sources})
target_include_directories(rltasl_model PUBLIC ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(rltasl_model PUBLIC Boost::headers)

file(GLOB exact_sources CONFIGURE_DEPENDS exact/*.cpp)
add_library(rltasl_exact ${exact_sources})
target_link_libraries(rltasl_exact PUBLIC rltasl_model PRIVATE PkgConfig::MPFR PkgConfig::GMP)
# The error of a sum or product is found by arithmetic that must run as it is written.
target_compile_options(rltasl_exact PRIVATE -ffp-contract=off)

file(GLOB expression_sources CONFIGURE_DEPENDS expression/*.cpp)
add_library(rltasl_expression ${expression_sources})
target_link_libraries(rltasl_expression PUBLIC rltasl_exact PRIVATE fmt::fmt PkgConfig::MPFR)

add_subdirectory(lp)
add_subdirectory(report)
add_subdirectory(study/learning)

file(GLOB solver_sources CONFIGURE_DEPENDS
  rlt/*.cpp structure/*.cpp domain/*.cpp cuts/*.cpp cuts/rounding/*.cpp bounding/first_order/*.cpp
  bounding/moments/*.cpp bounding/simplex/*.cpp presolve/*.cpp presolve/rules/*.cpp local/*.cpp repair/*.cpp context/*.cpp
  schedule/*.cpp heuristics/*.cpp relaxators/*.cpp branching/*.cpp tree/*.cpp observers/*.cpp methods/*.cpp bounding/buckets/*.cpp proof/*.cpp checkpoint/*.cpp
  study/*.cpp search/*.cpp api/*.cpp)
add_library(rltasl_solver ${solver_sources})
target_link_libraries(rltasl_solver
  PUBLIC rltasl_expression rltasl_vendors Eigen3::Eigen Threads::Threads
  PRIVATE rltasl_options fmt::fmt ${nauty_LIBRARY})
target_include_directories(rltasl_solver SYSTEM PRIVATE ${nauty_INCLUDE_DIRS})
rltasl_precompile(rltasl_solver)
# nauty's macros would reach the other files.
set_source_files_properties(structure/automorphisms.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# One copy of the kernels for each instruction set; dispatch.cpp picks one at run time.
function(add_kernels target name lanes)
  add_library(rltasl_kernels_${name} OBJECT
    ${PROJECT_SOURCE_DIR}/src/bounding/first_order/kernels/table.cpp)
  target_include_directories(rltasl_kernels_${name} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_definitions(rltasl_kernels_${name}
    PRIVATE RLTASL_ISA=${name} RLTASL_ISA_NAME="${name}" RLTASL_LANES=${lanes})
  target_compile_options(rltasl_kernels_${name} PRIVATE -ffp-contract=fast -fno-math-errno ${ARGN})
  target_sources(${target} PRIVATE $<TARGET_OBJECTS:rltasl_kernels_${name}>)
endfunction()
add_kernels(rltasl_solver baseline 4)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  add_kernels(rltasl_solver avx2 8 -mavx2 -mfma)
  add_kernels(rltasl_solver avx512 16 -mavx512f -mfma)
endif()
