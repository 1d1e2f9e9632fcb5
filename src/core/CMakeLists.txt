ekeland_add_layer(core_host HOST_ONLY
  SOURCES kokkos_settings.cpp launcher.cpp ranks.cpp shared_cholesky.cpp
    tensor/host_factorizations.cpp
  PRIVATE ekeland::lapack fmt::fmt)
if(EKELAND_MPI)
  target_sources(ekeland_core_host PRIVATE ranks_mpi.cpp)
  target_link_libraries(ekeland_core_host PRIVATE MPI::MPI_C)
  target_compile_definitions(ekeland_core_host PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
else()
  target_sources(ekeland_core_host PRIVATE ranks_alone.cpp)
endif()
# Built in any case, so that it is always compiled and linted.
add_library(ekeland_without_mpi OBJECT ranks_alone.cpp)
target_link_libraries(ekeland_without_mpi PRIVATE ekeland_options)
ekeland_compile_for_host(ekeland_without_mpi)

ekeland_add_layer(core
  SOURCES available_memory.cpp dense.cpp memory_pool.cpp peak.cpp runtime.cpp team_lapack.cpp
    team_launch.cpp thin_products.cpp transfers.cpp vendor_lapack.cpp
    tensor/contraction_meter.cpp tensor/cross.cpp tensor/factorizations.cpp
    tensor/fibres.cpp tensor/interpolation.cpp
    tensor/table.cpp tensor/train.cpp
  DEPENDS core_host
  PUBLIC Kokkos::kokkos ekeland::random123
  PRIVATE Kokkos::kokkoskernels ekeland::lapack fmt::fmt)

if(EKELAND_MOCK_DEVICE)
  if(NOT Kokkos_VERSION VERSION_LESS 3.5 OR Kokkos_ENABLE_CUDA OR Kokkos_ENABLE_HIP)
    message(FATAL_ERROR "The mock device needs Kokkos 3.4 for a CPU; run scripts/test --backend mock")
  endif()
  target_sources(ekeland_core PRIVATE "${PROJECT_SOURCE_DIR}/tests/mock_device/guards.cpp")
  target_include_directories(ekeland_core PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/tests>")
  target_compile_definitions(ekeland_core PUBLIC EKELAND_MOCK_DEVICE)
endif()
