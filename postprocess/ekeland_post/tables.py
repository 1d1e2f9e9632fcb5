"""The error table of a run, and tables as Markdown, CSV and LaTeX."""

import csv
import io
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .run import Run

HEADINGS = {
    "functional": "Functional",
    "error_bound": "Error bound",
    "rms_error": "RMS error",
    "mse": "MSE",
    "max_error": "Largest error",
    "relative_error": "Relative error",
}
LATEX_WORDS = {
    "\\": "backslash",
    "~": "asciitilde",
    "^": "asciicircum",
    "<": "less",
    ">": "greater",
    "|": "bar",
}

Cell = str | float


@dataclass(frozen=True)
class Table:
    """The first row is the header. NaN stands for a figure that does not exist."""

    rows: Sequence[Sequence[Cell]]

    def as_text(self) -> dict[str, str]:
        """By file suffix."""
        return {"md": self.markdown(), "csv": self.csv(), "tex": self.latex()}

    def csv(self) -> str:
        text = io.StringIO()
        rows = ([("" if is_missing(cell) else cell) for cell in row] for row in self.rows)
        csv.writer(text, lineterminator="\n").writerows(rows)
        return text.getvalue()

    def markdown(self) -> str:
        header, *rows = self.rounded(escape_markdown, missing="–")
        rule = ["---"] + ["---:"] * (len(header) - 1)
        return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))

    def latex(self) -> str:
        header, *rows = (" & ".join(row) + r" \\" for row in self.rounded(escape_latex, "---"))
        begin = r"\begin{tabular}{l" + "r" * (len(self.rows[0]) - 1) + "}"
        lines = (begin, r"\hline", header, r"\hline", *rows, r"\hline", r"\end{tabular}")
        return "\n".join(lines) + "\n"

    def rounded(self, escape: Callable[[str], str], missing: str) -> list[list[str]]:
        def show(cell: Cell) -> str:
            if isinstance(cell, str):
                return escape(cell)
            return missing if is_missing(cell) else f"{cell:.3e}"

        return [[show(cell) for cell in row] for row in self.rows]


def is_missing(cell: Cell) -> bool:
    return not isinstance(cell, str) and math.isnan(cell)


def escape_markdown(text: str) -> str:
    return re.sub(r"[\\`*_$&|<>~\[\]]", r"\\\g<0>", text)


def escape_latex(text: str) -> str:
    def escape(character: str) -> str:
        if character in LATEX_WORDS:
            return rf"\text{LATEX_WORDS[character]}{{}}"
        return "\\" + character if character in "$_&%#{}" else character

    return "".join(map(escape, text))


def error_table(run: Run) -> dict[str, Table]:
    run.require_outputs()
    keys = [key for key in HEADINGS if run.has(key)]
    rows: list[list[Cell]] = [["Time", *(HEADINGS[key] for key in keys)]]
    for index, time in enumerate(run.outputs["time"]):
        rows.append([f"{time:.12g}", *(run.outputs[key][index] for key in keys)])
    return {"table": Table(rows)}
