"""Recovers a conductivity and a heat transfer coefficient from noisy thermocouple readings.

A steel plate at 600 degrees is cooled on one face, and insulated on the other.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, least_squares

import ekeland

Array = NDArray[np.float64]

THICKNESS = 0.05  # m
CAPACITY = 3.8e6  # J/(m^3 K)
START, AMBIENT = 600.0, 20.0
POSITIONS = np.array([0.0, 0.025, 0.045])  # from the insulated face
TIMES = np.linspace(20, 600, 30)  # s
NOISE = 0.5  # K


def readings(conductivity: float, transfer: float) -> Array:
    """Stands in for an experiment: the textbook's series, with noise."""
    biot = transfer * THICKNESS / conductivity
    roots = np.array(
        [
            brentq(lambda z: z * np.sin(z) - biot * np.cos(z), n * np.pi, (n + 0.5) * np.pi)
            for n in range(20)
        ]
    )
    weights = 4 * np.sin(roots) / (2 * roots + np.sin(2 * roots))
    decays = np.exp(-np.outer(TIMES, roots**2) * conductivity / (CAPACITY * THICKNESS**2))
    shares = (weights * decays) @ np.cos(np.outer(roots, POSITIONS) / THICKNESS)
    noise = np.random.default_rng(1).normal(0, NOISE, shares.shape)
    return np.asarray(AMBIENT + (START - AMBIENT) * shares + noise)


def predict(conductivity: float, transfer: float) -> Array:
    problem: dict[str, Any] = {
        "Dimension": 1,
        "Domain": {"Lower": 0, "Upper": THICKNESS},
        "Conductivity": conductivity,
        "Capacity": CAPACITY,
        "Initial Condition": START,
        "Final Time": TIMES[-1],
        "Boundary": {
            "x Lower": {"Type": "Insulated"},
            "x Upper": {"Type": "Robin", "Coefficient": transfer, "Ambient": AMBIENT},
        },
    }
    result = ekeland.solve({"Problem": problem, "Solver": {"Absolute Tolerance": NOISE / 10}})
    if result.status != "done":
        raise RuntimeError(f"{result.status}: {result.notes}")
    return result.solution(TIMES, POSITIONS)


def main() -> None:
    measured = readings(conductivity=42.0, transfer=850.0)
    # Logarithms keep both positive. The difference quotients take steps that change the
    # temperatures by far more than the solver's error.
    fit = least_squares(
        lambda logs: ((predict(*np.exp(logs)) - measured) / NOISE).ravel(),
        x0=np.log([15.0, 200.0]),
        diff_step=1e-3,
    )
    values = np.exp(fit.x)
    errors = values * np.sqrt(np.diag(np.linalg.inv(fit.jac.T @ fit.jac)))
    print(f"conductivity: {values[0]:.2f} +- {errors[0]:.2f} W/(m K)")
    print(f"heat transfer coefficient: {values[1]:.1f} +- {errors[1]:.1f} W/(m^2 K)")


if __name__ == "__main__":
    main()
