#!/usr/bin/env python3
"""Repeats the experiments of the paper, draws its five figures, and prints tables beside its own.

EXPERIMENTS says which are shortened. The script can be interrupted: it goes on from the checkpoints
in its output folder, and repeats no finished run.
"""

import argparse
import csv
import json
import shlex
import subprocess
import sys
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

from tables import print_table

ROOT = Path(__file__).resolve().parent.parent
TIME_STEP = 1e-4
ALL_STEPS = 10
FULL = 200
SHORT = 5
KEYS = ("functional", "mse", "max_error", "relative_error")
HEADINGS = ("Functional", "MSE", "Largest error", "Relative error")


@dataclass(frozen=True)
class Experiment:
    steps: int
    outer_iterations: int
    # The same problem for Majorant.
    twin: str
    # The figures of KEYS and the GPU seconds, from the paper's tables 2 and 3.
    published: tuple[float, float, float, float, int]


EXPERIMENTS = {
    "paper-2d": Experiment(10, FULL, "sine-2d", (4.54e-2, 1.74e-4, 6.25e-3, 2.71e-2, 58_195)),
    "paper-3d": Experiment(3, SHORT, "sine-3d", (3.97, 1e-3, 0.14, 8.98e-2, 73_595)),
    "paper-5d": Experiment(10, FULL, "sine-5d", (39.93, 7.67e-3, 0.13, 0.15, 100_641)),
    "paper-7d-width60": Experiment(3, SHORT, "sine-7d", (469.11, 3.8e-3, 0.59, 0.7, 119_972)),
    "paper-7d-width100": Experiment(3, SHORT, "sine-7d", (60.44, 1.21e-3, 0.31, 0.38, 117_657)),
}
# The paper's table 1: the figures of KEYS after each step of the 5D experiment.
PUBLISHED_STEPS = (
    (None, 5.154e-4, 0.128, 0.129),
    (99.45, 5.46e-4, 0.125, 0.133),
    (62.899, 5.779e-4, 0.128, 0.136),
    (62.221, 6.235e-4, 0.128, 0.14),
    (53.464, 6.608e-4, 0.149, 0.146),
    (62.384, 7.032e-4, 0.152, 0.15),
    (49.826, 7.418e-4, 0.162, 0.155),
    (47.909, 7.742e-4, 0.164, 0.158),
    (44.545, 8.02e-4, 0.172, 0.161),
    (45.276, 8.351e-4, 0.174, 0.164),
    (43.17, 8.468e-4, 0.177, 0.165),
)


def call(*words: object) -> None:
    command = [str(word) for word in words]
    if status := subprocess.run(command, stdout=sys.stderr).returncode:
        sys.exit(f"error: {shlex.join(command)} ended with status {status}")


def summary_of(folder: Path) -> Any:
    path = folder / "summary.json"
    return json.loads(path.read_text()) if path.exists() else {"outputs": []}


def solve_up_to(program: Path, deck: str, folder: Path, step: int, settings: list[str]) -> None:
    if any(output["time"] > (step - 0.5) * TIME_STEP for output in summary_of(folder)["outputs"]):
        return
    start = ["resume"] if folder.exists() else ["run", f"{ROOT}/inputs/{deck}.yaml", "--output"]
    sets = [f"--set={setting}" for setting in (f"Problem/Final Time={step}e-4", *settings)]
    call(program, *start, folder, *sets)


def solve(program: Path, name: str, output: Path) -> None:
    experiment = EXPERIMENTS[name]
    settings = [
        f"Solver/Time Steps={experiment.steps}",
        f"Solver/Outer Iterations={experiment.outer_iterations}",
    ]
    solve_up_to(program, name, output / name, experiment.steps, settings)
    twin = experiment.twin
    solve_up_to(program, twin, output / twin, ALL_STEPS, ["Solver/Tolerance=1e-3"])


def projected_seconds(folder: Path) -> float:
    """For the run unshortened, at the pace of its fastest iteration and its fastest fit epochs."""
    with (folder / "history.csv").open() as file:
        rows = [
            (int(row["step"]), int(row["iteration"]), float(row["wall_seconds"]))
            for row in csv.DictReader(file)
        ]
    fit = [row for row in rows if row[0] == 0]
    epoch = min((b[2] - a[2]) / (b[1] - a[1]) for a, b in pairwise(fit))
    iteration = min(b[2] - a[2] for a, b in pairwise(rows) if b[0] > 0)
    return fit[-1][1] * epoch + ALL_STEPS * FULL * iteration


def cell(value: float | None) -> str:
    return "" if value is None else f"{value:.3g}" if value >= 0.01 else f"{value:.2e}"


def final_rows(name: str, output: Path) -> list[list[str]]:
    experiment = EXPERIMENTS[name]
    *figures, seconds = experiment.published
    ours = summary_of(output / name)
    last = ours["outputs"][-1]
    time = f"{ours['wall_seconds']:,.0f}"
    method = "Minimax"
    if (experiment.steps, experiment.outer_iterations) != (ALL_STEPS, FULL):
        time = f"{round(projected_seconds(output / name), -2):,.0f}, projected"
        method += f", shortened, at step {experiment.steps}"
    return [
        [name.removeprefix("paper-"), "The paper", *map(cell, figures), f"{seconds:,}"],
        ["", method, *(cell(last[key]) for key in KEYS), time],
    ]


def twin_row(folder: Path) -> list[str]:
    summary = summary_of(folder)
    last = summary["outputs"][-1]
    errors = (cell(last[key]) for key in KEYS[1:])
    return ["", "Majorant", "", *errors, f"{summary['wall_seconds']:.1f}"]


def print_steps(folder: Path) -> None:
    rows = []
    outputs = summary_of(folder)["outputs"]
    for step, (ours, theirs) in enumerate(zip(outputs, PUBLISHED_STEPS, strict=True)):
        pairs = [(cell(ours[key]), cell(figure)) for key, figure in zip(KEYS, theirs, strict=True)]
        rows.append([str(step), *(f"{a} ({b})" if b else "" for a, b in pairs)])
    print_table(["Step", *HEADINGS], rows)


def draw(program: Path, names: list[str], output: Path) -> None:
    def figure(*words: object) -> None:
        call(ROOT / "postprocess" / "figures.py", *words, "--output", output / "figures")

    if "paper-5d" in names:
        for network in ("primal", "dual"):
            figure("landscape", output / "paper-5d", "--network", network, "--program", program)
        for kind in ("functional", "mse"):
            figure(kind, output / "paper-5d", "--step", 4)
    if len(widths := [output / name for name in names if "7d" in name]) == 2:
        figure("compare", *widths, "--step", 3)
    elif widths:
        figure("mse", *widths, "--step", 3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--decks", nargs="+", choices=list(EXPERIMENTS), default=list(EXPERIMENTS))
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ekeland")
    parser.add_argument("--output", type=Path, default=Path("output/paper"))
    arguments = parser.parse_args()
    program, output = arguments.program.absolute(), arguments.output
    if not program.is_file():
        parser.error(f"there is no {program}; run scripts/run --build-only, or give --program")

    rows = []
    for name in arguments.decks:
        solve(program, name, output)
        rows += [*final_rows(name, output), twin_row(output / EXPERIMENTS[name].twin)]
    print_table(["Problem", "Solver", *HEADINGS, "Seconds"], rows)
    if "paper-5d" in arguments.decks:
        print_steps(output / "paper-5d")
    draw(program, arguments.decks, output)


if __name__ == "__main__":
    main()
