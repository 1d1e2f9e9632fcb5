"""An epoch in JAX: one compiled loop over the chunks, and one compiled update."""

from collections.abc import Callable
from functools import partial

import jax
import jax.numpy as jnp
import numpy as np

from . import network
from .network import Folded, Operations
from .task import LEAK, Array, Chunk, Task
from .variants import Variant

BETA1, BETA2, EPSILON = 0.9, 0.999, 1e-8


def times_slope(values: Array, state: Array) -> Array:
    return jnp.where(state > 0, values, LEAK * values)


def values_and_gradients(function: Callable[[Array], Array], inputs: Array) -> tuple[Array, Array]:
    values, pull_back = jax.vjp(function, inputs)
    return values, pull_back(jnp.ones_like(values))[0]


def sweep_by_autodiff(operations: Operations, net: Folded, chunk: Chunk) -> list[Array]:
    """Two gradients for each chunk beat one gradient through the stored states of all points."""

    def one_sum(net: Folded, index: int) -> Array:
        return network.differentiable_sums(operations, net, chunk)[index]

    quadratic, quadratic_gradient = jax.value_and_grad(one_sum)(net, 0)
    linear, linear_gradient = jax.value_and_grad(one_sum)(net, 1)
    return [jnp.stack([quadratic, linear]), *quadratic_gradient[:4], *linear_gradient[:4]]


class JaxEpoch:
    def __init__(
        self, task: Task, variant: Variant, chunks: Chunk, add_up: Callable[[list[Array]], None]
    ) -> None:
        operations = Operations(
            jnp,
            network.product_by_points if variant.by_points else network.product_by_units,
            # The maximum is cheaper, but its derivative is dearer.
            lambda z: jnp.maximum(z, LEAK * z) if variant.by_hand else times_slope(z, z),
            times_slope,
            values_and_gradients,
        )
        sweep = network.sweep_by_hand if variant.by_hand else sweep_by_autodiff
        self.kernel = partial(sweep, operations)
        # The fields of the folded network in which the kernel differentiates.
        self.fields = (0, 1, 4) if variant.by_hand else (0, 1, 2, 3)
        self.task = task
        self.add_up = add_up
        self.fold = partial(network.fold, jnp, indices=network.layer_indices(task.size))
        self.chunks = jax.device_put(chunks)
        self.weights = jnp.asarray(task.weights)
        self.adam = (jnp.zeros_like(self.weights), jnp.zeros_like(self.weights), jnp.zeros(()))
        self.compiled_sweep = jax.jit(self.sweep)
        self.compiled_update = jax.jit(self.update)

    def __call__(self) -> tuple[Array, Array, Array]:
        totals = [np.array(total) for total in self.compiled_sweep(self.weights, self.chunks)]
        self.add_up(totals)
        loss, gradient, self.weights, self.adam = jax.block_until_ready(
            self.compiled_update(self.weights, self.adam, totals)
        )
        return loss, gradient, self.weights

    def sweep(self, weights: Array, chunks: Chunk) -> Array:
        net = self.fold(weights)

        def add_chunk(totals: list[Array], chunk: Chunk) -> tuple[list[Array], None]:
            return jax.tree.map(jnp.add, totals, self.kernel(net, chunk)), None

        zeros = [jnp.zeros(2), *2 * [jnp.zeros_like(net[field]) for field in self.fields]]
        return jax.lax.scan(add_chunk, zeros, chunks)[0]

    def update(self, weights: Array, adam: Array, totals: list[Array]) -> Array:
        sums, *parts = totals
        loss, slopes = jax.value_and_grad(self.task.loss)(sums)
        count = len(self.fields)
        net, pull_back = jax.vjp(self.fold, weights)
        folded = [jnp.zeros_like(matrix) for matrix in net]
        for i, field in enumerate(self.fields):
            folded[field] = slopes[0] * parts[i] + slopes[1] * parts[i + count]
        (gradient,) = pull_back(Folded(*folded))

        mean = BETA1 * adam[0] + (1 - BETA1) * gradient
        square = BETA2 * adam[1] + (1 - BETA2) * gradient**2
        steps = adam[2] + 1
        direction = mean / (1 - BETA1**steps) / (jnp.sqrt(square / (1 - BETA2**steps)) + EPSILON)
        return loss, gradient, weights - self.task.learning_rate * direction, (mean, square, steps)
