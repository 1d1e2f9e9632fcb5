#!/usr/bin/env python3
"""Runs the epoch benchmark on one thread and on two, and prints its ratios as a Markdown table."""

import argparse
import json
import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
Results = dict[str, dict[str, float]]


def measure(program: Path, threads: int, pattern: str, best: Results) -> None:
    """Keeps the fastest epoch and the highest peak of each case in `best`."""
    pinned = {"OMP_NUM_THREADS": str(threads), "OMP_PROC_BIND": "spread", "OMP_PLACES": "cores"}
    command = [str(program), "--benchmark_format=json", f"--benchmark_filter={pattern}"]
    output = subprocess.run(command, env=os.environ | pinned, capture_output=True, check=True)
    for case in json.loads(output.stdout)["benchmarks"]:
        kept = best.setdefault(case["name"].removesuffix("/manual_time"), case)
        kept["flops"] = case["share_of_peak"] * case["peak_GFLOPs"] * case["best_ms"]
        kept["best_ms"] = min(kept["best_ms"], case["best_ms"])
        kept["peak_GFLOPs"] = max(kept["peak_GFLOPs"], case["peak_GFLOPs"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "benchmarks" / "epochs")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()

    one: Results = {}
    two: Results = {}
    for _ in range(arguments.rounds):
        measure(arguments.program, 1, "points:100000/", one)
        measure(arguments.program, 2, "points:1000000?/", two)

    print("| Epoch | ms | Share of FMA peak | Two threads over one | 10× the points | MB |")
    print("|---|---|---|---|---|---|")
    for name, single in one.items():
        case = two[name]
        larger = two.get(name + "0")
        cells = [
            name,
            f"{case['best_ms']:.1f}",
            f"{case['flops'] / case['best_ms'] / case['peak_GFLOPs']:.0%}",
            f"{single['best_ms'] / case['best_ms']:.2f}×",
            f"{larger['best_ms'] / case['best_ms']:.1f}×" if larger else "",
            f"{case['resident_MB']:.0f}",
        ]
        print("| " + " | ".join(cells) + " |")
    print(f"\nFMA peak: {max(case['peak_GFLOPs'] for case in two.values()):.0f} GFLOP/s")


if __name__ == "__main__":
    main()
