"""An epoch in PyTorch, eager or compiled."""

from collections.abc import Callable
from functools import cache, partial

import torch

from . import network
from .network import Folded, Operations
from .task import LEAK, Array, Chunk, Task
from .variants import COMPILED, Variant


def times_slope(values: Array, state: Array) -> Array:
    # One kernel, where torch.where would take three.
    return torch.ops.aten.leaky_relu_backward(values.expand_as(state), state, LEAK, True)


def by_autograd(function: Callable[[Array], Array], inputs: Array) -> tuple[Array, Array]:
    inputs = inputs.detach().requires_grad_()
    values = function(inputs)
    return values, torch.autograd.grad(values.sum(), inputs, create_graph=True)[0]


def by_vjp(function: Callable[[Array], Array], inputs: Array) -> tuple[Array, Array]:
    """Costs more to call than autograd, but compiles."""
    values, pull_back = torch.func.vjp(function, inputs)
    return values, pull_back(torch.ones_like(values))[0]


@cache
def chunk_kernel(variant: Variant) -> Callable[[Folded, Chunk], Array]:
    is_compiled = variant.peer == COMPILED
    operations = Operations(
        torch,
        network.product_by_points if variant.by_points else network.product_by_units,
        partial(torch.nn.functional.leaky_relu, negative_slope=LEAK),
        times_slope,
        by_vjp if is_compiled else by_autograd,
    )
    function = network.sweep_by_hand if variant.by_hand else network.differentiable_sums
    if is_compiled:
        options = {"cpp_wrapper": variant.by_hand}
        function = torch.compile(function, dynamic=False, fullgraph=True, options=options)
    return partial(function, operations)


class TorchEpoch:
    def __init__(
        self, task: Task, variant: Variant, chunks: Chunk, add_up: Callable[[list[Array]], None]
    ) -> None:
        self.task = task
        self.add_up = add_up
        self.kernel = chunk_kernel(variant)
        self.differentiate = self.by_hand if variant.by_hand else self.by_autodiff
        self.chunks = [Chunk(*map(torch.tensor, arrays)) for arrays in zip(*chunks, strict=True)]
        self.indices = [torch.tensor(table) for table in network.layer_indices(task.size)]
        self.weights = torch.tensor(task.weights, requires_grad=True)
        self.adam = torch.optim.Adam([self.weights], task.learning_rate, fused=True)

    def __call__(self) -> tuple[Array, Array, Array]:
        self.adam.zero_grad()
        loss = self.differentiate(network.fold(torch, self.weights, self.indices))
        self.adam.step()
        return loss.item(), self.weights.grad.numpy(), self.weights.detach().numpy()

    def loss_and_slopes(self, sums: Array) -> tuple[Array, Array]:
        sums = sums.clone().requires_grad_()
        loss = self.task.loss(sums)
        return loss, torch.autograd.grad(loss, sums)[0]

    def by_autodiff(self, net: Folded) -> Array:
        # Keeping the graphs of all chunks for one backward pass beats two passes for each chunk.
        sums = torch.stack([self.kernel(net, chunk) for chunk in self.chunks]).sum(0)
        total = sums.detach().clone()
        self.add_up([total.numpy()])
        loss, slopes = self.loss_and_slopes(total)
        sums.backward(slopes)
        self.add_up([self.weights.grad.numpy()])
        return loss

    def by_hand(self, net: Folded) -> Array:
        frozen = Folded(*(matrix.detach() for matrix in net))
        with torch.inference_mode():
            totals = self.kernel(frozen, self.chunks[0])
            for chunk in self.chunks[1:]:
                torch._foreach_add_(totals, self.kernel(frozen, chunk))
        self.add_up([total.numpy() for total in totals])
        sums, *parts = (total.clone() for total in totals)
        loss, slopes = self.loss_and_slopes(sums)
        gradients = [slopes[0] * parts[i] + slopes[1] * parts[i + 3] for i in range(3)]
        torch.autograd.backward([net.first, net.second, net.scaled_third], gradients)
        return loss
