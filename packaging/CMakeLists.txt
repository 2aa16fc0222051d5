include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Python runs the line of a .pth file whenever it starts.
set(python_hook python/rltasl.pth python/rltasl_hook.py)

if(SKBUILD)  # pip
  install(TARGETS rltasl rltasl-check DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT program)
  install(FILES ${python_hook} DESTINATION ${SKBUILD_PLATLIB_DIR} COMPONENT program)
  return()
endif()

install(TARGETS rltasl rltasl-check COMPONENT program)
install(FILES rltasl.1 rltasl-check.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1
        COMPONENT program)
install(FILES ../LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT program)
install(FILES ../README.md ../CHANGELOG.md DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program)
install(DIRECTORY ../docs ../examples notices DESTINATION ${CMAKE_INSTALL_DOCDIR} COMPONENT program
        PATTERN __pycache__ EXCLUDE PATTERN *.sol EXCLUDE)

# The library: every archive that solve() needs, and the headers that a caller of it sees.
set(archives "")
set(pending rltasl_solver rltasl_options)
while(pending)
  list(POP_FRONT pending target)
  if(target MATCHES "^rltasl_" AND NOT target IN_LIST archives)
    list(APPEND archives ${target})
    get_target_property(links ${target} LINK_LIBRARIES)
    list(APPEND pending ${links})
  endif()
endwhile()
install(TARGETS ${archives} ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/rltasl COMPONENT library)

foreach(header src/model/box src/model/interval src/model/model src/model/monomial
               src/model/polynomial src/model/result src/search/solve src/support/indexed_vector
               src/support/tally src/support/user_error options/options options/resolve
               options/settings)
  string(REGEX MATCH "([a-z]+)/[a-z_]+$" ignored ${header})
  install(FILES ../${header}.hpp DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/rltasl/${CMAKE_MATCH_1}
          COMPONENT library)
endforeach()

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/rltasl)
configure_package_config_file(rltasl-config.cmake.in rltasl-config.cmake
  INSTALL_DESTINATION ${config_folder} PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(rltasl-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/rltasl-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/rltasl-config-version.cmake
        DESTINATION ${config_folder} COMPONENT library)

# The linker's maps tell the test of licences which archives are in the programs.
if(RLTASL_TESTS)
  foreach(program rltasl rltasl-check)
    target_link_options(${program} PRIVATE LINKER:-Map=${PROJECT_BINARY_DIR}/${program}.map)
  endforeach()
endif()

# The .deb holds the programs, and the package for Debian's Python.
set(debian_python lib/python3/dist-packages)
install(FILES ${python_hook} DESTINATION ${debian_python} COMPONENT debian EXCLUDE_FROM_ALL)
install(DIRECTORY python/rltasl DESTINATION ${debian_python} COMPONENT debian EXCLUDE_FROM_ALL
        PATTERN __pycache__ EXCLUDE PATTERN study.py EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} rltasl program /
                                 ${PROJECT_BINARY_DIR} rltasl debian /)
set(CPACK_PACKAGE_CONTACT "The rltasl authors")
set(CPACK_PACKAGE_DESCRIPTION "It reads .nl files, as written by AMPL, Pyomo and JuMP.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/debian/postinst
                                       ${CMAKE_CURRENT_SOURCE_DIR}/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3 (>= 3.11)")
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
