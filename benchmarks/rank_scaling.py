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
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASES = {
    "Minimax, the paper's 5D networks and points": (
        "inputs/paper-5d.yaml",
        "Solver={Time Steps: 1, Outer Iterations: 10, Initial Fit: {Epochs: 1}}",
        "Solver={Primal: {Epochs: 1}, Dual: {Epochs: 10}}",
    ),
    "Majorant, a product of 20 sines": (
        "benchmarks/families/product.yaml",
        "Problem/Dimension=20",
        "Solver={Iteration Limit: 30, Time Budget: 1000, Network: {Type: Separable}}",
    ),
    "Majorant, a product of 30 sines": (
        "benchmarks/families/product.yaml",
        "Problem/Dimension=30",
        "Solver={Iteration Limit: 10, Time Budget: 1000, Network: {Type: Separable}}",
    ),
    "Majorant, bumps-5d": (
        "inputs/bumps-5d.yaml",
        "Solver={Iteration Limit: 45, Tolerance: 1e-4, Network: {Type: Separable}}",
    ),
}
# Frames are written outside the timed iterations, and would only make the rounds longer.
TINY_FRAMES = "Output={Slices: {slice: {Resolution: 2}}}"
# The seconds and the mean square error after each iteration.
History = list[tuple[float, float]]


def solve(launch: list[str], case: tuple[str, ...]) -> History:
    deck, *settings = case
    with tempfile.TemporaryDirectory() as folder:
        command = [*launch, "run", str(ROOT / deck), "--output", folder]
        command += [f"--set={setting}" for setting in (*settings, TINY_FRAMES)]
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        outcome = subprocess.run(command, env=environment, capture_output=True, text=True)
        if outcome.returncode not in (0, 3):
            sys.exit(f"{shlex.join(command)} failed:\n{outcome.stderr}")
        with (Path(folder) / "history.csv").open() as file:
            return [(float(row["wall_seconds"]), float(row["mse"])) for row in csv.DictReader(file)]


def common_iterations(alone: History, shared: History) -> int:
    agree = [math.isclose(a[1], b[1], rel_tol=0.1) for a, b in zip(alone, shared, strict=False)]
    count = [*agree, False].index(False) - 1
    if count < 1:
        sys.exit("the runs differ from the start, which is a fault of the program")
    return count


def solve_copies(program: str, count: int, case: tuple[str, ...]) -> list[History]:
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(lambda _: solve([program], case), range(count)))


def seconds(histories: list[History], last: int) -> float:
    """If each iteration waits for the slowest of the runs."""
    durations = [[b[0] - a[0] for a, b in pairwise(history[: last + 1])] for history in histories]
    return math.fsum(max(iteration) for iteration in zip(*durations, strict=True))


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
        turns = [
            (
                [solve([*launcher, "-n", "1", program], case)],
                [solve([*launcher, "-n", str(ranks), program], case)],
                solve_copies(program, ranks, case),
            )
            for _ in range(rounds)
        ]
        last = min(common_iterations(one[0], several[0]) for one, several, _ in turns)
        alone, shared, copies = (
            statistics.mean(seconds(runs, last) for runs in kind)
            for kind in zip(*turns, strict=True)
        )
        cells = [name, str(last), f"{alone:.2f}", f"{shared:.2f}"]
        cells += [f"{alone / shared / ranks:.0%}", f"{alone / copies:.0%}"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
