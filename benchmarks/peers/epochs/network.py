"""The network and the sums of its losses, written once for both libraries.

States have a row for each unit and a column for each point. Unit 0 is the constant 1, so that a
bias is a weight and a layer is one product. Zero units fill the rows up to a multiple of eight.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .task import INPUT_ROWS, Array, Chunk, Size, split_layers


@dataclass(frozen=True)
class Operations:
    """What differs between the libraries."""

    library: Any
    product: Callable[[Array, Array], Array]
    activate: Callable[[Array], Array]
    # The first argument times the slope of the activation at the second.
    times_slope: Callable[[Array, Array], Array]
    # The values of a function of the inputs, and the gradient of each.
    values_and_gradients: Callable[[Callable[[Array], Array], Array], tuple[Array, Array]]


def product_by_units(matrix: Array, state: Array) -> Array:
    return matrix @ state


def product_by_points(matrix: Array, state: Array) -> Array:
    """The same numbers, with the units of a point next to each other in memory."""
    return (state.T @ matrix.T).T


class Folded(NamedTuple):
    first: Array
    second: Array
    third: Array
    output: Array
    # The rows of `third` times the output weights.
    scaled_third: Array


def layer_indices(size: Size) -> list[Array]:
    """Where each entry of the five padded matrices is in the weights, once 0 and 1 follow those."""
    count = size.width * (size.dimension + 3 * size.width + 5) + 1
    zero, one = count, count + 1
    units = (size.width + 8) // 8 * 8
    tables: list[Array] = []
    for weights, biases in split_layers(np.arange(count), size.dimension, size.width):
        table = np.full((units, units if tables else INPUT_ROWS), zero)
        table[0, 0] = one
        table[1 : len(biases) + 1, : weights.shape[1] + 1] = np.column_stack([biases, weights])
        tables.append(table)
    return [*tables[:-1], tables[-1][1]]


def fold(library: Any, weights: Array, indices: list[Array]) -> Folded:
    """Multiplies the linear first layer into the second."""
    extended = library.concatenate([weights, library.asarray([0.0, 1.0])])
    linear, first, second, third, output = (extended[table] for table in indices)
    return Folded(first @ linear, second, third, output, output[:, None] * third)


def sums_of(library: Any, chunk: Chunk, values: Array, gradients: Array) -> Array:
    error = values - chunk.reference
    energy = chunk.stiffness * (gradients * gradients).sum(0)
    quadratic = energy + (chunk.mass * error + chunk.slope) * error
    return library.stack([quadratic.sum(), (chunk.load * error).sum()])


def differentiable_sums(ops: Operations, net: Folded, chunk: Chunk) -> Array:
    """The two sums, for the library to differentiate."""

    def network(state: Array) -> Array:
        for matrix in (net.first, net.second, net.third):
            state = ops.activate(ops.product(matrix, state))
        return net.output @ state

    values, gradients = ops.values_and_gradients(network, chunk.inputs)
    return sums_of(ops.library, chunk, values, gradients[1:])


def sweep_by_hand(ops: Operations, net: Folded, chunk: Chunk) -> list[Array]:
    """The two sums, then the gradients of each in `first`, `second` and `scaled_third`.

    This is the algorithm of src/network/leaky/sweep.hpp, with its five passes over the weights.
    """
    x = chunk.inputs
    h1 = ops.activate(ops.product(net.first, x))
    h2 = ops.activate(ops.product(net.second, h1))
    z3 = ops.product(net.third, h2)

    delta3 = ops.times_slope(ops.library.ones(()), z3)
    delta2 = ops.times_slope(ops.product(net.scaled_third.T, delta3), h2)
    delta1 = ops.times_slope(ops.product(net.second.T, delta2), h1)
    gradients = net.first.T @ delta1
    # With the constant among its inputs the network is homogeneous, so Euler's identity holds.
    values = (gradients * x).sum(0)

    alpha = 2 * chunk.mass * (values - chunk.reference) + chunk.slope
    beta = 2 * chunk.stiffness * gradients[1:]
    s0 = ops.library.concatenate([alpha[None], alpha * x[1:] + beta])
    s1 = ops.times_slope(ops.product(net.first, s0), h1)
    s2 = ops.times_slope(ops.product(net.second, s1), h2)

    deltas = (delta1, delta2, delta3)
    return [
        sums_of(ops.library, chunk, values, gradients[1:]),
        *(delta @ s.T for delta, s in zip(deltas, (s0, s1, s2), strict=True)),
        *(delta @ (chunk.load * h).T for delta, h in zip(deltas, (x, h1, h2), strict=True)),
    ]
