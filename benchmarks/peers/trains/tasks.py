"""The arrays to approximate, the systems to solve, and the measures of their errors."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import roots_legendre

from ..common import Doubles, relative_difference

# Each core is indexed (left rank, node, right rank).
Train = list[Doubles]
Indices = NDArray[np.int64]

NODES = 32
TEST_POINTS = 10_000
GAUSS_NODES, GAUSS_WEIGHTS = roots_legendre(NODES)


def entries(train: Train, indices: Indices) -> Doubles:
    rows = np.ones((len(indices), 1))
    for core, nodes in zip(train, indices.T, strict=True):
        rows = np.einsum("pa,apb->pb", rows, core[:, nodes])
    return rows[:, 0]


def norm(train: Train) -> float:
    factor = np.ones((1, 1))
    for core in train:
        tall = np.tensordot(factor, core, 1).reshape(-1, core.shape[2])
        factor = np.asarray(np.linalg.qr(tall, mode="r"))
    return float(abs(factor[0, 0]))


@dataclass(frozen=True)
class Function:
    """One function on a cube, as a formula for ekeland and in NumPy for the peers."""

    formula: str
    at_points: Callable[[Doubles], Doubles]
    dimension: int
    lower: float
    upper: float

    def nodes(self) -> Doubles:
        unit: Doubles = 0.5 + 0.5 * GAUSS_NODES
        return self.lower + (self.upper - self.lower) * unit

    def random_indices(self, count: int, seed: int) -> Indices:
        return np.random.default_rng(seed).integers(0, NODES, (count, self.dimension))

    def on_grid(self) -> Callable[[Indices], Doubles]:
        nodes = self.nodes()
        return lambda indices: self.at_points(nodes[indices])

    def error(self, train: Train) -> float:
        indices = self.random_indices(TEST_POINTS, seed=1)
        return relative_difference(entries(train, indices), self.on_grid()(indices))


def chain(dimension: int) -> Function:
    return Function(
        "sin(2*sum(i, 2, d, x[i - 1]*x[i])/sqrt(d))",
        lambda x: np.sin(2 * np.einsum("pi,pi->p", x[:, 1:], x[:, :-1]) / np.sqrt(dimension)),
        dimension,
        -1,
        1,
    )


FUNCTIONS = {
    "bell, d = 8": Function(
        "1/(2 + 0.4*sum(i, x[i]^2))",
        lambda x: 1 / (2 + 0.4 * np.einsum("pi,pi->p", x, x)),
        8,
        0,
        1,
    ),
    "rotors, d = 10": Function(
        "exp(0.5*sum(i, 2, d, cos(x[i] - x[i - 1])))",
        lambda x: np.exp(0.5 * np.cos(np.diff(x)).sum(1)),
        10,
        0,
        2 * np.pi,
    ),
    "chain, d = 20": chain(20),
    "chain, d = 50": chain(50),
}


@dataclass(frozen=True)
class HeatStep:
    """(1 - step Laplacian) x = b between cold walls, in sine modes, which make it diagonal."""

    right_side: Train
    step: float

    def eigenvalues(self) -> Doubles:
        return np.asarray(self.step * (np.pi * np.arange(1, NODES + 1)) ** 2)

    def diagonals(self) -> Train:
        """The matrix as a train of rank 2."""
        ones, zeros = np.ones(NODES), np.zeros(NODES)
        middle = np.array([[ones, zeros], [self.eigenvalues(), ones]]).transpose(0, 2, 1)
        inner = [middle] * (len(self.right_side) - 2)
        return [middle.sum(0, keepdims=True), *inner, middle[:, :, :1]]

    def error(self, solution: Train) -> float:
        """The relative residual."""
        blocks = []
        for matrix, x, b in zip(self.diagonals(), solution, self.right_side, strict=True):
            product = np.einsum("aib,cid->acibd", matrix, x)
            product = product.reshape(len(matrix) * len(x), NODES, -1)
            block = np.zeros((len(product) + len(b), NODES, product.shape[2] + b.shape[2]))
            block[: len(product), :, : product.shape[2]] = product
            block[len(product) :, :, product.shape[2] :] = b
            blocks.append(block)
        blocks[0] = blocks[0][:1] - blocks[0][1:]
        blocks[-1] = blocks[-1].sum(2, keepdims=True)
        return norm(blocks) / norm(self.right_side)


def heat_step(function: Function, values: Train, step: float) -> HeatStep:
    unit = (function.nodes() - function.lower) / (function.upper - function.lower)
    weights = 0.5 * GAUSS_WEIGHTS
    sines = np.sqrt(2) * np.sin(np.pi * np.outer(np.arange(1, NODES + 1), unit)) * weights
    return HeatStep([np.einsum("mi,aib->amb", sines, core) for core in values], step)
