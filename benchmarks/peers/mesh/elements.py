"""NGSolve on a structured mesh, with an L-stable Runge-Kutta method and one factorisation."""

import time
from dataclasses import dataclass

import ngsolve as ng
import numpy as np
from ngsolve.meshes import MakeStructured2DMesh, MakeStructured3DMesh

from ..common import CORES, Doubles
from .problems import Problem

# Hairer and Wanner's SDIRK method of order 4, below its diagonal. The last stage is the step.
DIAGONAL = 1 / 4
STAGES: list[list[float]] = [
    [],
    [1 / 2],
    [17 / 50, -1 / 25],
    [371 / 1360, -137 / 2720, 15 / 544],
    [25 / 24, -49 / 48, 125 / 16, -85 / 12],
]


@dataclass(frozen=True)
class Setting:
    cells: int
    order: int
    steps: int
    # Whether the cells are finer at the walls.
    is_graded: bool

    def __str__(self) -> str:
        kind = "graded" if self.is_graded else "equal"
        return f"{self.cells} {kind} cells an axis, order {self.order}, {self.steps} steps"


def make_mesh(dimension: int, setting: Setting) -> ng.Mesh:
    def placed(*point: float) -> tuple[float, ...]:
        return tuple(0.5 - 0.5 * np.cos(np.pi * x) if setting.is_graded else x for x in point)

    n = setting.cells
    if dimension == 2:
        return MakeStructured2DMesh(quads=True, nx=n, ny=n, mapping=placed)
    return MakeStructured3DMesh(hexes=True, nx=n, ny=n, nz=n, mapping=placed)


def march(problem: Problem, setting: Setting, mesh: ng.Mesh) -> ng.GridFunction:
    space = ng.H1(mesh, order=setting.order, dirichlet=".*")
    u, v = space.TnT()
    step = problem.final_time / setting.steps
    mass = ng.BilinearForm(u * v * ng.dx, symmetric=True).Assemble().mat
    system = ng.BilinearForm(
        (u * v + DIAGONAL * step * ng.grad(u) * ng.grad(v)) * ng.dx, symmetric=True
    ).Assemble()
    inverse = system.mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")
    ones = ng.LinearForm(v * ng.dx).Assemble().vec
    solution = ng.GridFunction(space)
    # The state and the stages' increments are kept times the mass matrix.
    state, known, load, *increments = (ones.CreateVector() for _ in range(3 + len(STAGES)))
    state.data = problem.initial * ones
    for _ in range(setting.steps):
        for stage, weights in enumerate(STAGES):
            known.data = state
            for weight, increment in zip(weights, increments, strict=False):
                known.data += weight * increment
            load.data = known + DIAGONAL * step * problem.source * ones
            solution.vec.data = inverse * load
            load.data = mass * solution.vec
            increments[stage].data = (1 / DIAGONAL) * (load - known)
        state.data = load
    return solution


def solve(problem: Problem, setting: Setting) -> tuple[float, Doubles]:
    """The seconds from the mesh to the last step, and the values at the problem's points."""
    ng.SetNumThreads(len(CORES))
    start = time.perf_counter()
    mesh = make_mesh(problem.dimension, setting)
    with ng.TaskManager():
        solution = march(problem, setting, mesh)
    seconds = time.perf_counter() - start
    values: Doubles = solution(mesh(*problem.points().T)).ravel()
    return seconds, values
