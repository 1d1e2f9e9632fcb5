"""Gives each program its fastest setting for a true error, and prints the times."""

import argparse
import itertools
import math
import statistics
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from tables import print_table

from ..common import ROOT, BenchmarkError, Doubles, relative_difference, run_ours, say
from . import elements
from .elements import Setting
from .problems import PROBLEMS, Problem

TARGETS = [1e-3, 1e-6]
TOLERANCES = [1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5, 3e-6, 1e-6]
CELLS = [1, 2, 3, 4, 6, 8, 12]
ORDERS = range(2, 17)
STEPS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32]
REPEATS = 5
# No higher order is tried on a mesh that has taken this long.
LONGEST_TRIAL = 8.0


def run_ekeland(program: Path, problem: Problem, tolerance: float) -> tuple[float, Doubles]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "deck.yaml").write_text(problem.deck(tolerance))
        np.savetxt(folder / "points.csv", problem.points(), delimiter=",")
        start = time.perf_counter()
        run_ours(program, "run", folder / "deck.yaml", "--output", folder / "run")
        seconds = time.perf_counter() - start
        flags = ["--time", problem.final_time, "--points", folder / "points.csv"]
        table = run_ours(program, "eval", folder / "run", *flags)
    return seconds, np.loadtxt(table.splitlines(), delimiter=",", skiprows=1)[:, -1]


def best_tolerance(program: Path, problem: Problem, exact: Doubles, target: float) -> float:
    for tolerance in TOLERANCES:
        if relative_difference(run_ekeland(program, problem, tolerance)[1], exact) <= target:
            return tolerance
    raise BenchmarkError(f"ekeland did not reach {target:.0e}")


def best_setting(problem: Problem, exact: Doubles, target: float) -> Setting:
    def seconds_if_accurate(setting: Setting) -> tuple[float, bool]:
        seconds, values = elements.solve(problem, setting)
        return seconds, relative_difference(values, exact) <= target

    found: dict[Setting, float] = {}
    for cells, is_graded in itertools.product(CELLS, [False, True]):
        # Grading changes nothing on one or two cells.
        for order in ORDERS if cells > 2 or not is_graded else []:
            finest = Setting(cells, order, STEPS[-1], is_graded)
            seconds, is_accurate = seconds_if_accurate(finest)
            for steps in STEPS if is_accurate else []:
                seconds, is_enough = seconds_if_accurate(replace(finest, steps=steps))
                if is_enough:
                    found[replace(finest, steps=steps)] = seconds
                    break
            slowest = min(LONGEST_TRIAL, len(STEPS) * min(found.values(), default=math.inf))
            if is_accurate or seconds > slowest:
                break
    if not found:
        raise BenchmarkError(f"NGSolve did not reach {target:.0e}")
    return min(found, key=found.__getitem__)


def compare(program: Path, name: str, target: float) -> list[str]:
    say(f"{name} to {target:.0e}")
    problem = PROBLEMS[name]
    exact = problem.exact()
    setting = best_setting(problem, exact, target)
    tolerance = best_tolerance(program, problem, exact, target)
    turns = [
        (elements.solve(problem, setting), run_ekeland(program, problem, tolerance))
        for _ in range(REPEATS)
    ]
    seconds = [statistics.median(turn[side][0] for turn in turns) for side in (0, 1)]
    peer, ours = (
        f"{seconds[side]:.3f} ({relative_difference(turns[0][side][1], exact):.1e})"
        for side in (0, 1)
    )
    ratio = f"{seconds[0] / seconds[1]:.2f}"
    return [name, f"{target:.0e}", peer, str(setting), ours, f"{tolerance:.0e}", ratio]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/peers mesh", add_help=False)
    parser.add_argument("part", choices=["mesh"])
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--decks", nargs="+", choices=list(PROBLEMS), default=list(PROBLEMS))
    arguments = parser.parse_args()
    program = arguments.build.resolve() / "ekeland"
    print_table(
        ["Deck", "Target", "NGSolve", "Its setting", "ekeland", "Tolerance", "NGSolve over ours"],
        [compare(program, name, target) for name in arguments.decks for target in TARGETS],
    )


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
