ekeland_add_layer(optimize
  SOURCES adam.cpp levenberg_marquardt.cpp normal_equations.cpp
  DEPENDS core)
ekeland_forbid_spills(optimize)
