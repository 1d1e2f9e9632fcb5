# nvcc cannot compile Boost.
ekeland_add_layer(geometry_host HOST_ONLY
  SOURCES composite/builder.cpp composite/composite.cpp composite/exposure.cpp density.cpp domain.cpp
    mesh/cell_tree.cpp mesh/patches.cpp shapes/ball.cpp shapes/box.cpp shapes/cylinder.cpp sobol_table.cpp tails.cpp
  DEPENDS expression
  PRIVATE ekeland::boost fmt::fmt)

ekeland_add_layer(geometry
  SOURCES clusters.cpp composite/collar_density.cpp composite/device_composite.cpp mesh/device_mesh.cpp
    mesh/mesh_density.cpp mixture.cpp sampler.cpp train_density.cpp uniform_points.cpp
  DEPENDS core expression geometry_host)
ekeland_forbid_spills(geometry)
