# Half a steel slab cools by radiation and convection; it conducts better as it cools.
# The conductivity depends on u, so there is no error bound and the run exits with 3.
Problem:
  Dimension: 1
  Domain: {Lower: 0, Upper: 0.05}
  Conductivity: 54 - 0.02*(u - 273)
  Capacity: 7850*600
  Initial Condition: 1273
  Boundary:
    x1 Lower: {Type: Flux, Value: 0}
    x1 Upper: {Type: Flux, Value: 0.8*5.67e-8*(300^4 - u^4) + 20*(300 - u)}
  Final Time: 1200
Solver:
  Tolerance: 1.0e-3
  Time Budget: 10
Output:
  Probes:
    core: 0
    surface: 0.05
