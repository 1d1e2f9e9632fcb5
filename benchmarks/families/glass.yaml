# Every angle is coupled to every other, at random. No order of the axes gives this a low rank.
Problem:
  Dimension: 4
  Domain: {Shape: Box, Lower: 0, Upper: 2*pi}
  Conductivity: 0.05
  Initial Condition: sin(0.3*sum(i, 2, d, sum(j, 1, i - 1, sin(7*i*j + i)*cos(x[i] - x[j]))))
  Boundary:
    All: {Type: Periodic}
  Final Time: 1
