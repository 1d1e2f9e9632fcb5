# Too little training to be accurate, and enough to fill every file.
Problem:
  Dimension: 2
  Domain: {Lower: 0, Upper: [pi, pi/2]}
  Final Time: 0.15
  Conductivity: 1/5
  Initial Condition: sin(x)*sin(2*y)
  Exact Solution: exp(-t)*sin(x)*sin(2*y)
Solver:
  Method: Minimax
  Time Steps: 3
  Interior Points: 128
  Boundary Points: 64
  Outer Iterations: 4
  Initial Fit: {Epochs: 200}
  Primal: {Width: 8, Epochs: 5, Learning Rate: 1e-4}
  Dual: {Width: 6, Epochs: 10, Learning Rate: 1e-3}
Output:
  Slices:
    plane: {Axes: [x, y], Resolution: [13, 9]}
