#!/usr/bin/env python3
"""Solves the same problems on one rank and on several, and prints the parallel efficiency.

Each rank has one thread. A time is that from the first to the last row of history.csv.
"""

import argparse
import csv
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CASES = {
    "Minimax, the paper's 5D networks and points": (
        "paper-5d.yaml",
        "Solver={Time Steps: 1, Outer Iterations: 2, Initial Fit: {Epochs: 1}}",
        "Solver={Primal: {Epochs: 10}, Dual: {Epochs: 100}}",
    ),
    "Majorant, 60 iterations on bumps-5d": (
        "bumps-5d.yaml",
        "Solver={Iteration Limit: 60, Tolerance: 1e-4, Network: {Type: Separable}}",
    ),
}


def seconds(launch: list[str], case: tuple[str, ...]) -> float:
    deck, *settings = case
    with tempfile.TemporaryDirectory() as folder:
        command = [*launch, "run", str(ROOT / "inputs" / deck), "--output", folder]
        command += [f"--set={setting}" for setting in settings]
        environment = os.environ | {"OMP_NUM_THREADS": "1"}
        outcome = subprocess.run(command, env=environment, capture_output=True, text=True)
        if outcome.returncode not in (0, 3):
            sys.exit(f"{shlex.join(command)} failed:\n{outcome.stderr}")
        with (Path(folder) / "history.csv").open() as history:
            times = [float(row["wall_seconds"]) for row in csv.DictReader(history)]
    return times[-1] - times[0]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ekeland")
    parser.add_argument("--launcher", default="mpiexec", help="a command that takes -n RANKS")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()

    print(f"| Mean of {arguments.rounds} | One rank, s | {arguments.ranks} ranks, s | Efficiency |")
    print("|---|---|---|---|")
    for name, case in CASES.items():
        means = dict.fromkeys((1, arguments.ranks), 0.0)
        for _ in range(arguments.rounds):
            for ranks in means:
                launch = [
                    *shlex.split(arguments.launcher),
                    "-n",
                    str(ranks),
                    str(arguments.program),
                ]
                means[ranks] += seconds(launch, case) / arguments.rounds
        alone, shared = means[1], means[arguments.ranks]
        efficiency = alone / shared / arguments.ranks
        print(f"| {name} | {alone:.1f} | {shared:.1f} | {efficiency:.0%} |", flush=True)


if __name__ == "__main__":
    main()
