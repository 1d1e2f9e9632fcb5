# nvcc cannot compile Boost.
ekeland_add_layer(geometry_host HOST_ONLY
  SOURCES density.cpp domain.cpp shapes/ball.cpp shapes/box.cpp sobol_table.cpp tails.cpp
  PRIVATE ekeland::boost fmt::fmt)

ekeland_add_layer(geometry
  SOURCES clusters.cpp mixture.cpp sampler.cpp train_density.cpp uniform_points.cpp
  DEPENDS core geometry_host)
ekeland_forbid_spills(geometry)
