ekeland_add_layer(optimize_host HOST_ONLY
  SOURCES sparse/dissection.cpp sparse/evolution_least_squares.cpp sparse/frontal_cholesky.cpp
  DEPENDS core)

ekeland_add_layer(optimize
  SOURCES adam.cpp levenberg_marquardt.cpp normal_equations.cpp
    tensor/local_solver.cpp tensor/plane_solver.cpp tensor/rounding.cpp tensor/sweeps.cpp
    tensor/train_operator.cpp
  DEPENDS core optimize_host)
ekeland_forbid_spills(optimize)
