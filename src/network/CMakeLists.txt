ekeland_add_layer(network
  SOURCES
    leaky/leaky_mlp.cpp leaky/simd_sweep.cpp leaky/team_sweep.cpp
    smooth/grow_mlp.cpp smooth/grow_separable.cpp smooth/growth.cpp smooth/inputs.cpp smooth/network.cpp
    smooth/layer_tables.cpp smooth/mlp.cpp smooth/pursuit.cpp smooth/separable.cpp smooth/sharpness.cpp smooth/weights.cpp
    spline/hierarchical_basis.cpp spline/spline_network.cpp
    tensor/cell_polynomials.cpp tensor/knots.cpp tensor/spline_train.cpp
  DEPENDS core geometry
  PRIVATE fmt::fmt)
ekeland_forbid_spills(network)
