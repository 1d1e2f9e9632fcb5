Problem:
  Dimension: 1
  Tables:
    heater:
      Rows: [0 0, 0.005 40, 0.01 10]
  Domain:
    Shape: Box
    Lower: 0
    Upper: 2
  Steady: false
  Final Time: 0.01
  Initial Condition: 1 + cos(pi*x/2)
  Conductivity: 1
  Capacity: 2 + x
  Drift: x*(2 - x)
  Source: heater(t) - u^3
  Exponent: 2
  Boundary:
    All:
      Type: Insulated
Solver:
  Method: Majorant
  Seed: 1
  Absolute Tolerance: 0.05
  Time Budget: 1e5
  Iteration Limit: 1000000
  Network:
    Type: Auto
Output:
  Times: [0, 0.005]
  Slices:
    plane:
      Axes: [1]
      Through: [0.050000000000000044]
      Resolution: 5
  Probe Intervals: 100
  Checkpoint Interval: 60
