ekeland_add_layer(method
  SOURCES
    error_meter.cpp solve.cpp
    minimax/algorithm.cpp minimax/game.cpp minimax/settings.cpp minimax/step_solution.cpp
  DEPENDS core expression geometry problem network optimize
  PRIVATE fmt::fmt)
