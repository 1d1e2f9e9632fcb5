# A hot square on an insulated plate.
Problem:
  Dimension: 2
  Constants: {a: [0.2, 0.35], b: [0.5, 0.7]}
  Domain: {Shape: Box, Lower: 0, Upper: 1}
  Initial Condition: prod(i, (x[i] > a[i])*(x[i] < b[i]))
  Boundary:
    All: {Type: Flux, Value: 0}
  # This series is cut short, so the error that it shows at time 0 is its own.
  Exact Solution: prod(i, b[i] - a[i] + sum(n, 1, 60, 2/(n*pi)*(sin(n*pi*b[i]) - sin(n*pi*a[i]))*cos(n*pi*x[i])*exp(-(n*pi)^2*t)))
  Final Time: 0.01
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
