"""An output folder: its summary, and the index of its slices. See docs/output.md."""

from __future__ import annotations

import json
import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from .errors import InputError, Unavailable, reading

NEWEST_FORMAT = 1
FIGURES = ("functional", "error_bound", "mse", "max_error", "relative_error", "rms")


@dataclass(frozen=True)
class Series:
    """The frames of one slice, as grids. A .pvd file may list their surfaces instead."""

    path: Path
    files: dict[float, Path]

    @property
    def name(self) -> str:
        return self.path.stem

    @property
    def path_to_view(self) -> Path:
        surface = self.path.with_suffix(".surface.pvd")
        return surface if surface.is_file() else self.path

    def output_time(self, wanted: float | None) -> float:
        """The last time, or the one that agrees with `wanted` in the digits that we print."""
        if wanted is None:
            return max(self.files)
        nearest = min(self.files, key=lambda time: abs(time - wanted))
        if not math.isclose(nearest, wanted, rel_tol=1e-5):
            times = ", ".join(f"{time:g}" for time in self.files)
            raise InputError(f"{self.path} has no frame at time {wanted:g}; its times are {times}")
        return nearest


@dataclass(frozen=True)
class Run:
    folder: Path
    name: str
    method: str
    status: str
    wall_seconds: float
    scale: float
    # By key of summary.json, a value for each output time; NaN where a figure does not exist.
    outputs: dict[str, list[float]]

    @property
    def title(self) -> str:
        return self.name if self.status == "done" else f"{self.name} ({self.status})"

    def has(self, key: str) -> bool:
        return any(map(math.isfinite, self.outputs[key]))

    def require_outputs(self) -> None:
        if not self.outputs["time"]:
            raise Unavailable(f"{self.title} has not reached an output time")

    def allowed_error(self) -> float:
        """The stricter tolerance; NaN unless the run is complete and its deck has plain numbers."""
        deck = self.folder / "deck.yaml"
        if self.method != "Majorant" or not deck.is_file():
            return math.nan
        with reading(deck):
            text = deck.read_text(encoding="utf-8")
        found = re.findall(r"^  (Absolute )?Tolerance: (.*)$", text, re.MULTILINE)
        try:
            limits = [float(value) * (1 if absolute else self.scale) for absolute, value in found]
        except ValueError:
            return math.nan
        return math.nan if any(map(math.isnan, limits)) else min(limits, default=math.nan)

    def slice_names(self) -> list[str]:
        stems = {path.stem for path in self.folder.glob("[!.]*.pvd")}
        return sorted(stems - {f"{stem}.{form}" for stem in stems for form in ("grid", "surface")})

    def series(self, name: str | None) -> Series:
        """The slice of that name, or else the first in the alphabet."""
        names = self.slice_names()
        if not names:
            raise Unavailable(f"{self.title} has written no slice")
        if name is not None and name not in names:
            raise InputError(f"{self.folder} has no slice '{name}'; it has {', '.join(names)}")
        return read_series(self.folder / f"{name or names[0]}.pvd")


def read_series(path: Path) -> Series:
    with reading(path):
        entries = [entry.attrib for entry in ElementTree.parse(path).iter("DataSet")]
        files = {
            float(entry["timestep"]): (path.parent / entry["file"]).with_suffix(".vti")
            for entry in entries
        }
        if not files:
            raise ValueError("it lists no frame")
    return Series(path, files)


def number(value: Any) -> float:
    return math.nan if value is None else float(value)


def read_run(folder: Path) -> Run:
    path = folder / "summary.json"
    if not path.is_file():
        cause = "it has no summary.json" if folder.is_dir() else "no such folder"
        raise InputError(f"{folder} is not an output folder: {cause}; name one that a run wrote")
    with reading(path):
        summary = json.loads(path.read_text(encoding="utf-8"))
        if summary["format"] > NEWEST_FORMAT:
            raise InputError(
                f"{path} has format {summary['format']}, and this script reads {NEWEST_FORMAT}; "
                "use the script that came with the program"
            )
        outputs = {key: [number(row[key]) for row in summary["outputs"]] for key in FIGURES}
        outputs["time"] = [float(row["time"]) for row in summary["outputs"]]
        outputs["rms_error"] = [math.sqrt(mse) for mse in outputs["mse"]]
        return Run(
            folder=folder,
            name=folder.resolve().name,
            method=summary["method"],
            status=summary["status"],
            wall_seconds=number(summary["wall_seconds"]),
            scale=number(summary["scale"]),
            outputs=outputs,
        )
