# A chain of coupled angles relaxing on a torus.
Problem:
  Dimension: 10
  Domain: {Shape: Box, Lower: 0, Upper: 2*pi}
  Conductivity: 0.05
  Initial Condition: exp(0.5*sum(i, 1, d - 1, cos(x[i] - x[i + 1])))
  Boundary:
    All: {Type: Periodic}
  Final Time: 1
Solver:
  Tolerance: 1.0e-3
  Time Budget: 30
Output:
  Slices:
    # Two neighbours in the middle of the chain, whose other neighbours are a third of a turn apart.
    pair: {Axes: [5, 6], Through: [2, 2, 2, 2, 3, 3, 4.1, 4.1, 4.1, 4.1]}
