ekeland_add_layer(bench
  SOURCES bench.cpp gauss_newton.cpp machine.cpp mlp.cpp sampling.cpp solves.cpp trains.cpp
  DEPENDS method
  PRIVATE Kokkos::kokkoskernels ekeland::lapack)
