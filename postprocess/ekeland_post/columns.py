"""The CSV files that grow while a run goes: history.csv and probes.csv."""

import csv
import io
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from .errors import Unavailable, reading
from .run import Run

Array = NDArray[np.float64]


def read_columns(path: Path) -> tuple[list[str], Array]:
    """The header, and the columns with NaN in empty cells."""
    with reading(path):
        content = path.read_bytes()
        # A last line without its end is still being written, or its writer was killed.
        text = content[: content.rfind(b"\n") + 1].decode()
        header, *rows = list(csv.reader(io.StringIO(text, newline=""))) or [[]]
        for line, row in enumerate(rows, 2):
            if len(row) != len(header):
                raise ValueError(f"line {line} has {len(row)} cells in place of {len(header)}")
        if not rows:
            raise Unavailable(f"{path} has no rows yet")
        return header, np.array([[float(cell or "nan") for cell in row] for row in rows]).T


@dataclass(frozen=True)
class History:
    """Outer iterations, without the fit of the initial condition that Minimax calls step 0."""

    step: Array
    iteration: Array
    time: Array
    functional: Array
    mse: Array
    terms: dict[str, Array]

    @property
    def last_step(self) -> int:
        return int(self.step[-1])

    def rows(self, chosen: NDArray[np.bool_]) -> "History":
        columns = (self.step, self.iteration, self.time, self.functional, self.mse)
        step, iteration, time, functional, mse = (column[chosen] for column in columns)
        terms = {name: values[chosen] for name, values in self.terms.items()}
        return History(step, iteration, time, functional, mse, terms)

    def of_step(self, step: int | None) -> "History":
        """One step; by default the last."""
        chosen = self.step == (self.last_step if step is None else step)
        if not chosen.any():
            raise Unavailable(f"there is no step {step}; choose one from 1 to {self.last_step}")
        return self.rows(chosen)


def read_history(run: Run) -> History:
    path = run.folder / "history.csv"
    header, values = read_columns(path)
    with reading(path):
        column = dict(zip(header, values, strict=True))
        history = History(
            step=column["step"],
            iteration=column["iteration"],
            time=column["time"],
            functional=column["functional"],
            mse=column["mse"],
            terms={
                name: column[name]
                for name in header[header.index("functional") + 1 : header.index("mse")]
            },
        )
    if not (history.step > 0).any():
        raise Unavailable(f"{run.title} has not begun its first time step")
    return history.rows(history.step > 0)
