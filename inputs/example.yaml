# Two modes of heat on a plate with cold edges: the finer one fades first.
# The exact solution is here only to show the true error beside the bound.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: 0, Upper: 1}
  Conductivity: 0.02
  Initial Condition: sin(pi*x)*sin(pi*y) + sin(3*pi*x)*sin(2*pi*y)
  Exact Solution: exp(-0.04*pi^2*t)*sin(pi*x)*sin(pi*y) + exp(-0.26*pi^2*t)*sin(3*pi*x)*sin(2*pi*y)
  Final Time: 1
Solver:
  Tolerance: 1.0e-4
  Time Budget: 30
