#!/usr/bin/env python3
"""Solves decks with Majorant and prints error, bound, time and memory as a Markdown table.

Errors and bounds are the largest after time 0, relative to the scale of the solution.
The exit status is 1 if any bound is below the true error.
"""

import argparse
import json
import math
import os
import re
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


@dataclass
class Run:
    status: int
    error: float | None
    bound: float | None
    is_bound_true: bool
    seconds: float
    megabytes: float
    network: str
    rank: int


def largest(values: list[float | None], scale: float) -> float | None:
    known = [value for value in values if value is not None]
    return max(known) / scale if known and len(known) == len(values) else None


def solve(program: Path, deck: Path, settings: list[str]) -> Run:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as log:
        command = [str(program), "run", str(deck), "--output", folder]
        command += [f"--set={setting}" for setting in settings]
        start = time.perf_counter()
        process = subprocess.Popen(command, stderr=log)
        _, state, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(state)
        if process.returncode not in (0, 3):
            log.seek(0)
            sys.exit(f"{deck} failed:\n{log.read()}")
        summary = json.loads((Path(folder) / "summary.json").read_text())

    outputs = [output for output in summary["outputs"] if output["time"] > 0]
    errors = [None if output["mse"] is None else math.sqrt(output["mse"]) for output in outputs]
    bounds = [output["error_bound"] for output in outputs]
    choices = [
        note.split("network is a ")[1] for note in summary["notes"] if "network is a " in note
    ]
    rank = re.search(r"rank (\d+) at first", " ".join(choices))
    return Run(
        process.returncode,
        largest(errors, summary["scale"]),
        largest(bounds, summary["scale"]),
        all(e is None or b is None or e <= b for e, b in zip(errors, bounds, strict=True)),
        seconds,
        usage.ru_maxrss / 1024,
        choices[-1].split(" of ")[0].removesuffix(" network") if choices else "",
        int(rank[1]) if rank else 0,
    )


def figure(values: list[float | None]) -> str:
    worst = largest(values, 1)
    return "none" if worst is None else f"{worst:.1e}"


def row(name: str, runs: list[Run], shows_rank: bool) -> str:
    """With several seeds, the worst of each figure. The rank is that of the first slab."""
    cells = [
        name,
        f"{sum(run.status == 0 for run in runs)} of {len(runs)}",
        figure([run.error for run in runs]),
        figure([run.bound for run in runs]),
        f"{max(run.seconds for run in runs):.1f}",
        f"{max(run.megabytes for run in runs):.0f}",
        ", ".join(sorted({run.network for run in runs})),
    ]
    if shows_rank:
        cells.append(str(max(run.rank for run in runs) or ""))
    return "| " + " | ".join(cells) + " |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("decks", type=Path, nargs="+")
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ekeland")
    parser.add_argument("--seeds", type=int, default=1, help="solve with the seeds 1 to this")
    parser.add_argument("--dimensions", type=int, nargs="+", help="solve each deck in these")
    parser.add_argument("--set", action="append", default=[], help="as for ekeland run")
    arguments = parser.parse_args()

    columns = ["Deck", "Tolerance met", "Error", "Bound", "Seconds", "MB", "Network"]
    columns += ["Rank"] if arguments.dimensions else []
    print("| " + " | ".join(columns) + " |")
    print("|---" * len(columns) + "|")
    all_true = True
    for deck in arguments.decks:
        for dimension in arguments.dimensions or [None]:
            settings = arguments.set + ([f"Problem/Dimension={dimension}"] if dimension else [])
            runs = [
                solve(arguments.program, deck, [*settings, f"Solver/Seed={seed}"])
                for seed in range(1, arguments.seeds + 1)
            ]
            name = deck.stem + (f", d = {dimension}" if dimension else "")
            print(row(name, runs, shows_rank=dimension is not None), flush=True)
            if not all(run.is_bound_true for run in runs):
                all_true = False
                print(f"FALSE BOUND in {deck}", file=sys.stderr)
    return 0 if all_true else 1


if __name__ == "__main__":
    sys.exit(main())
