"""The loss of a Minimax network against single weights, as `ekeland landscape` computes it."""

import csv
import io
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from matplotlib.figure import Figure

from .drawing import curve, finish, new_figure
from .errors import Failure, InputError, Unavailable, reading
from .launch import HOME
from .run import Run


@dataclass(frozen=True)
class Sweep:
    network: str = "primal"
    step: int = 1
    frozen: str | None = None
    further_arguments: Sequence[str] = ()

    def arguments(self) -> list[str]:
        frozen = ["--frozen", self.frozen] if self.frozen else []
        return ["--network", self.network, f"--step={self.step}", *frozen, *self.further_arguments]


@dataclass
class Profile:
    trained: float
    values: list[float] = field(default_factory=list)
    losses: list[float] = field(default_factory=list)


def find_program(named: Path | None) -> str:
    if named is not None:
        found = shutil.which(named.absolute()) or shutil.which(named)
        if not found:
            raise InputError(f"--program: {named} is not an executable file")
        return str(found)
    in_checkout = HOME / "build" / "ekeland"
    beside_link = Path(sys.argv[0]).absolute().parent / "ekeland"
    installed = HOME.parent.parent / "bin" / "ekeland" if HOME.parent.name == "share" else None
    for candidate in (in_checkout, beside_link, installed, "ekeland"):
        if candidate and (found := shutil.which(candidate)):
            return str(found)
    raise Unavailable("the program ekeland was not found; name it with --program")


def compute_profiles(run: Run, sweep: Sweep, program: str) -> dict[str, Profile]:
    command = [program, "landscape", str(run.folder.absolute()), *sweep.arguments()]
    result = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if result.returncode != 0:
        cause = result.stderr.strip().removeprefix("error: ")
        if result.returncode == 2:
            raise Unavailable(cause)
        raise Failure(f"`{program} landscape` ended with status {result.returncode}: {cause}")
    profiles: dict[str, Profile] = {}
    with reading(f"the output of `{program} landscape`"):
        for row in csv.DictReader(io.StringIO(result.stdout)):
            profile = profiles.setdefault(row["weight"], Profile(float(row["trained"])))
            profile.values.append(float(row["value"]))
            profile.losses.append(float(row["loss"]))
        if not profiles:
            raise ValueError("it has no rows")
    return profiles


def symbol(weight: str) -> str:
    """W3[46,60] as a formula."""
    head, _, indices = weight.partition("[")
    return f"${head[0]}^{{{head[1:]}}}_{{{indices.rstrip(']')}}}$"


def landscape_figure(run: Run, sweep: Sweep, program: Path | None = None) -> dict[str, Figure]:
    if run.method != "Minimax":
        raise Unavailable(f"only Minimax has loss landscapes, and this run used {run.method}")
    profiles = compute_profiles(run, sweep, find_program(program))
    title = f"{run.title}, {sweep.network} network, step {sweep.step}"
    name = f"landscape-{sweep.network}-step{sweep.step}"
    if sweep.network == "primal":
        title += ", dual network frozen" if sweep.frozen == "dual" else ", p frozen"
        name += f"-frozen-{sweep.frozen or 'p'}"
    figure, panels = new_figure(title, min(len(profiles), 3), rows=(len(profiles) + 2) // 3)
    for panel, (weight, profile) in zip(panels, profiles.items(), strict=False):
        curve(panel, profile.values, profile.losses)
        # Outside the sweep it is named in the legend, but must not squeeze the curve.
        panel.set_xlim(panel.get_xlim())
        label = f"trained: {profile.trained:.3g}"
        panel.axvline(profile.trained, color="gray", linestyle="--", label=label)
        finish(panel, symbol(weight), "loss")
    for unused in panels[len(profiles) :]:
        unused.remove()
    return {name: figure}
