# Carini, Jensen and Nürnberg, section 5: seven dimensions, with the narrower network.
# A product of sines decays like exp(-t), over ten steps of 1e-4.
Problem:
  Dimension: 7
  Constants:
    a: [2, 2, 1, 3, 2, 2, 3]
  Domain: {Shape: Box, Lower: 0, Upper: pi}
  Final Time: 1e-3
  Conductivity: 1/sum(i, a[i]^2)
  Initial Condition: prod(i, sin(a[i]*x[i]))
  Exact Solution: exp(-t)*prod(i, sin(a[i]*x[i]))
Solver:
  Method: Minimax
  Time Steps: 10
  Interior Points: 100000
  Boundary Points: 1400
  Penalty: 100
  Outer Iterations: 200
  Initial Fit: {Epochs: 50000, Learning Rate: 1e-3}
  Primal:
    Width: 60
    Epochs: 50
    Learning Rate: [1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10]
    Schedule: [5, 50, 120, 140, 180]
  Dual: {Width: 30, Epochs: 500, Learning Rate: 1e-5}
