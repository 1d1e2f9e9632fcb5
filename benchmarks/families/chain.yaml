# Each coordinate is coupled to the next, so this is neither a product nor a ridge.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: -1, Upper: 1}
  Conductivity: 0.1
  Initial Condition: sin(2*sum(i, 2, d, x[i - 1]*x[i])/sqrt(d))
  Source: exp(-t)*sin(2*sum(i, 2, d, x[i - 1]*x[i])/sqrt(d))
    *(0.4/d*sum(i, (where(i > 1, x[i - 1], 0) + where(i < d, x[i + 1], 0))^2) - 1)
  Boundary:
    All:
      Type: Dirichlet
      Value: exp(-t)*sin(2*sum(i, 2, d, x[i - 1]*x[i])/sqrt(d))
  Exact Solution: exp(-t)*sin(2*sum(i, 2, d, x[i - 1]*x[i])/sqrt(d))
  Final Time: 1
