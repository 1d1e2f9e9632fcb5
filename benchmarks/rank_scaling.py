#!/usr/bin/env python3
"""Solves the same problems on one rank and on several, and prints the parallel efficiency.

Each rank has one thread. A time runs from the first row of history.csv to the last one in which
the runs still agree: once rounding has tipped a decision of Majorant, they do different work.
"""

import argparse
import csv
import math
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASES = {
    "Minimax, the paper's 5D networks and points": (
        "inputs/paper-5d.yaml",
        "Solver={Time Steps: 1, Outer Iterations: 1, Initial Fit: {Epochs: 1}}",
        "Solver={Primal: {Epochs: 10}, Dual: {Epochs: 100}}",
    ),
    "Majorant, a product of 20 sines": (
        "benchmarks/families/product.yaml",
        "Problem/Dimension=20",
        "Solver={Iteration Limit: 30, Time Budget: 1000, Network: {Type: Separable}}",
    ),
    "Majorant, bumps-5d": (
        "inputs/bumps-5d.yaml",
        "Solver={Iteration Limit: 45, Tolerance: 1e-4, Network: {Type: Separable}}",
    ),
}
# The seconds and the mean square error after each iteration.
History = list[tuple[float, float]]


def solve(launch: list[str], case: tuple[str, ...]) -> History:
    deck, *settings = case
    with tempfile.TemporaryDirectory() as folder:
        command = [*launch, "run", str(ROOT / deck), "--output", folder]
        command += [f"--set={setting}" for setting in settings]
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ekeland")
    parser.add_argument("--launcher", default="mpiexec", help="a command that takes -n RANKS")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--rounds", type=int, default=5)
    arguments = parser.parse_args()

    ranks, rounds = arguments.ranks, arguments.rounds
    print(f"| Mean of {rounds} | Iterations | One rank, s | {ranks} ranks, s | Efficiency |")
    print("|---|---|---|---|---|")
    launcher, program = shlex.split(arguments.launcher), str(arguments.program)
    for name, case in CASES.items():
        pairs = [
            [solve([*launcher, "-n", str(count), program], case) for count in (1, ranks)]
            for _ in range(rounds)
        ]
        last = min(common_iterations(*pair) for pair in pairs)
        alone, shared = (
            sum(history[last][0] - history[0][0] for history in histories) / rounds
            for histories in zip(*pairs, strict=True)
        )
        efficiency = alone / shared / ranks
        print(f"| {name} | {last} | {alone:.2f} | {shared:.2f} | {efficiency:.0%} |", flush=True)


if __name__ == "__main__":
    main()
