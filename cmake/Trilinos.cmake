# Kokkos::kokkos, Kokkos::kokkoskernels and ekeland::teuchos, whether installed one by one or as
# packages of a Trilinos.

# ekeland_find_trilinos_package(<package> <target> [<dependency>...])
# Finds a package and provides it as <target>, unless its own configuration does. Trilinos 14 and
# later export <package>::all_libs; earlier releases only set variables.
macro(ekeland_find_trilinos_package package target)
  find_package(${package} CONFIG)
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "${package} was not found. Add its installation, or that of a Trilinos "
      "which includes it, to CMAKE_PREFIX_PATH. On Debian 12, scripts/run builds it for you.")
  endif()
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED)
    if(TARGET ${package}::all_libs)
      target_link_libraries(${target} INTERFACE ${package}::all_libs)
    else()
      target_include_directories(${target} INTERFACE
        ${${package}_INCLUDE_DIRS} ${${package}_TPL_INCLUDE_DIRS})
      target_link_libraries(${target} INTERFACE
        ${${package}_LIBRARIES} ${${package}_TPL_LIBRARIES} ${ARGN})
    endif()
  endif()
endmacro()

ekeland_find_trilinos_package(Kokkos Kokkos::kokkos)
if(Kokkos_ENABLE_CUDA AND Kokkos_VERSION VERSION_EQUAL 4.1.0)
  message(FATAL_ERROR "With CUDA, Kokkos 4.1.00 can fault in the scratch memory of large networks. "
    "Use Kokkos 4.2 or later.")
endif()
ekeland_find_trilinos_package(KokkosKernels Kokkos::kokkoskernels Kokkos::kokkos)
ekeland_find_trilinos_package(TeuchosParameterList ekeland::teuchos)
