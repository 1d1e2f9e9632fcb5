cmake_minimum_required(VERSION 3.24)

# C is enabled because the search for HDF5 and VTK compiles C programs.
project(ekeland VERSION 0.1.0 LANGUAGES C CXX
  DESCRIPTION "Neural solver for gradient flows, by the Brezis-Ekeland principle")

option(EKELAND_NATIVE "Tune for the processor of the building machine" ON)
option(EKELAND_MPI "Share the points of a run among MPI ranks" OFF)
option(EKELAND_ISAL "Compress frames with ISA-L, which is faster than libdeflate" OFF)
option(EKELAND_MOCK_DEVICE "Run the code for GPUs on the CPU, to test it" OFF)
option(EKELAND_WERROR "Treat compiler warnings as errors" OFF)
option(EKELAND_UNITY "Compile several files as one: faster at first, slower after a change" OFF)
option(EKELAND_BUILD_PYTHON "Build the Python module; scripts/wheel sets this" OFF)
option(EKELAND_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(EKELAND_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})
set(EKELAND_SANITIZE "" CACHE STRING "Sanitizers: a list for -fsanitize, or ON for address,undefined")
set(EKELAND_BUNDLE "" CACHE STRING "Prefixes of static dependencies to copy into the installation")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(EKELAND_BUILD_PYTHON)
  set(CMAKE_POSITION_INDEPENDENT_CODE ON)
  # Otherwise no call within the module could be inlined.
  add_compile_options(-fno-semantic-interposition)
endif()

include(cmake/Dependencies.cmake)
include(cmake/CompilerOptions.cmake)
include(cmake/Targets.cmake)

# A layer may use only those before it.
set(EKELAND_LAYERS core expression geometry problem network optimize method bench io app)
foreach(layer IN LISTS EKELAND_LAYERS)
  add_subdirectory(src/${layer})
endforeach()

set_target_properties(ekeland PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}")
foreach(target IN ITEMS ekeland ekeland_app)
  ekeland_define_string(${target} EKELAND_VERSION "${PROJECT_VERSION}")
endforeach()

if(EKELAND_BUILD_PYTHON)
  add_subdirectory(src/python)
endif()

include(cmake/Install.cmake)
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/Package.cmake)
endif()

if(EKELAND_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tests/fuzz)
  # Other programs cannot link a library that needs the sanitizers.
  if(NOT EKELAND_SANITIZE)
    add_subdirectory(tests/install)
  endif()
endif()
if(EKELAND_BUILD_BENCHMARKS)
  add_subdirectory(benchmarks)
endif()
