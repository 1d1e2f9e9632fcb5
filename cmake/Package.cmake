# What `cpack` makes of the installation: an archive and, on Debian, a package.

set(CPACK_GENERATOR TGZ)
if(EXISTS /etc/debian_version)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\\\.git/" "^${PROJECT_SOURCE_DIR}/(build|build-[^/]*|output)/")
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The ekeland project")
set(CPACK_PACKAGE_VENDOR "The ekeland project")
set(CPACK_PACKAGE_FILE_NAME "ekeland-${PROJECT_VERSION}-${CMAKE_SYSTEM_PROCESSOR}")
set(CPACK_PACKAGE_DESCRIPTION
  "Solves the heat equation and other gradient flows, with a bound on the error.")

# Such a program dies of an illegal instruction on an older processor, so the package says what it is.
if(EKELAND_NATIVE)
  string(APPEND CPACK_PACKAGE_FILE_NAME -native)
  string(APPEND CPACK_PACKAGE_DESCRIPTION
    "\nThis build runs only on processors like that of the machine that made it.")
  set(CPACK_PRE_BUILD_SCRIPTS "${CMAKE_CURRENT_LIST_DIR}/WarnOfNativePackage.cmake")
endif()

set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(EKELAND_OPENBLAS AND NOT BLA_VENDOR)
  # The shared library alone would be satisfied by the pthread build.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS libopenblas0-openmp)
endif()
# For postprocess/figures.py and for find_package(ekeland). Both conflict with python3-paraview, so
# they are only suggested.
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS cmake g++ libdeflate-dev libfmt-dev libhdf5-dev
  libisal-dev libopenblas-openmp-dev libpugixml-dev librandom123-dev libvtk9-dev libyaml-cpp-dev
  mpi-default-dev python3-matplotlib python3-vtk9)

include(CPack)
