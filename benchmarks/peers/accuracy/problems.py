"""The problems of three decks in inputs/, and the one measure of error for both programs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..common import Doubles, relative_difference

TARGET = 1e-3
TIMES = np.arange(1, 11) / 10
POINTS_AT_A_TIME = 2000


@dataclass(frozen=True)
class Problem:
    """The heat equation on (0, side)^d up to time 1, with the solution exp(-t) u0(x)."""

    frequencies: tuple[int, ...]
    side: float
    conductivity: float
    # A product of sines, with zero boundary values, or else their sum.
    is_product: bool

    @property
    def dimension(self) -> int:
        return len(self.frequencies)

    def initial(self, library: Any, coordinates: list[Any]) -> Any:
        """From columns of NumPy or TensorFlow."""
        sines = [library.sin(a * x) for a, x in zip(self.frequencies, coordinates, strict=True)]
        return math.prod(sines) if self.is_product else sum(sines)

    def exact(self, points: Doubles) -> Any:
        *coordinates, times = np.split(points, self.dimension + 1, axis=1)
        return np.exp(-times) * self.initial(np, coordinates)


PROBLEMS = {
    "sine-2d": Problem((2, 2), math.pi, 1 / 8, is_product=True),
    "sine-3d": Problem((2, 2, 3), math.pi, 1 / 17, is_product=True),
    "cube-4d": Problem((2, 2, 2, 2), 1, 1 / 4, is_product=False),
}


class Examiner:
    """Random points that neither program trains on, with the time as their last coordinate."""

    def __init__(self, problem: Problem) -> None:
        shape = (len(TIMES) * POINTS_AT_A_TIME, problem.dimension)
        places = np.random.default_rng(2024).uniform(0, problem.side, shape)
        self.points = np.column_stack([places, np.repeat(TIMES, POINTS_AT_A_TIME)])
        self.exact = problem.exact(self.points).ravel()

    def error(self, solution: Callable[[Doubles], Doubles]) -> float:
        """The relative L2 error over all points and times."""
        return relative_difference(solution(self.points).ravel(), self.exact)
