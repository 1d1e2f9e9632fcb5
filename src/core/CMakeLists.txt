ekeland_add_layer(core
  SOURCES peak.cpp runtime.cpp
  PUBLIC Kokkos::kokkos ekeland::random123
  PRIVATE fmt::fmt)
