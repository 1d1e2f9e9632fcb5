ekeland_add_layer(network
  SOURCES leaky/leaky_mlp.cpp leaky/simd_sweep.cpp leaky/team_sweep.cpp
  DEPENDS core)
