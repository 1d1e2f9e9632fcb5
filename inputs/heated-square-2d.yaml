# Uniform heating between cold walls.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: 0, Upper: 1}
  Initial Condition: 0
  Source: 1
  # This series is cut short, so the error that it shows at time 0 is its own.
  Exact Solution: x*(1 - x)/2 - sum(m, 1, 40, 4/((2*m - 1)*pi)^3*sin((2*m - 1)*pi*x)*cosh((2*m - 1)*pi*(y - 0.5))/cosh((2*m - 1)*pi/2)) - sum(m, 1, 8, sum(n, 1, 8, 16/((2*m - 1)*(2*n - 1)*pi^4*((2*m - 1)^2 + (2*n - 1)^2))*sin((2*m - 1)*pi*x)*sin((2*n - 1)*pi*y)*exp(-((2*m - 1)^2 + (2*n - 1)^2)*pi^2*t)))
  Final Time: 0.2
Solver:
  Tolerance: 1.0e-4
  Time Budget: 10
