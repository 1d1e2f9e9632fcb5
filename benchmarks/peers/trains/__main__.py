"""Gives each program its fastest setting for a true error, and prints the times."""

import argparse
import signal
import statistics
import sys
from collections.abc import Callable
from pathlib import Path
from types import FrameType

import numpy as np
import torchtt

from tables import print_table

from ..common import ROOT, BenchmarkError, say
from .contestants import Way, our_cross, ways_to_cross, ways_to_solve
from .tasks import FUNCTIONS, Train, heat_step

TARGET = 1e-6
TOLERANCES = [3e-6, 1e-6, 3e-7, 1e-7, 1e-8]
LONGEST_TRIAL = 8.0
SECONDS_TO_SET_UP = 0.5
REPEATS = 3
STEPS = {"rotors, d = 10": 1e-3, "chain, d = 20": 1e-3}

Error = Callable[[Train], float]


def end_trial(_signal: int, _frame: FrameType | None) -> None:
    raise TimeoutError


def fastest_setting(ways: list[Way], error: Error) -> tuple[Way, float] | None:
    best, setting = LONGEST_TRIAL, None
    signal.signal(signal.SIGALRM, end_trial)
    for way in ways:
        for tolerance in TOLERANCES:
            signal.setitimer(signal.ITIMER_REAL, best + SECONDS_TO_SET_UP)
            try:
                seconds, train = way(tolerance)
            except (TimeoutError, np.linalg.LinAlgError):
                break
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
            if seconds > best:
                break
            if error(train) <= TARGET:
                best, setting = seconds, (way, tolerance)
                break
    return setting


def compare(name: str, ways: dict[str, list[Way]], error: Error) -> list[str]:
    say(name)
    found = {program: fastest_setting(own, error) for program, own in ways.items()}
    settings = {program: setting for program, setting in found.items() if setting is not None}
    if "ekeland" not in settings:
        raise BenchmarkError(f"ekeland did not reach {TARGET:.0e}")
    turns = [
        {program: way(tolerance) for program, (way, tolerance) in settings.items()}
        for _ in range(REPEATS)
    ]
    seconds = dict.fromkeys(ways, LONGEST_TRIAL)
    cells = dict.fromkeys(ways, f"not within {LONGEST_TRIAL:.0f} s")
    for program, (_, train) in turns[0].items():
        seconds[program] = statistics.median(turn[program][0] for turn in turns)
        rank = max(core.shape[2] for core in train)
        cells[program] = f"{seconds[program]:.3f} ({error(train):.0e}, {rank})"
    ours = seconds.pop("ekeland")
    ratio = f"{'over ' if len(settings) == 1 else ''}{min(seconds.values()) / ours:.1f}"
    return [name, *cells.values(), ratio]


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/peers trains", add_help=False)
    parser.add_argument("part", choices=["trains"])
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    program = parser.parse_args().build.resolve() / "benchmarks" / "peer_train"
    if not torchtt.solvers.cpp_enabled():
        raise BenchmarkError("the C++ part of torchTT did not compile, so it would be too slow")
    print_table(
        ["Cross approximation", "ekeland", "teneva", "torchTT", "Faster peer over ours"],
        [compare(name, ways_to_cross(program, own), own.error) for name, own in FUNCTIONS.items()],
    )
    sys.stdout.flush()
    rows = []
    for name, step in STEPS.items():
        values = our_cross(program, FUNCTIONS[name], TARGET)[1]
        system = heat_step(FUNCTIONS[name], values, step)
        rows.append(compare(name, ways_to_solve(program, system), system.error))
    print_table(["Linear solve", "ekeland", "torchTT", "torchTT over ours"], rows)


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
