# Logistic growth in an insulated cube. At the centre, u is 0.990784 at the final time.
Problem:
  Dimension: 10
  Domain: {Lower: -0.5, Upper: 0.5}
  Conductivity: 0.005
  Source: u*(1 - u)
  Initial Condition: exp(-sum(i, x[i]^2)/4)
  Boundary:
    All: {Type: Flux, Value: 0}
  Final Time: 1
Solver:
  Tolerance: 1.0e-4
  Time Budget: 60
