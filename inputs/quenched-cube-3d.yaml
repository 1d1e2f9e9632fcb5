# A hot cube dropped into a cold bath.
Problem:
  Dimension: 3
  Domain: {Shape: Box, Lower: 0, Upper: 1}
  Initial Condition: 1
  # This series is cut short, so the error that it shows at time 0 is its own.
  Exact Solution: prod(i, sum(n, 1, 30, 4/((2*n - 1)*pi)*sin((2*n - 1)*pi*x[i])*exp(-((2*n - 1)*pi)^2*t)))
  Final Time: 0.03
Solver:
  Tolerance: 1.0e-3
  Time Budget: 20
