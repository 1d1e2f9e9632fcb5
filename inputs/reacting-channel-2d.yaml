# A solute enters a laminar channel flow and decays on its way.
Problem:
  Dimension: 2
  Domain: {Lower: 0, Upper: [3, 1]}
  Conductivity: 0.05
  Drift: [4*y*(1 - y), 0]
  Source: -0.5*u
  Initial Condition: 0
  Boundary:
    All: {Type: Insulated}
    # What flows in has the concentration 1.
    x1 Lower: {Type: Robin, Coefficient: 4*y*(1 - y), Ambient: 1}
  Final Time: 2
Solver:
  Tolerance: 1.0e-3
  Time Budget: 20
