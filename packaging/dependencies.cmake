# Finds the libraries, and if any is missing, stops with the command that installs them all.
find_package(Threads REQUIRED)
find_package(PkgConfig QUIET)
find_package(Boost 1.74 QUIET)
find_package(Eigen3 3.4 QUIET NO_MODULE)
find_package(fmt QUIET)
find_package(nlohmann_json QUIET)
find_package(ZLIB QUIET)
if(PkgConfig_FOUND)
  pkg_check_modules(CoinOr QUIET cbc)
  pkg_check_modules(GMP QUIET IMPORTED_TARGET gmp)
  pkg_check_modules(MPFR QUIET IMPORTED_TARGET mpfr)
  pkg_check_modules(nauty QUIET nauty)
endif()
# The shared libnauty loads cliquer, which is under the GPL. The part of the archive that
# is called holds nothing of it.
find_library(nauty_LIBRARY NAMES libnauty.a HINTS ${nauty_LIBRARY_DIRS})
find_path(ASL_INCLUDE_DIR getstub.h PATH_SUFFIXES ampl-netlib-solvers asl)
find_library(ASL_LIBRARY NAMES amplsolver)

foreach(found PkgConfig_FOUND Boost_FOUND Eigen3_FOUND fmt_FOUND nlohmann_json_FOUND CoinOr_FOUND
              GMP_FOUND MPFR_FOUND nauty_FOUND nauty_LIBRARY ZLIB_FOUND ASL_INCLUDE_DIR ASL_LIBRARY)
  if(NOT ${found})
    file(STRINGS ${CMAKE_CURRENT_LIST_DIR}/build-packages.txt packages)
    list(JOIN packages " " packages)
    string(REGEX REPLACE "_(FOUND|INCLUDE_DIR|LIBRARY)$" "" library ${found})
    message(FATAL_ERROR "${library} is missing. On Debian or Ubuntu, run\n"
                        "  sudo apt-get install ${packages}\n")
  endif()
endforeach()
