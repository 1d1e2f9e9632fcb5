ekeland_add_layer(core
  SOURCES dense.cpp peak.cpp runtime.cpp
  PUBLIC Kokkos::kokkos ekeland::random123
  PRIVATE Kokkos::kokkoskernels ekeland::lapack fmt::fmt)
