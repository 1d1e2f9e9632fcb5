ekeland_add_layer(core_host HOST_ONLY
  SOURCES ranks.cpp shared_cholesky.cpp tensor/host_factorizations.cpp
  PRIVATE ekeland::lapack)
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

ekeland_add_layer(core
  SOURCES dense.cpp peak.cpp runtime.cpp team_lapack.cpp
    tensor/cross.cpp tensor/factorizations.cpp tensor/fibres.cpp tensor/interpolation.cpp
    tensor/table.cpp tensor/train.cpp
  DEPENDS core_host
  PUBLIC Kokkos::kokkos ekeland::random123
  PRIVATE Kokkos::kokkoskernels ekeland::lapack fmt::fmt)
