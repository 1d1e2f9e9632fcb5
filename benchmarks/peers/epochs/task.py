"""One epoch of the paper as plain data, from the file that benchmarks/peer_epoch.cpp writes."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..common import Doubles

LEAK = 0.03
PRIMAL_WIDTH = 60
DUAL_WIDTH = 30
# The number 1, the coordinates, and zeros.
INPUT_ROWS = 8

# Of NumPy, PyTorch or JAX.
Array = Any


@dataclass(frozen=True)
class Size:
    player: str
    dimension: int
    width: int
    points: int

    def __str__(self) -> str:
        return f"{self.player}, d = {self.dimension}, width {self.width}"


class Chunk(NamedTuple):
    """Points, along the last axis, and their coefficients in two sums. With e = w - reference,

    quadratic = sum of stiffness |grad w|^2 + mass e^2 + slope e
    linear    = sum of load e
    """

    inputs: Array
    reference: Array
    stiffness: Array
    mass: Array
    slope: Array
    load: Array


@dataclass
class Task:
    size: Size
    weights: NDArray[np.float32]
    points: Chunk
    factor: float
    learning_rate: float

    def loss(self, sums: Array) -> Array:
        quadratic, linear = sums[0], sums[1]
        if self.size.player == "primal":
            return quadratic + self.factor * linear**2
        return -self.factor * linear**2 / quadratic

    def chunks(self, length: int, rank: int, ranks: int) -> Chunk:
        """The share of one process, with a first axis of chunks. Padding has no weight."""

        def cut(whole: Doubles) -> NDArray[np.float32]:
            share = np.array_split(whole, ranks, axis=-1)[rank]
            padding = np.zeros((*share.shape[:-1], -share.shape[-1] % length))
            parts = np.concatenate([share, padding], -1).reshape(*share.shape[:-1], -1, length)
            return np.ascontiguousarray(np.moveaxis(parts, -2, 0), dtype=np.float32)

        return Chunk(*map(cut, self.points))


def split_layers(flat: Array, dimension: int, width: int) -> list[tuple[Array, Array]]:
    """The weights and biases of the five layers."""
    layers = []
    for rows, columns in [(width, dimension), *3 * [(width, width)], (1, width)]:
        weights, biases, flat = np.split(flat, [rows * columns, rows * (columns + 1)])
        layers.append((weights.reshape(rows, columns), biases))
    return layers


def evaluate(flat: Doubles, width: int, points: Doubles) -> tuple[Doubles, Doubles]:
    """The values and gradients of the frozen network, as the paper defines it."""
    first, *inner, last = split_layers(flat, points.shape[1], width)
    state = points @ first[0].T + first[1]
    slopes = []
    for weights, biases in inner:
        state = state @ weights.T + biases
        slopes.append(np.where(state > 0, 1, LEAK))
        state *= slopes[-1]
    gradients = last[0]
    for (weights, _), slope in zip(reversed(inner), reversed(slopes), strict=True):
        gradients = (gradients * slope) @ weights
    return state @ last[0][0] + last[1], gradients @ first[0]


def make_task(size: Size, arrays: dict[str, Doubles]) -> Task:
    """On the cube of side pi, without a source."""
    points = arrays["points"].reshape(-1, size.dimension)
    step, conductivity = float(arrays["time_step"][0]), float(arrays["conductivity"][0])
    is_inside = np.arange(len(points)) < size.points
    area = 2 * size.dimension * math.pi ** (size.dimension - 1)
    inside = is_inside * math.pi**size.dimension / size.points
    penalty = ~is_inside * arrays["penalty"][0] * area / (len(points) - size.points)
    previous = is_inside * arrays["previous_values"]
    inputs = np.zeros((INPUT_ROWS, len(points)))
    inputs[0], inputs[1 : size.dimension + 1] = 1, points.T

    if size.player == "primal":
        v, grad_v = evaluate(arrays["dual_weights"], DUAL_WIDTH, points)
        norm = float(inside @ (grad_v**2).sum(1) + penalty @ v**2)
        factor = 1 / (2 * conductivity * step * norm)
        stiffness = conductivity * step / 2 * inside
        chunk = Chunk(inputs, previous, stiffness, inside + penalty, inside * previous, inside * v)
    else:
        w, _ = evaluate(arrays["primal_weights"], PRIMAL_WIDTH, points)
        factor = 1 / (2 * conductivity)
        zero = np.zeros(len(points))
        chunk = Chunk(inputs, zero, inside, penalty, zero, inside * (previous - w) / step)
    weights = arrays[f"{size.player}_weights"].astype(np.float32)
    return Task(size, weights, chunk, factor, float(arrays["learning_rate"][0]))
