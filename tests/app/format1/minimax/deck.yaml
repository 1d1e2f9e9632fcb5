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
  Method: Minimax
  Seed: 1
  Time Steps: 2
  Interior Points: 200
  Boundary Points: 40
  Penalty: 100
  Precision: Single
  Outer Iterations: 2
  Termination: Count
  Initial Fit:
    Epochs: 3
    Learning Rate: 0.001
  Primal:
    Width: 4
    Depth: 3
    Leak: 0.03
    Epochs: 2
    Learning Rate: [1e-05, 1e-06, 1e-07, 1e-08, 1e-09, 1e-10]
    Schedule: [5, 50, 120, 140, 180]
  Dual:
    Width: 4
    Depth: 3
    Leak: 0.03
    Epochs: 2
    Learning Rate: [1e-05]
    Schedule: []
  Adam:
    Beta1: 0.9
    Beta2: 0.999
    Epsilon: 1e-08
Output:
  Times: []  # that is 0, 0.005, 0.01
  Slices:
    plane:
      Axes: [1, 2]
      Through: [1, 1.5]
      Resolution: 5
  Probe Intervals: 100
  Checkpoint Interval: 60
