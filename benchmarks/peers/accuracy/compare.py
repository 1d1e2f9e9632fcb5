"""Times ekeland and DeepXDE to the same error."""

import bisect
import csv
import math
import multiprocessing
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from tables import print_table

from ..common import ROOT, BenchmarkError, Doubles, run_ours, say
from .problems import PROBLEMS, TARGET, Examiner
from .settings import SETTINGS, PeerRun

MOST_ITERATIONS = 127


@dataclass
class OurRun:
    # None where the bound ends the run.
    iteration_limit: int | None
    # Of the whole process.
    seconds: float
    # Up to the end of the last iteration; None if that was still fitting the initial values.
    training_seconds: float | None
    error: float

    @property
    def has_trained_to_target(self) -> bool:
        return self.training_seconds is not None and self.error <= TARGET


@dataclass
class Result:
    deck: str
    seed: int
    target: float
    ours: list[OurRun]
    ours_stopped_at_target: list[OurRun]
    deepxde: PeerRun
    # Its time over our median times; only lower limits if it has not reached the target.
    ratio: float
    training_ratio: float
    deepxde_reached_target: bool


def evaluate(program: Path, folder: Path, points: Doubles) -> Doubles:
    values = np.full(len(points), np.nan)
    path = folder / "points.csv"
    for moment in np.unique(points[:, -1]):
        rows = points[:, -1] == moment
        np.savetxt(path, points[rows, :-1], delimiter=",")
        table = run_ours(program, "eval", folder / "run", "--time", moment, "--points", path)
        values[rows] = np.loadtxt(table.splitlines(), delimiter=",", skiprows=1)[:, -1]
    return values


def training_seconds_in(folder: Path, final_time: float) -> float | None:
    with (folder / "history.csv").open() as file:
        rows = list(csv.DictReader(file))
    is_complete = rows and float(rows[-1]["time"]) == final_time
    return float(rows[-1]["wall_seconds"]) if is_complete else None


def run_ekeland(program: Path, deck: str, seed: int, iteration_limit: int | None = None) -> OurRun:
    settings = [f"--set=Solver/Tolerance={TARGET}", f"--set=Solver/Seed={seed}"]
    if iteration_limit is not None:
        settings.append(f"--set=Solver/Iteration Limit={iteration_limit}")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        words = ["run", ROOT / f"inputs/{deck}.yaml", "--output", folder / "run", *settings]
        start = time.perf_counter()
        run_ours(program, *words, statuses=(0,) if iteration_limit is None else (0, 3))
        seconds = time.perf_counter() - start
        error = Examiner(PROBLEMS[deck]).error(partial(evaluate, program, folder))
        training = training_seconds_in(folder / "run", PROBLEMS[deck].final_time)
        return OurRun(iteration_limit, seconds, training, error)


def iterations_to_target(program: Path, deck: str, seed: int) -> int:
    """The true error ends the training here, as it does for DeepXDE."""

    def suffices(limit: int) -> bool:
        return run_ekeland(program, deck, seed, limit).has_trained_to_target

    return bisect.bisect_left(range(MOST_ITERATIONS + 1), True, lo=1, key=suffices)


def run_deepxde(deck: str, seed: int, limit: float) -> PeerRun:
    # DeepXDE has global settings, so only a new process loads it.
    from .deepxde_solver import solve

    return solve(PROBLEMS[deck], SETTINGS[deck], seed, limit)


def our_seconds(runs: list[OurRun]) -> float:
    return statistics.median(run.seconds for run in runs)


def our_training_seconds(runs: list[OurRun]) -> float:
    return statistics.median(run.training_seconds or math.inf for run in runs)


def compare(program: Path, deck: str, seed: int, limit: float) -> Result:
    say(f"Solving {deck} with seed {seed}; DeepXDE may take {limit} s")
    iterations = iterations_to_target(program, deck, seed)
    whole: list[OurRun] = []
    stopped: list[OurRun] = []

    def take_turn() -> None:
        whole.append(run_ekeland(program, deck, seed))
        stopped.append(run_ekeland(program, deck, seed, iterations))
        if not (whole[-1].has_trained_to_target and stopped[-1].has_trained_to_target):
            raise BenchmarkError(
                f"ekeland does not reach an error of {TARGET} on {deck}; check that the deck and "
                "benchmarks/peers/accuracy/problems.py state the same problem"
            )

    take_turn()
    take_turn()
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        peer = process.submit(run_deepxde, deck, seed, limit).result()
    take_turn()
    ratio = peer.seconds / our_seconds(whole)
    training_ratio = peer.seconds / our_training_seconds(stopped)
    return Result(
        deck, seed, TARGET, whole, stopped, peer, ratio, training_ratio, peer.error <= TARGET
    )


def row(result: Result) -> list[str]:
    above = "" if result.deepxde_reached_target else "above "

    def figures(seconds: float, runs: list[OurRun], ratio: float) -> list[str]:
        return [f"{seconds:.3g} ({max(run.error for run in runs):.1e})", f"{above}{ratio:.1f}×"]

    stopped = result.ours_stopped_at_target
    return [
        result.deck,
        str(result.seed),
        f"{result.deepxde.seconds:.1f} ({result.deepxde.error:.1e})",
        *figures(our_training_seconds(stopped), stopped, result.training_ratio),
        *figures(our_seconds(result.ours), result.ours, result.ratio),
    ]


def print_results(results: list[Result]) -> None:
    print(f"Seconds to a relative L² error of {TARGET}, and in brackets the error reached:\n")
    header = ["Deck", "Seed", "DeepXDE's training", "Ours", "Ratio", "Our whole run", "Ratio"]
    print_table(header, [row(result) for result in results])
