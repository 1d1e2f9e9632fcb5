#!/usr/bin/env python3
"""Runs the epoch benchmark on one thread and on two, and prints its ratios as a Markdown table."""

import argparse
import json
import os
import re
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Case = dict[str, float]
CASES = (
    "primal/d:5/width:60/points:100000",
    "dual/d:5/width:30/points:100000",
    "primal/d:7/width:60/points:100000",
    "primal/d:7/width:100/points:100000",
    "dual/d:7/width:30/points:100000",
)


def run(program: Path, threads: int, pattern: str) -> dict[str, Case]:
    pinned = {"OMP_NUM_THREADS": str(threads), "OMP_PROC_BIND": "spread", "OMP_PLACES": "cores"}
    command = [str(program), "--benchmark_format=json", f"--benchmark_filter={pattern}"]
    output = subprocess.run(command, env=os.environ | pinned, capture_output=True, check=True)
    cases = json.loads(output.stdout)["benchmarks"]
    return {re.sub(r"(/iterations:\d+)?/manual_time", "", case["name"]): case for case in cases}


def share_of_peak(rounds: list[Case]) -> float:
    """Sets the fastest epoch of all rounds against the highest peak."""
    best = max(case["share_of_peak"] * case["peak_GFLOPs"] for case in rounds)
    return best / max(case["peak_GFLOPs"] for case in rounds)


def mean_time(rounds: list[Case]) -> float:
    """Thread counts are compared by means: one core is undisturbed more often than two at once."""
    return statistics.mean(case["real_time"] for case in rounds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "benchmarks" / "epochs")
    parser.add_argument("--rounds", type=int, default=10)
    arguments = parser.parse_args()

    one: dict[str, list[Case]] = defaultdict(list)
    two: dict[str, list[Case]] = defaultdict(list)
    # The load of other machines changes within seconds, so the thread counts take short turns.
    for name in CASES:
        for _ in range(arguments.rounds):
            for threads, results in ((1, one), (2, two)):
                results[name].append(run(arguments.program, threads, f"^{name}/")[name])
    tenfold = run(arguments.program, 2, "^tenfold/")

    print("| Epoch | ms | Share of FMA peak | Two threads over one | 10× the points | MB |")
    print("|---|---|---|---|---|---|")
    for name, rounds in two.items():
        larger = tenfold.get("tenfold/" + name)
        cells = [
            name,
            f"{min(case['best_ms'] for case in rounds):.1f}",
            f"{share_of_peak(rounds):.0%}",
            f"{mean_time(one[name]) / mean_time(rounds):.2f}×",
            f"{larger['time_ratio']:.1f}×" if larger else "",
            f"{max(case['resident_MB'] for case in rounds):.0f}",
        ]
        print("| " + " | ".join(cells) + " |")
    peak = max(case["peak_GFLOPs"] for rounds in two.values() for case in rounds)
    print(f"\nFMA peak: {peak:.0f} GFLOP/s")


if __name__ == "__main__":
    main()
