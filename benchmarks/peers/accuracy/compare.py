"""Times ekeland and DeepXDE to the same error."""

import multiprocessing
import statistics
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from ..common import ROOT, BenchmarkError, Doubles, print_table, run_ours, say
from .problems import PROBLEMS, TARGET, TIMES, Examiner
from .settings import SETTINGS, PeerRun


@dataclass
class OurRun:
    tolerance: float
    seconds: float
    error: float


@dataclass
class Result:
    deck: str
    seed: int
    target: float
    ours: list[OurRun]
    deepxde: PeerRun
    # Its time over our median time; only a lower limit if it has not reached the target.
    ratio: float
    deepxde_reached_target: bool


def evaluate(program: Path, folder: Path, points: Doubles) -> Doubles:
    values = np.full(len(points), np.nan)
    path = folder / "points.csv"
    for moment in TIMES:
        rows = points[:, -1] == moment
        np.savetxt(path, points[rows, :-1], delimiter=",")
        table = run_ours(program, "eval", folder / "run", "--time", moment, "--points", path)
        values[rows] = np.loadtxt(table.splitlines(), delimiter=",", skiprows=1)[:, -1]
    return values


def run_ekeland(program: Path, deck: str, seed: int) -> OurRun:
    """The whole process counts: reading, training, the bound and the output files."""
    settings = [f"--set=Solver/Tolerance={TARGET}", f"--set=Solver/Seed={seed}"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        start = time.perf_counter()
        run_ours(
            program, "run", ROOT / f"inputs/{deck}.yaml", "--output", folder / "run", *settings
        )
        seconds = time.perf_counter() - start
        error = Examiner(PROBLEMS[deck]).error(partial(evaluate, program, folder))
    if not error <= TARGET:
        raise BenchmarkError(
            f"the error of ekeland on {deck} is {error:.1e}, above {TARGET}; "
            "check that the deck and benchmarks/peers/accuracy/problems.py state the same problem"
        )
    return OurRun(TARGET, seconds, error)


def run_deepxde(deck: str, seed: int, limit: float) -> PeerRun:
    # DeepXDE has global settings, so only a new process loads it.
    from .deepxde_solver import solve

    return solve(PROBLEMS[deck], SETTINGS[deck], seed, limit)


def our_seconds(runs: list[OurRun]) -> float:
    return statistics.median(run.seconds for run in runs)


def compare(program: Path, deck: str, seed: int, limit: float) -> Result:
    say(f"Solving {deck} with seed {seed}; DeepXDE may take {limit} s")
    ours = [run_ekeland(program, deck, seed) for _ in range(2)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        peer = process.submit(run_deepxde, deck, seed, limit).result()
    ours.append(run_ekeland(program, deck, seed))
    ratio = peer.seconds / our_seconds(ours)
    return Result(deck, seed, TARGET, ours, peer, ratio, peer.error <= TARGET)


def row(result: Result) -> list[str]:
    return [
        result.deck,
        str(result.seed),
        f"{our_seconds(result.ours):.2f}",
        f"{max(run.error for run in result.ours):.1e}",
        f"{result.deepxde.seconds:.1f}",
        f"{result.deepxde.error:.1e}",
        ("" if result.deepxde_reached_target else "above ") + f"{result.ratio:.1f}×",
    ]


def print_results(results: list[Result]) -> None:
    print(f"Seconds to a relative L² error of {TARGET}, which is also the Tolerance of ekeland:\n")
    header = ["Deck", "Seed", "ekeland", "Its error", "DeepXDE", "Its error", "Ratio"]
    print_table(header, [row(result) for result in results])
