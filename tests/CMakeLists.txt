add_library(ekeland_test_main STATIC main.cpp)
target_link_libraries(ekeland_test_main PUBLIC Kokkos::kokkos PRIVATE ekeland_options GTest::gmock)

# Open MPI would otherwise refuse a container's root, or more ranks than cores.
set(mpi_environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_btl=self,vader
  OMP_NUM_THREADS=1)

# Most of the core layer is tested through the kernels that are made of it.
foreach(layer IN ITEMS core expression geometry problem network optimize method io app)
  add_subdirectory(${layer})
endforeach()
add_subdirectory(mock_device)
add_subdirectory(postprocess)

add_test(NAME structure COMMAND "${CMAKE_COMMAND}" "-DROOT=${PROJECT_SOURCE_DIR}"
  -P "${CMAKE_CURRENT_SOURCE_DIR}/structure.cmake")
