"""Heat in the unit square or cube between cold walls, with the solution as a series."""

from dataclasses import dataclass

import numpy as np

from ..common import Doubles

POINTS = 2000


@dataclass(frozen=True)
class Problem:
    dimension: int
    initial: float
    source: float
    final_time: float

    def points(self) -> Doubles:
        return np.random.default_rng(1).random((POINTS, self.dimension))

    def deck(self, tolerance: float) -> str:
        return (
            f"Problem: {{Dimension: {self.dimension}, Domain: {{Lower: 0, Upper: 1}}, "
            f"Initial Condition: {self.initial}, Source: {self.source}, "
            f"Final Time: {self.final_time}}}\n"
            f"Solver: {{Tolerance: {tolerance:.1e}}}\n"
            f"Output: {{Times: [{self.final_time}]}}\n"
        )

    def exact(self) -> Doubles:
        """The steady part of a source converges slowly, and needs the many modes."""
        waves = np.pi * np.arange(1, 2000 if self.source else 40, 2)
        rates = sum(np.meshgrid(*[waves**2] * self.dimension, sparse=True), np.zeros(1))
        decay = np.exp(-rates * self.final_time)
        amplitudes = self.initial * decay + self.source * (1 - decay) / rates
        factors = 4 / waves * np.sin(self.points()[:, :, None] * waves)
        values: Doubles = np.tensordot(factors[:, 0], amplitudes, 1)
        for axis in range(1, self.dimension):
            values = np.einsum("pi,pi...->p...", factors[:, axis], values)
        return values


PROBLEMS = {
    "heated-square-2d": Problem(2, 0, 1, 0.2),
    "quenched-cube-3d": Problem(3, 1, 0, 0.03),
}
