# A plate held at 100 degrees along one edge and cooled along two: the NAFEMS benchmark T4.
# Its published answer is 18.25 at the probe.
Problem:
  Dimension: 2
  Domain: {Lower: 0, Upper: [0.6, 1]}
  Steady: true
  Conductivity: 52
  Boundary:
    x1 Lower: {Type: Flux, Value: 0}
    x2 Lower: {Value: 100}
    x1 Upper: {Type: Robin, Coefficient: 750, Ambient: 0}
    x2 Upper: {Type: Robin, Coefficient: 750, Ambient: 0}
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
Output:
  Probes:
    edge: [0.6, 0.2]
