"""Each program's ways to do a task. All take a relative tolerance, and give seconds and a train."""

import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path

import h5py
import numpy as np
import teneva
import torch
import torchtt
from numpy.typing import ArrayLike

from ..common import run_ours
from .tasks import NODES, Function, HeatStep, Train, norm

Way = Callable[[float], tuple[float, Train]]

MOST_SWEEPS = 25
VALIDATION_POINTS = 1000


def run_ekeland(
    program: Path, task: Mapping[str, ArrayLike], *arguments: str
) -> tuple[float, Train]:
    with tempfile.TemporaryDirectory() as folder:
        with h5py.File(f"{folder}/task.h5", "w") as file:
            file.attrs["format"] = np.int32(1)
            for name, values in task.items():
                file[name] = np.asarray(values, float).ravel("F")
        run_ours(program, f"{folder}/task.h5", f"{folder}/result.h5", *arguments)
        with h5py.File(f"{folder}/result.h5") as file:
            ranks = file["ranks"][:].astype(int)
            return file["seconds"][0], [
                file[f"core{k}"][:].reshape((ranks[k], NODES, ranks[k + 1]), order="F")
                for k in range(len(ranks) - 1)
            ]


def our_cross(program: Path, function: Function, tolerance: float) -> tuple[float, Train]:
    values = function.on_grid()(function.random_indices(VALIDATION_POINTS, seed=2))
    size = float(np.sqrt(np.mean(values**2)))
    task: dict[str, ArrayLike] = {
        "dimension": function.dimension,
        "nodes": function.nodes(),
        "tolerance": tolerance * size,
        "size": size,
    }
    return run_ekeland(program, task, function.formula)


def our_sweeps(program: Path, system: HeatStep, tolerance: float) -> tuple[float, Train]:
    task: dict[str, ArrayLike] = {f"core{k}": core for k, core in enumerate(system.right_side)}
    task["ranks"] = [1] + [core.shape[2] for core in system.right_side]
    task["eigenvalues"] = system.eigenvalues()
    task["tolerance"] = tolerance * norm(system.right_side)
    return run_ekeland(program, task)


def teneva_cross(function: Function, growth: int, tolerance: float) -> tuple[float, Train]:
    values = function.on_grid()
    indices = function.random_indices(VALIDATION_POINTS, seed=2)
    expected = values(indices)
    start = time.perf_counter()
    train = teneva.cross(
        values,
        teneva.rand([NODES] * function.dimension, growth, seed=1),
        nswp=MOST_SWEEPS,
        dr_min=growth,
        dr_max=growth,
        I_vld=indices,
        y_vld=expected,
        e_vld=tolerance,
        info={},
    )
    return time.perf_counter() - start, list(train)


def timed_torchtt(compute: Callable[[], torchtt.TT]) -> tuple[float, Train]:
    torch.manual_seed(1)
    start = time.perf_counter()
    train = compute()
    return time.perf_counter() - start, [core.numpy() for core in train.cores]


def torchtt_cross(
    function: Function, method: str, growth: int, tolerance: float
) -> tuple[float, Train]:
    grid = torchtt.meshgrid([torch.from_numpy(function.nodes())] * function.dimension)
    return timed_torchtt(
        lambda: torchtt.interpolate.function_interpolate(
            lambda x: torch.from_numpy(function.at_points(x.numpy())),
            grid,
            eps=tolerance,
            nswp=MOST_SWEEPS,
            kick=growth,
            method=method,
        )
    )


def torchtt_sweeps(
    system: HeatStep, is_compiled: bool, growth: int, tolerance: float
) -> tuple[float, Train]:
    cores = [np.einsum("aib,ij->aijb", core, np.eye(NODES)) for core in system.diagonals()]
    matrix = torchtt.TT([torch.tensor(core) for core in cores])
    right_side = torchtt.TT([torch.tensor(core) for core in system.right_side])
    return timed_torchtt(
        lambda: torchtt.solvers.amen_solve(
            matrix,
            right_side,
            nswp=MOST_SWEEPS,
            x0=right_side,
            eps=tolerance,
            kickrank=growth,
            preconditioner="c",
            use_cpp=is_compiled,
        )
    )


def ways_to_cross(program: Path, function: Function) -> dict[str, list[Way]]:
    return {
        "ekeland": [partial(our_cross, program, function)],
        "teneva": [partial(teneva_cross, function, growth) for growth in (2, 4, 6)],
        "torchTT": [
            partial(torchtt_cross, function, method, growth)
            for method, growth in [("amen", 4), ("amen", 8), ("dmrg", 2)]
        ],
    }


def ways_to_solve(program: Path, system: HeatStep) -> dict[str, list[Way]]:
    return {
        "ekeland": [partial(our_sweeps, program, system)],
        "torchTT": [
            partial(torchtt_sweeps, system, is_compiled, growth)
            for is_compiled in (True, False)
            for growth in (4, 8)
        ],
    }
