# A cold plate with one hot side: the data jump at two corners.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: 0, Upper: 1}
  Initial Condition: 0
  Boundary:
    x2 Lower: {Type: Dirichlet, Value: 1}
  Final Time: 0.1
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
