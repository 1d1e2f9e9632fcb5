"""From a deck to a result."""

import json
import os
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from . import _core, _worker
from ._deck import deck_text, settings_of
from ._progress import ProgressLine
from ._result import Result, checked_path, result_of
from ._solution import Solution

# Stands for the file in the messages about a dict, whose lines mean nothing to its author.
DICT_NAME = "<dict>"


def _without_place(message: str) -> str:
    return re.sub(rf"{DICT_NAME}(:\d+)*: ", "", message).replace("--set ", "the override ")


def _read(job: _core.Job, deck: object, overrides: Mapping[str, Any]) -> list[str]:
    if isinstance(deck, Mapping):
        path, text = Path(DICT_NAME), deck_text(deck)
    elif isinstance(deck, str | os.PathLike):
        path, text = checked_path(deck), None
    else:
        raise ValueError(f"a deck is the path of a file or a dict, not a {type(deck).__name__}")
    settings = settings_of(overrides)
    try:
        return _worker.call(lambda: job.read(path, text, settings))
    except ValueError as error:
        raise ValueError(_without_place(str(error))) from None


def solve(
    deck: str | os.PathLike[str] | Mapping[str, Any],
    output: str | os.PathLike[str] | None = None,
    *,
    overrides: Mapping[str, Any] | None = None,
    overwrite: bool = False,
    progress: bool = True,
) -> Result:
    """Solves a problem. Look at the `status` of the result: a missed tolerance is no exception.

    Args:
        deck: The path of a deck, or a dict shaped like one. Its lists may be NumPy arrays, and so
            may its tables, with a row for each entry.
        output: A folder for the files that `ekeland run` writes. Without it, none are written.
        overrides: Replaces keys of the deck, as in {"Solver/Tolerance": 1e-4}. None removes one.
        overwrite: Whether earlier results in that folder may be replaced.
        progress: Whether a solve that takes over two seconds reports to standard error.

    Raises:
        ValueError: The input must change. The message names the key and the cause.
        RuntimeError: A valid run failed, such as on a full disk.
        KeyboardInterrupt: The solve was stopped. `ekeland resume` can continue its output folder.
    """
    job = _core.Job()
    for warning in _read(job, deck, overrides or {}):
        warnings.warn(_without_place(warning), stacklevel=2)
    folder = None if output is None else checked_path(output).absolute()

    def run() -> _core.SolvedRun:
        solved = job.solve(folder, overwrite)
        if solved is None:
            raise RuntimeError("the solve was stopped")
        return solved

    line = ProgressLine()
    try:
        solution = _worker.call(
            lambda: Solution(run),
            job.stop,
            lambda: line.update(job.progress() if progress else ""),
        )
    except ValueError as error:
        message = str(error).replace("--overwrite", "overwrite=True").replace("--output", "output=")
        raise ValueError(message) from None
    finally:
        line.clear()
    return result_of(json.loads(job.summary()), folder, solution)
