"""Plots an observable of ten masses on springs in a heat bath against time, into chain.png.

The masses follow dX = -grad V dt + sqrt(2) dW. The expected value of tanh(X1 + X2), as a function
of where they start, solves a heat equation whose capacity and conductivity are exp(-V).
"""

import numpy as np
from matplotlib.figure import Figure

import ekeland

DIMENSION = 10
FINAL_TIME = 0.5
DENSITY = "exp(-sum(i, x[i]^2)/2 - sum(i, 2, d, (x[i] - x[i - 1])^2)/2)"
STARTS = {
    "the first two displaced": [0.6, 0.6] + [0.0] * (DIMENSION - 2),
    "all displaced": [0.6] * DIMENSION,
    "the third displaced": [0.0, 0.0, 0.6] + [0.0] * (DIMENSION - 3),
}


def main() -> None:
    problem = {
        "Dimension": DIMENSION,
        # The walls are too far away to matter.
        "Domain": {"Lower": -5, "Upper": 5},
        "Boundary": {"All": {"Type": "Insulated"}},
        "Capacity": DENSITY,
        "Conductivity": DENSITY,
        "Initial Condition": "tanh(x1 + x2)",
        "Final Time": FINAL_TIME,
    }
    result = ekeland.solve({"Problem": problem, "Solver": {"Tolerance": 1e-2}})
    print(f"{result.status}; the error bound at the end is {result.outputs[-1]['error_bound']}")

    times = np.linspace(0, FINAL_TIME, 51)
    curves = result.solution(times, list(STARTS.values()))
    figure = Figure(layout="constrained")
    panel = figure.subplots()
    for name, curve in zip(STARTS, curves.T, strict=True):
        panel.plot(times, curve, label=name)
        print(f"{name}: {curve[-1]:.5f}")
    panel.set(xlabel="time", ylabel="expected value of tanh(X1 + X2)")
    panel.legend()
    figure.savefig("chain.png", dpi=120)


if __name__ == "__main__":
    main()
