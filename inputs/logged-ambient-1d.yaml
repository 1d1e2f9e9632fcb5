# A wall in air whose temperature is given every two hours, as a logger would write it.
Problem:
  Dimension: 1
  Domain: {Lower: 0, Upper: 0.2}
  Conductivity: 1.4
  Capacity: 2e6
  Tables:
    air: {File: air-temperature.txt}
  Initial Condition: 18
  Boundary:
    x1 Lower: {Type: Robin, Coefficient: 25, Ambient: air(t/3600)}
    x1 Upper: {Type: Robin, Coefficient: 8, Ambient: 20}
  Final Time: 86400
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
Output:
  Probes:
    outside: 0
    middle: 0.1
    inside: 0.2
