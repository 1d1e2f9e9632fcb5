"""Checks every variant against ekeland, then lets the fastest ones and ekeland take turns."""

import math
import tempfile
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path

import h5py

from tables import print_table

from ..common import BenchmarkError, Doubles, relative_difference, run_ours, say
from .task import DUAL_WIDTH, PRIMAL_WIDTH, Size, make_task
from .team import Team
from .variants import COMPILED, EAGER, JAX, VARIANTS, Variant

SIZES = [
    ("primal", 5, PRIMAL_WIDTH),
    ("dual", 5, DUAL_WIDTH),
    ("primal", 7, PRIMAL_WIDTH),
    ("primal", 7, 100),
    ("dual", 7, DUAL_WIDTH),
]
PEERS = [EAGER, COMPILED, JAX]
EPOCHS_IN_A_TURN = 2
# Rounding can put a point on the other side of a kink, which changes the gradient. Adam's first
# step is the sign of the gradient, so there one entry near zero counts in full.
TOLERANCES = {"loss": 1e-4, "gradient": 1e-3, "update": 5e-2}


@dataclass
class Entry:
    variant: Variant
    differences: dict[str, float]
    trial_seconds: float = math.inf
    # Empty for a variant that lost its trial.
    seconds: list[float] = field(default_factory=list)


@dataclass
class Result:
    size: Size
    processes: int
    our_seconds: list[float]
    entries: list[Entry]
    # The shortest epoch of any peer over our shortest.
    ratio: float
    ratio_with_autodiff: float


def run_our_epochs(program: Path, size: Size, count: int) -> dict[str, Doubles]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "epoch.h5"
        run_ours(program, size.player, size.dimension, size.width, size.points, count, path)
        with h5py.File(path) as file:
            return {name: file[name][:] for name in file}


def check(
    size: Size, variant: Variant, theirs: list[Doubles], ours: dict[str, Doubles]
) -> dict[str, float]:
    loss, gradient, weights = theirs
    before = ours[f"{size.player}_weights"]
    volume = math.pi**size.dimension
    differences = {
        "loss": relative_difference(loss, ours["loss"]),
        "gradient": relative_difference(gradient, volume * ours["gradient_over_volume"]),
        "update": relative_difference(weights - before, ours["updated_weights"] - before),
    }
    for name, difference in differences.items():
        if not difference <= TOLERANCES[name]:
            raise BenchmarkError(
                f"{size}: the {name} of {variant} differs from ours by {difference:.1e}, more than "
                f"{TOLERANCES[name]:.0e}; they no longer compute the same epoch"
            )
    return differences


def of_kind(entries: list[Entry], peer: str, by_hand: bool) -> list[Entry]:
    return [e for e in entries if (e.variant.peer, e.variant.by_hand) == (peer, by_hand)]


def shortest(entries: list[Entry]) -> float:
    return min(seconds for entry in entries for seconds in entry.seconds)


def compare_size(program: Path, team: Team, size: Size, rounds: int) -> Result:
    say(f"Compiling, checking and timing: {size}")
    ours = run_our_epochs(program, size, 0)
    task = make_task(size, ours)
    entries = []
    for variant in VARIANTS:
        differences = [check(size, variant, theirs, ours) for theirs in team.start(task, variant)]
        entries.append(Entry(variant, differences[0]))
    for entry in 2 * entries:
        entry.trial_seconds = min(entry.trial_seconds, *team.time(entry.variant, 1))

    finalists = [
        min(of_kind(entries, peer, by_hand), key=lambda entry: entry.trial_seconds)
        for by_hand in (False, True)
        for peer in PEERS
    ]
    our_seconds: list[float] = []
    for _ in range(rounds):
        our_seconds += run_our_epochs(program, size, EPOCHS_IN_A_TURN)["seconds"].tolist()
        for entry in finalists:
            entry.seconds += team.time(entry.variant, EPOCHS_IN_A_TURN)
    automatic = [entry for entry in finalists if not entry.variant.by_hand]
    ratios = [shortest(group) / min(our_seconds) for group in (finalists, automatic)]
    return Result(size, len(team.processes), our_seconds, entries, *ratios)


def compare(program: Path, points: int, rounds: int, processes: int) -> list[Result]:
    with closing(Team(processes)) as team:
        return [compare_size(program, team, Size(*size, points), rounds) for size in SIZES]


def time_row(result: Result, by_hand: bool) -> list[str]:
    ours = min(result.our_seconds)
    theirs = [shortest(of_kind(result.entries, peer, by_hand)) for peer in PEERS]
    times = [f"{1e3 * seconds:.1f}" for seconds in (ours, *theirs)]
    return [str(result.size), *times, f"{min(theirs) / ours:.1f}×"]


def agreement_row(result: Result) -> list[str]:
    worst = [max(entry.differences[name] for entry in result.entries) for name in TOLERANCES]
    return [str(result.size), *(f"{difference:.0e}" for difference in worst)]


def print_tables(results: list[Result]) -> None:
    header = ["Epoch", "ekeland", *PEERS, "Fastest peer over ekeland"]
    for by_hand, origin in [(False, "automatic differentiation"), (True, "five passes, by hand")]:
        print(f"Milliseconds, with the peers' gradients from {origin}:\n")
        print_table(header, [time_row(result, by_hand) for result in results])
    print("The largest relative difference of any variant from ekeland:\n")
    print_table(["Epoch", *map(str.capitalize, TOLERANCES)], list(map(agreement_row, results)))
