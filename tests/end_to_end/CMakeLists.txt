foreach(name certificate checkpoints clients cluster command_line engines examples functions goals iis
             nothing_lost pyomo pyomo_plugins python python_sympy rounding)
  rltasl_add_pytest(end_to_end.${name} test_${name}.py)
endforeach()
if(NOT RLTASL_SANITIZE)  # A sanitized library links only into a sanitized program.
  rltasl_add_pytest(end_to_end.install test_install.py)
endif()

# test_install.py runs this example. Compiling it here too lets the linters see it.
add_library(parcel OBJECT ${PROJECT_SOURCE_DIR}/examples/cpp/parcel.cpp)
target_link_libraries(parcel PRIVATE rltasl_model)
