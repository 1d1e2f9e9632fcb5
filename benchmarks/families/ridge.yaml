# A plane wave along the diagonal: one unit of a sine MLP.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: -1, Upper: 1}
  Initial Condition: cos(sum(i, x[i])/sqrt(d))
  Boundary:
    All:
      Type: Dirichlet
      Value: exp(-t)*cos(sum(i, x[i])/sqrt(d))
  Exact Solution: exp(-t)*cos(sum(i, x[i])/sqrt(d))
  Final Time: 1
