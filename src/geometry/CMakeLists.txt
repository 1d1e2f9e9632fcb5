ekeland_add_layer(geometry
  SOURCES density.cpp domain.cpp sampler.cpp sobol_table.cpp uniform_points.cpp
  DEPENDS core
  PRIVATE ekeland::boost fmt::fmt)
