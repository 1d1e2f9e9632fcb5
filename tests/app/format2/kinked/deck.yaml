Problem:
  Dimension: 2
  Domain:
    Shape: Box
    Lower: 0
    Upper: 2
  Final Time: 0.01
  Initial Condition: sin(pi*x/2)*sin(pi*y/2)
  Conductivity: 1
  Capacity: 1
  Source: where(t > 0.005, 1, 0)*where((x - 1)^2 + (y - 1)^2 < 0.5, 3, 0)
  Exponent: 2
  Boundary:
    All:
      Type: Dirichlet
      Value: 0
Solver:
  Method: Majorant
  Seed: 1
  Tolerance: 0.05
  Time Budget: 1e5
  Iteration Limit: 1000000
  Network:
    Type: Auto
Output:
  Times: [0, 0.005]
  Slices:
    plane:
      Axes: [1, 2]
      Through: [1, 1]
      Resolution: 5
  Probe Intervals: 100
  Checkpoint Interval: 60
