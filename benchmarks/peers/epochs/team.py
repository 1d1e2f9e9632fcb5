"""Processes that share the points of an epoch, each on its own cores.

They meet once or twice in an epoch, where a library's threads would meet in every small product.
"""

import multiprocessing
import os
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, as_completed
from typing import Any

import numpy as np

from ..common import CORES, Doubles
from .task import Array, Task
from .variants import JAX, Variant

# Numbers that a process may contribute to one sum.
CAPACITY = 2**17


def load_epoch_class(variant: Variant) -> Any:
    if variant.peer == JAX:
        from .jax_epoch import JaxEpoch

        return JaxEpoch
    from .torch_epoch import TorchEpoch

    return TorchEpoch


class Member:
    """What one process of the team holds."""

    current: "Member"

    def __init__(self, rank: int, ranks: int, barrier: Any, memory: Any) -> None:
        # The libraries count their cores when they are loaded.
        cores = CORES[rank::ranks]
        os.sched_setaffinity(0, cores)
        os.environ["OMP_NUM_THREADS"] = os.environ["MKL_NUM_THREADS"] = str(len(cores))
        self.rank, self.ranks, self.barrier = rank, ranks, barrier
        self.shared = np.frombuffer(memory, np.float32).reshape(ranks, CAPACITY)
        self.epochs: dict[Variant, Callable[[], tuple[Array, Array, Array]]] = {}
        Member.current = self

    def add_up(self, arrays: list[Array]) -> None:
        """Replaces each array by its sum over the processes."""
        flat = np.concatenate([array.ravel() for array in arrays])
        self.shared[self.rank, : flat.size] = flat
        self.barrier.wait()
        total = self.shared[:, : flat.size].sum(0)
        self.barrier.wait()
        for array in arrays:
            array[...] = total[: array.size].reshape(array.shape)
            total = total[array.size :]

    def start(self, task: Task, variant: Variant) -> list[Doubles]:
        """Returns the loss, gradient and new weights of the first epoch, which also compiles."""
        chunks = task.chunks(variant.chunk, self.rank, self.ranks)
        self.epochs[variant] = load_epoch_class(variant)(task, variant, chunks, self.add_up)
        return [np.array(result, np.float64) for result in self.epochs[variant]()]

    def time(self, variant: Variant, count: int) -> list[float]:
        seconds = []
        for _ in range(count):
            self.barrier.wait()
            start = time.perf_counter()
            self.epochs[variant]()
            seconds.append(time.perf_counter() - start)
        return seconds


def join(*arguments: Any) -> None:
    Member(*arguments)


def call_member(method: Callable[..., Any], *arguments: Any) -> Any:
    return method(Member.current, *arguments)


class Team:
    def __init__(self, ranks: int) -> None:
        context = multiprocessing.get_context("spawn")
        self.barrier = context.Barrier(ranks)
        memory = context.RawArray("f", ranks * CAPACITY)
        self.processes = [
            ProcessPoolExecutor(1, context, join, (rank, ranks, self.barrier, memory))
            for rank in range(ranks)
        ]

    def close(self) -> None:
        # If one process has failed, the others are waiting for it.
        self.barrier.abort()
        for process in self.processes:
            process.shutdown()

    def call(self, *arguments: Any) -> list[Any]:
        futures = [process.submit(call_member, *arguments) for process in self.processes]
        return [future.result() for future in as_completed(futures)]

    def start(self, task: Task, variant: Variant) -> list[list[Doubles]]:
        return self.call(Member.start, task, variant)

    def time(self, variant: Variant, count: int) -> list[float]:
        """An epoch lasts as long as its slowest process."""
        return [max(times) for times in zip(*self.call(Member.time, variant, count), strict=True)]
