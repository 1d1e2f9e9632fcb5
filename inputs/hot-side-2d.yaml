# A cold plate with one hot side: the data jump at two corners.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: 0, Upper: 1}
  Initial Condition: 0
  Boundary:
    x2 Lower: {Type: Dirichlet, Value: 1}
  # This series is cut short, so the error that it shows at time 0 is its own.
  Exact Solution: sum(m, 1, 400, 4/((2*m - 1)*pi)*sin((2*m - 1)*pi*x)*exp(-(2*m - 1)*pi*y)*(1 - exp(-2*(2*m - 1)*pi*(1 - y)))/(1 - exp(-2*(2*m - 1)*pi))) - sum(m, 1, 8, sum(n, 1, 16, 8*n/((2*m - 1)*pi^2*((2*m - 1)^2 + n^2))*sin((2*m - 1)*pi*x)*sin(n*pi*y)*exp(-((2*m - 1)^2 + n^2)*pi^2*t)))
  Final Time: 0.1
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
