#!/usr/bin/env python3
"""Solves a strip with more and more holes, and prints how the time grows with their number.

The strip grows with the holes, so each is as hard as any other.
"""

import argparse
import json
import tempfile
from pathlib import Path

from solve_decks import ROOT, figure, solve
from tables import print_table

ROWS = 5


def deck_with(holes: int) -> dict[str, object]:
    """An aluminium strip with pins at a pitch of 2 cm, which heat it while air cools its edges."""
    columns = holes // ROWS
    centers = [[0.02 * i + 0.01, 0.02 * j + 0.01] for i in range(columns) for j in range(ROWS)]
    return {
        "Problem": {
            "Dimension": 2,
            "Domain": {
                "Lower": 0,
                "Upper": [0.02 * columns, 0.02 * ROWS],
                "Holes": {"pins": {"Shape": "Ball", "Radius": 0.004, "Centers": centers}},
            },
            "Conductivity": 200,
            "Capacity": 2.4e6,
            "Final Time": 5,
            "Initial Condition": 0,
            "Boundary": {
                "All": {"Type": "Robin", "Coefficient": 50},
                "pins": {"Type": "Flux", "Value": "1e4*t"},
            },
        },
        "Solver": {"Tolerance": 0.01, "Time Budget": 3000},
        "Output": {"Times": [5]},
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--holes", type=int, nargs="+", default=[25, 50, 100, 200, 400])
    parser.add_argument("--program", type=Path, default=ROOT / "build" / "ekeland")
    arguments = parser.parse_args()
    if any(holes <= 0 or holes % ROWS for holes in arguments.holes):
        parser.error(f"--holes takes positive multiples of {ROWS}")

    rows = []
    first = None
    with tempfile.TemporaryDirectory() as folder:
        deck = Path(folder) / "strip.yaml"
        for holes in arguments.holes:
            deck.write_text(json.dumps(deck_with(holes)))
            run = solve(arguments.program, deck, [])
            first = first or run.seconds / holes
            figures = [f"{run.seconds:.1f}", f"{run.seconds / holes / first:.2f}"]
            rows.append([str(holes), figure([run.bound]), *figures, f"{run.megabytes:.0f}"])
    print_table(["Holes", "Bound", "Seconds", "Time for a hole, over the first", "MB"], rows)


if __name__ == "__main__":
    main()
