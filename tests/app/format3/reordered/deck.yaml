Problem:
  Dimension: 4
  Domain:
    Shape: Box
    Lower: 0
    Upper: 2
  Final Time: 0.01
  Initial Condition: 1e-100*(2 + cos(pi*x1/2)*cos(pi*x3/2) + cos(pi*x3/2)*cos(pi*x2) + cos(pi*x2/2)*cos(pi*x4/2))
  Conductivity: 1
  Capacity: 1
  Source: where(t > 0.005, 1e-98, 0)
  Exponent: 2
  Boundary:
    All:
      Type: Flux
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
      Through: [0.050000000000000044, 0.050000000000000044, 0.050000000000000044, 0.050000000000000044]
      Resolution: 5
  Probe Intervals: 100
  Checkpoint Interval: 60
