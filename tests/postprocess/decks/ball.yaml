# No exact solution, no symmetry between the axes, and slices of every kind.
Problem:
  Dimension: 3
  Domain: {Shape: Ball, Center: 0, Radius: 1}
  Conductivity: 0.1
  Initial Condition: (1 - x^2 - y^2 - z^2)*(1 + x + y/4)
  Final Time: 0.1
Solver:
  Tolerance: 0.02
Output:
  Times: [0, 0.05]
  Slices:
    _a$^&b$: {Axes: [y], Through: 0.3, Resolution: 21}
    box: {Axes: [x, y, z], Through: [0.25, 0.5, 0], Resolution: [17, 9, 11]}
    plane: {Axes: [z, x], Through: 0.2, Resolution: [21, 31]}
