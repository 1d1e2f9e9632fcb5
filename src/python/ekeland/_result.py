"""What a run has found."""

import json
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypedDict

from . import _core, _worker
from ._solution import Solution


class Output(TypedDict):
    """The figures at one output time, as in summary.json. One that does not exist is None."""

    time: float
    functional: float | None
    error_bound: float | None
    mse: float | None
    max_error: float | None
    relative_error: float | None
    rms: float
    energy: float | None
    terms: dict[str, float]


@dataclass(frozen=True)
class Result:
    """A run and its solution.

    Attributes:
        status: "done" or "tolerance missed"; for a loaded run, also "stopped", "failed" or
            "running".
        scale: The largest root mean square of u, to which the tolerance is relative. None if the
            run is not complete.
        outputs: The figures at each output time, among them the "error_bound".
        notes: The solver's remarks, such as why there is no bound.
        wall_seconds: The time that the run took.
        folder: The output folder, if there is one.
        solution: The function u(t, x).
    """

    status: str
    scale: float | None
    outputs: list[Output] = field(repr=False)
    notes: list[str]
    wall_seconds: float
    folder: Path | None
    solution: Solution


def checked_path(name: str | os.PathLike[str]) -> Path:
    if not os.fspath(name) or "\0" in os.fspath(name):
        raise ValueError(f"{name!r} is not the name of a file or a folder")
    return Path(name)


def result_of(summary: dict[str, Any], folder: Path | None, solution: Solution) -> Result:
    keys = ("status", "scale", "outputs", "notes", "wall_seconds")
    return Result(**{key: summary[key] for key in keys}, folder=folder, solution=solution)


def load(folder: str | os.PathLike[str]) -> Result:
    """Reads the output folder of a run, which may be unfinished.

    Raises:
        ValueError: The folder holds no solution, or a damaged one.
    """
    path = checked_path(folder)
    solution = _worker.call(lambda: Solution(lambda: _core.SolvedRun(path)))
    summary = path / "summary.json"
    try:
        return result_of(json.loads(summary.read_bytes()), path.absolute(), solution)
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise ValueError(
            f"{summary} is missing or damaged ({error}); `ekeland resume` writes it anew"
        ) from None
