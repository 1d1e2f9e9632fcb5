"""The problems of five decks in inputs/, and the one measure of error for both programs."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

import numpy as np

from ..common import Doubles, relative_difference

TARGET = 1e-3
POINTS_AT_A_TIME = 2000


class Walls(Enum):
    COLD = auto()
    # They have the values of the solution.
    GIVEN = auto()
    INSULATED = auto()


@dataclass(frozen=True)
class Problem(ABC):
    """The heat equation on a box that starts at 0. Its data take columns of NumPy or TensorFlow."""

    sides: tuple[float, ...]
    final_time: float
    conductivity: float
    walls: Walls

    @property
    def dimension(self) -> int:
        return len(self.sides)

    @property
    def times(self) -> Doubles:
        return np.linspace(0, self.final_time, 11)[1:]

    @abstractmethod
    def initial(self, library: Any, coordinates: list[Any]) -> Any: ...

    def source(self, library: Any, coordinates: list[Any], time: Any) -> Any:
        """None if there is none."""
        return None

    @abstractmethod
    def exact(self, points: Doubles) -> Any:
        """A column. The time is the last coordinate of a point."""


@dataclass(frozen=True)
class Sines(Problem):
    """A product of sines between cold walls, or else their sum; it decays like exp(-t)."""

    frequencies: tuple[int, ...]

    def initial(self, library: Any, coordinates: list[Any]) -> Any:
        sines = [library.sin(a * x) for a, x in zip(self.frequencies, coordinates, strict=True)]
        return math.prod(sines) if self.walls is Walls.COLD else sum(sines)

    def exact(self, points: Doubles) -> Any:
        *coordinates, times = np.split(points, self.dimension + 1, axis=1)
        return np.exp(-times) * self.initial(np, coordinates)


class QuenchedCube(Problem):
    def initial(self, library: Any, coordinates: list[Any]) -> Any:
        return library.ones_like(coordinates[0])

    def exact(self, points: Doubles) -> Any:
        *coordinates, times = np.split(points, self.dimension + 1, axis=1)
        waves = math.pi * np.arange(1, 100, 2)
        sizes = 4 / waves * np.exp(-self.conductivity * waves**2 * times)
        return math.prod((sizes * np.sin(waves * x)).sum(1, keepdims=True) for x in coordinates)


class LaserTrack(Problem):
    def initial(self, library: Any, coordinates: list[Any]) -> Any:
        return library.zeros_like(coordinates[0])

    @staticmethod
    def factors(library: Any, x: Any, y: Any, time: Any) -> tuple[Any, Any]:
        along = library.exp(-((x - 0.3 - 1.4 * time) ** 2) / 0.005)
        return 20 * along, library.exp(-((y - 0.5) ** 2) / 0.005)

    def source(self, library: Any, coordinates: list[Any], time: Any) -> Any:
        x, y = coordinates
        return math.prod(self.factors(library, x, y, time))

    def diffused(self, axis: int, values: Doubles, ages: Doubles, at: Doubles) -> Any:
        """Rows of values at the middles of equal cells, each after its age, by a cosine series."""
        cells = values.shape[1]
        waves = math.pi / self.sides[axis] * np.arange(cells // 2)[:, None]
        middles = (np.arange(cells) + 0.5) * self.sides[axis] / cells
        sizes = values @ np.cos(waves * middles).T * np.where(waves.T > 0, 2, 1) / cells
        return (sizes * np.exp(-self.conductivity * waves.T**2 * ages)) @ np.cos(waves * at)

    def exact(self, points: Doubles) -> Any:
        """Duhamel's integral, by Gauss' rule."""
        middles = [(np.arange(400)[None, :] + 0.5) * side / 400 for side in self.sides]
        nodes, weights = np.polynomial.legendre.leggauss(200)  # type: ignore[no-untyped-call]
        values = np.empty((len(points), 1))
        for time in np.unique(points[:, -1]):
            rows = points[:, -1] == time
            ages = time * (nodes[:, None] + 1) / 2
            factors = self.factors(np, middles[0], middles[1], time - ages)
            x, y = (self.diffused(i, factors[i], ages, points[rows, i]) for i in range(2))
            values[rows, 0] = time / 2 * weights @ (x * y)
        return values


PROBLEMS: dict[str, Problem] = {
    "sine-2d": Sines(2 * (math.pi,), 1, 1 / 8, Walls.COLD, (2, 2)),
    "sine-3d": Sines(3 * (math.pi,), 1, 1 / 17, Walls.COLD, (2, 2, 3)),
    "cube-4d": Sines(4 * (1,), 1, 1 / 4, Walls.GIVEN, (2, 2, 2, 2)),
    "quenched-cube-3d": QuenchedCube(3 * (1,), 0.03, 1, Walls.COLD),
    "laser-track-2d": LaserTrack((2, 1), 1, 0.005, Walls.INSULATED),
}


class Examiner:
    """Random points that neither program trains on, with the time as their last coordinate."""

    def __init__(self, problem: Problem) -> None:
        shape = (len(problem.times) * POINTS_AT_A_TIME, problem.dimension)
        places = np.random.default_rng(2024).uniform(0, problem.sides, shape)
        self.points = np.column_stack([places, np.repeat(problem.times, POINTS_AT_A_TIME)])
        self.exact = problem.exact(self.points).ravel()

    def error(self, solution: Callable[[Doubles], Doubles]) -> float:
        """The relative L2 error over all points and times."""
        return relative_difference(solution(self.points).ravel(), self.exact)
