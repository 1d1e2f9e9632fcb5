"""How DeepXDE is set up for each problem, and what it reports."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    layers: tuple[int, ...]
    # The inputs of the network span twice `input_scale` in space, and `time_scale` in time.
    input_scale: float
    time_scale: float
    interior_points: int
    boundary_points: int = 0
    # In a run of seconds, preparing Adam's graph costs more than Adam saves.
    adam_iterations: int = 0
    # Of the residual, then of the boundary or initial values that are a penalty.
    loss_weights: tuple[float, ...] = (1e4,)
    # Without any, the initial values are built in.
    initial_points: int = 0


SETTINGS = {
    "sine-2d": Settings((32, 32), 3, 2, interior_points=300),
    "sine-3d": Settings((32, 32), 4, 2, interior_points=1000, adam_iterations=100),
    "cube-4d": Settings((32,), 1, 2, 200, boundary_points=400, loss_weights=(1e4, 1e5)),
    "quenched-cube-3d": Settings((32, 32), 2, 2, 2000, 0, 100, (1, 1e4), initial_points=2000),
    "laser-track-2d": Settings((32, 32), 6, 6, 4000, 400, 300, (1e2, 1e1)),
}


@dataclass
class PeerRun:
    settings: Settings
    threads: int
    seconds: float
    # The least that was seen.
    error: float
    # Seconds and error.
    history: list[tuple[float, float]]
