# Hot copper laid on wood, in SI units.
Problem:
  Dimension: 1
  Domain: {Lower: -0.5, Upper: 0.02}
  Conductivity: where(x < 0, 400, 0.15)
  Capacity: where(x < 0, 3.45e6, 1.2e6)
  Initial Condition: where(x < 0, 200, 20)
  Boundary:
    All: {Type: Flux, Value: 0}
  Final Time: 30
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
Output:
  Probes:
    contact: 0
    2 mm into the wood: 0.002
    5 mm into the wood: 0.005
