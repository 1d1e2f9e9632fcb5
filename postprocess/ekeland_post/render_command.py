"""The command line of side_by_side.py."""

from __future__ import annotations

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from .errors import Failure, InputError, report, say
from .launch import require_paraview
from .run import read_run

MOVIES = (".ogv", ".avi")
SUFFIXES = (".png", *MOVIES, ".pvsm")


def picture_size(text: str) -> tuple[int, int]:
    found = re.fullmatch(r"(\d+)x(\d+)", text)
    if not found or not all(200 <= int(side) <= 8000 for side in found.groups()):
        raise ArgumentTypeError(f"'{text}' is not a size like 1280x600, with sides of 200 to 8000")
    return int(found[1]), int(found[2])


def parse(arguments: list[str]) -> Namespace:
    parser = ArgumentParser(
        prog="side_by_side.py",
        description="Shows the solution of an ekeland run beside its error, with ParaView.",
    )
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="the output folder of a run")
    add("--slice", metavar="NAME", help="default: the first in the alphabet")
    add("--time", type=float, help="the output time of a picture (default: the last)")
    add(
        "--output",
        type=Path,
        metavar="FILE",
        help="a picture (.png), a movie (.ogv, .avi) or a state for ParaView to open (.pvsm); "
        "default: DIR/figures/paraview-NAME.png",
    )
    add("--frames", action="store_true", help="a numbered picture for each output time")
    add("--size", type=picture_size, default=(1280, 600), help="in pixels (default: 1280x600)")
    args = parser.parse_args(arguments)

    suffix = args.output.suffix if args.output else ".png"
    if suffix not in SUFFIXES:
        parser.error(f"--output must end in one of {', '.join(SUFFIXES)}")
    if args.frames and suffix != ".png":
        parser.error("--frames writes pictures, so --output must end in .png")
    args.is_animation = args.frames or suffix in MOVIES
    if args.is_animation and args.time is not None:
        parser.error("an animation shows all output times; remove --time")
    return args


def render(args: Namespace) -> list[Path]:
    run = read_run(args.folder)
    series = run.series(args.slice)
    time = series.output_time(args.time)
    path = args.output or args.folder / "figures" / f"paraview-{series.name}.png"

    # Only now, since ParaView takes seconds to start and may have to be installed.
    require_paraview()
    from .scene import Scene

    path.parent.mkdir(parents=True, exist_ok=True)
    shows_one_time = not args.is_animation and path.suffix == ".png"
    scene = Scene(run, series, [time] if shows_one_time else list(series.files), args.size)
    if scene.fields[1] != "error":
        say(f"note: the deck has no Exact Solution, so the right half shows `{scene.fields[1]}`")
    if args.frames:
        numbered = enumerate(series.files)
        return [scene.save(path.with_suffix(f".{n:04}.png"), time) for n, time in numbered]
    return [scene.save(path, time)]


def main(arguments: list[str]) -> int:
    args = parse(arguments)
    try:
        print(*render(args), sep="\n")
    except (InputError, Failure, OSError) as error:
        return report(error)
    return 0
