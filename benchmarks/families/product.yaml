# A product of sines: one term of a Separable network.
Problem:
  Dimension: 2
  Domain: {Shape: Box, Lower: 0, Upper: pi}
  Conductivity: 1/(4*d)
  Initial Condition: prod(i, sin(2*x[i]))
  Exact Solution: exp(-t)*prod(i, sin(2*x[i]))
  Final Time: 1
