#!/usr/bin/env python3
"""Solves the same problems on one rank and on several, and prints the parallel efficiency.

Each rank has one thread. A time runs from the first row of history.csv to the last one in which
the runs still agree: once rounding has tipped a decision of Majorant, they do different work.
As a control, as many independent copies run at once as there are ranks. The slowest copy in each
iteration shows the efficiency that the machine allows, even if sharing the work were free.
"""

import argparse
import csv
import math
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Case:
    deck: str
    settings: tuple[str, ...]
    # If not 0, one run trains for so many seconds, and the timed ones go on from its checkpoint.
    lead_in: int = 0

    def run_arguments(self, folder: Path) -> list[str]:
        settings = [f"--set={setting}" for setting in (*self.settings, TINY_FRAMES)]
        return ["run", str(ROOT / self.deck), "--output", str(folder), *settings]


CASES = {
    "Minimax, the paper's 5D networks and points": Case(
        "inputs/paper-5d.yaml",
        (
            "Solver={Time Steps: 1, Outer Iterations: 10, Initial Fit: {Epochs: 1}}",
            "Solver={Primal: {Epochs: 1}, Dual: {Epochs: 10}}",
        ),
    ),
    "Majorant, the chain in 10D, after 20 s": Case(
        "benchmarks/families/chain.yaml",
        (
            "Problem/Dimension=10",
            "Solver={Tolerance: 1e-5, Time Budget: 1e5, Network: {Type: MLP}}",
        ),
        lead_in=20,
    ),
    "Majorant, a product of 30 sines, from the start": Case(
        "benchmarks/families/product.yaml",
        (
            "Problem/Dimension=30",
            "Solver={Iteration Limit: 10, Time Budget: 1000, Network: {Type: Separable}}",
        ),
    ),
    "Majorant, a product of 20 sines, from the start": Case(
        "benchmarks/families/product.yaml",
        (
            "Problem/Dimension=20",
            "Solver={Iteration Limit: 30, Time Budget: 1000, Network: {Type: Separable}}",
        ),
    ),
    "Majorant, bumps-5d, from the start": Case(
        "inputs/bumps-5d.yaml",
        ("Solver={Iteration Limit: 45, Tolerance: 1e-4, Network: {Type: Separable}}",),
    ),
}
# Frames are written outside the timed iterations, and would only make the rounds longer.
TINY_FRAMES = "Output={Slices: {slice: {Resolution: 2}}}"
RESUMED_SECONDS = 6
# The seconds and the mean square error after each iteration.
History = list[tuple[float, float]]


def execute(command: list[str]) -> None:
    environment = os.environ | {"OMP_NUM_THREADS": "1"}
    outcome = subprocess.run(command, env=environment, capture_output=True, text=True)
    if outcome.returncode not in (0, 3, 4):
        sys.exit(f"{shlex.join(command)} failed:\n{outcome.stderr}")


def history_in(folder: Path) -> History:
    with (folder / "history.csv").open() as file:
        return [(float(row["wall_seconds"]), float(row["mse"])) for row in csv.DictReader(file)]


def solve(launch: list[str], case: Case, lead_in: Path) -> History:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if case.lead_in == 0:
            execute([*launch, *case.run_arguments(folder)])
            return history_in(folder)
        shutil.copytree(lead_in, folder, dirs_exist_ok=True)
        execute([*launch, "resume", name, f"--stop-after={RESUMED_SECONDS}"])
        return history_in(folder)[len(history_in(lead_in)) :]


def common_iterations(alone: History, shared: History) -> int:
    agree = [math.isclose(a[1], b[1], rel_tol=0.1) for a, b in zip(alone, shared, strict=False)]
    count = [*agree, False].index(False) - 1
    if count < 1:
        sys.exit("the runs have no iteration in common: too few fit in the time, or they differ")
    return count


def solve_copies(program: str, count: int, case: Case, lead_in: Path) -> list[History]:
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(lambda _: solve([program], case, lead_in), range(count)))


def seconds(histories: list[History], last: int) -> float:
    """If each iteration waits for the slowest of the runs."""
    durations = [[b[0] - a[0] for a, b in pairwise(history[: last + 1])] for history in histories]
    return math.fsum(max(iteration) for iteration in zip(*durations, strict=True))


def efficiency(alone: list[float], shared: list[float], ranks: int) -> str:
    """The ratio of the mean times, with its standard error over the rounds."""
    ratio = sum(alone) / sum(shared)
    if len(alone) == 1:
        return f"{ratio / ranks:.0%}"
    scatter = statistics.stdev(a - ratio * b for a, b in zip(alone, shared, strict=True))
    error = scatter / math.sqrt(len(alone)) / statistics.mean(shared)
    return f"{100 * ratio / ranks:.0f} ± {error / ranks:.0%}"


def measure(case: Case, launcher: list[str], program: str, ranks: int, rounds: int) -> list[str]:
    one, several = ([*launcher, "-n", str(count), program] for count in (1, ranks))
    with tempfile.TemporaryDirectory() as name:
        lead_in = Path(name)
        if case.lead_in > 0:
            execute([*one, *case.run_arguments(lead_in), f"--stop-after={case.lead_in}"])
        turns = [
            (
                [solve(one, case, lead_in)],
                [solve(several, case, lead_in)],
                solve_copies(program, ranks, case, lead_in),
            )
            for _ in range(rounds)
        ]
    last = min(common_iterations(turn[0][0], run) for turn in turns for run in turn[1] + turn[2])
    alone, shared, copies = (
        [seconds(runs, last) for runs in kind] for kind in zip(*turns, strict=True)
    )
    cells = [str(last), f"{statistics.mean(alone):.2f}", f"{statistics.mean(shared):.2f}"]
    return [*cells, efficiency(alone, shared, ranks), efficiency(alone, copies, 1)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ekeland")
    parser.add_argument("--launcher", default="mpiexec", help="a command that takes -n RANKS")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()

    ranks, rounds = arguments.ranks, arguments.rounds
    header = f"| Mean of {rounds} | Iterations | One rank, s | {ranks} ranks, s | Efficiency |"
    print(header, "The machine allows |\n|---|---|---|---|---|---|")
    launcher, program = shlex.split(arguments.launcher), str(arguments.program)
    for name, case in CASES.items():
        cells = [name, *measure(case, launcher, program, ranks, rounds)]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
