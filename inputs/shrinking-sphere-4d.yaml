# Allen-Cahn in four dimensions: a drop of one phase shrinks under its curvature, and vanishes.
# No exact solution is known, so the bound is all there is to judge the result by.
Problem:
  Dimension: 4
  Constants: {k: 0.02, R: 0.6}
  Domain: {Shape: Ball, Center: 0, Radius: 1.3}
  Conductivity: k
  Potential: (1 - u^2)^2/4
  Potential Curvature: -1
  Initial Condition: tanh((R^2 - sum(i, x[i]^2))/(2*R*sqrt(2*k)))
  Boundary:
    All: {Type: Flux, Value: 0}
  Final Time: 3.5
Solver:
  Tolerance: 1.0e-2
  Time Budget: 120
Output:
  Slices:
    slice: {Axes: [1, 2], Through: 0, Resolution: 128}
