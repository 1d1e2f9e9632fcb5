Problem:
  Dimension: 2
  Domain:
    Shape: Box
    Lower: 0
    Upper: 2
  Final Time: 0.01
  Initial Condition: sin(pi*x/2)*sin(pi*y)
  Conductivity: 1
  Capacity: 1
  Source: 0
  Exponent: 2
  Boundary:
    All:
      Type: Dirichlet
      Value: 0
  Exact Solution: exp(-1.25*pi^2*t)*sin(pi*x/2)*sin(pi*y)
Solver:
  Method: Majorant
  Seed: 1
  Tolerance: 0.001
  Time Budget: 300
  Iteration Limit: 1000000
  Network:
    Type: Auto
Output:
  Times: [0]
  Slices:
    plane:
      Axes: [1, 2]
      Through: [1, 1.5]
      Resolution: 5
