Problem:
  Dimension: 2
  Domain:
    Shape: Box
    Lower: 0
    Upper: 2
    Holes:
      bore:
        Shape: Ball
        Center: [1.2, 1]
        Radius: 0.3
  Steady: false
  Final Time: 0.01
  Initial Condition: 1
  Conductivity: 1
  Capacity: 1
  Source: 10*x*(t < 0.005)
  Exponent: 2
  Boundary:
    heater:
      Face: bore
      Where: y > 1
      Type: Flux
      Value: 10*t
    All:
      Type: Insulated
Solver:
  Method: Majorant
  Seed: 1
  Tolerance: 0.05
  Time Budget: 1e5
  Iteration Limit: 1000000
  Network:
    Type: Spline
Output:
  Times: [0, 0.005]
  Slices:
    plane:
      Axes: [1, 2]
      Through: [1.95, 1.0626205240982245]
      Resolution: 5
  Probe Intervals: 100
  Checkpoint Interval: 60
