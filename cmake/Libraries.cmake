# Finds what a program that links ekeland needs too. This file is installed, so that
# find_package(ekeland) finds the same things in the same way.

# An imported target under our own name, for a package that has none or whose targets vary.
function(ekeland_import name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "INCLUDE;LINK")
  add_library(ekeland::${name} INTERFACE IMPORTED)
  target_include_directories(ekeland::${name} INTERFACE ${arg_INCLUDE})
  target_link_libraries(ekeland::${name} INTERFACE ${arg_LINK})
endfunction()

include("${CMAKE_CURRENT_LIST_DIR}/Trilinos.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/Lapack.cmake")

find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
ekeland_import(random123 INCLUDE "${RANDOM123_INCLUDE_DIR}")

set(HDF5_PREFER_PARALLEL OFF)
find_package(HDF5 REQUIRED COMPONENTS C)
ekeland_import(hdf5 INCLUDE ${HDF5_C_INCLUDE_DIRS} LINK ${HDF5_C_LIBRARIES})

find_package(VTK 9 REQUIRED COMPONENTS CommonCore CommonDataModel IOCore IOXML IOXMLParser)
ekeland_import(vtk LINK VTK::CommonCore VTK::CommonDataModel VTK::IOCore VTK::IOXML VTK::IOXMLParser)

find_path(LIBDEFLATE_INCLUDE_DIR libdeflate.h REQUIRED)
find_library(LIBDEFLATE_LIBRARY deflate REQUIRED)
ekeland_import(deflate INCLUDE "${LIBDEFLATE_INCLUDE_DIR}" LINK "${LIBDEFLATE_LIBRARY}")
if(EKELAND_ISAL)
  find_path(ISAL_INCLUDE_DIR isa-l/igzip_lib.h REQUIRED)
  find_library(ISAL_LIBRARY isal REQUIRED)
  target_include_directories(ekeland::deflate INTERFACE "${ISAL_INCLUDE_DIR}")
  target_link_libraries(ekeland::deflate INTERFACE "${ISAL_LIBRARY}")
  target_compile_definitions(ekeland::deflate INTERFACE EKELAND_ISAL)
endif()

find_package(yaml-cpp REQUIRED)
if(NOT TARGET yaml-cpp) # renamed in 0.8
  add_library(yaml-cpp ALIAS yaml-cpp::yaml-cpp)
endif()

find_package(pugixml 1.11 REQUIRED)
find_package(fmt 8 REQUIRED)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)

if(EKELAND_MPI)
  find_package(MPI 3 REQUIRED COMPONENTS C)
endif()
