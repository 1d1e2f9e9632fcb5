# The expected value of tanh(x1 + x2) for a chain of springs in a heat bath.
# Capacity and conductivity are its Gibbs density; the walls are too far away to matter.
Problem:
  Dimension: 10
  Domain: {Lower: -5, Upper: 5}
  Capacity: exp(-sum(i, x[i]^2)/2 - sum(i, 2, d, (x[i] - x[i - 1])^2)/2)
  Conductivity: exp(-sum(i, x[i]^2)/2 - sum(i, 2, d, (x[i] - x[i - 1])^2)/2)
  Initial Condition: tanh(x1 + x2)
  Boundary:
    All: {Type: Flux, Value: 0}
  Final Time: 0.5
Solver:
  Tolerance: 1.0e-2
  Time Budget: 120
Output:
  Slices:
    # Through the peak of the density.
    pair: {Axes: [1, 2], Through: 0}
