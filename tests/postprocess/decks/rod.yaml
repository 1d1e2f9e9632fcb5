Problem:
  Dimension: 1
  Domain: {Lower: 0, Upper: pi}
  Initial Condition: sin(x)
  Exact Solution: exp(-t)*sin(x)
  Final Time: 1
Solver:
  Tolerance: 0.01
Output:
  Times: [0, 0.5]
