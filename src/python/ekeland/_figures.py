"""The figures of postprocess/, which the wheel carries as ekeland._post."""

import io
import os
import sysconfig
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

from ._result import Result

KINDS_WITH_PROGRAM = ("all", "landscape")


def _png_of(figure: Any) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png")
    return picture.getvalue()


def figures(
    run: Result | str | os.PathLike[str], kind: str = "all", **options: Any
) -> dict[str, Any]:
    """Draws the figures of a run that has an output folder. Needs the packages matplotlib and vtk.

    Args:
        run: A result, or its folder.
        kind: "table", "error", "functional", "mse", "slices", "probes" or "landscape"; or "all" for
            those that apply to the run.
        **options: Those of figures.py for that kind, such as `time=0.5` or `step=4`.

    Returns:
        By name, Matplotlib's figures. A notebook shows each, and `savefig` writes it. The text of a
        table comes by suffix, as in `figures(run, "table")["table"]["md"]`.

    Raises:
        ValueError: The run lacks the data for that kind, or an option is wrong.
    """
    folder = run.folder if isinstance(run, Result) else run
    if folder is None:
        raise ValueError('figures are drawn from an output folder; solve with output="folder"')
    if options.keys() & {"output", "format"}:
        raise ValueError("figures() writes no file; call savefig on a figure that it returns")
    try:
        commands = import_module("._post.commands", __package__)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{error}; `pip install matplotlib vtk`") from None
    program = Path(sysconfig.get_path("scripts")) / "ekeland"
    if kind in KINDS_WITH_PROGRAM and program.is_file():
        options.setdefault("program", program)
    words = [f"--{name}={value}" for name, value in options.items()]
    products: dict[str, Any] = commands.draw([kind, str(Path(folder).absolute()), *words])
    for product in products.values():
        # A notebook knows how to show a figure only once pyplot has drawn one.
        if hasattr(product, "savefig"):
            product._repr_png_ = partial(_png_of, product)
    return products
