"""What all figures share."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatterSciNotation, MaxNLocator

from .columns import Array
from .fields import literal

ITERATION = "outer iteration $k$"
TIME = "time $t$"


def new_figure(title: str, columns: int, rows: int = 1) -> tuple[Figure, list[Axes]]:
    """A figure and its panels, row by row. Without pyplot it needs no display."""
    size = (max(4.8 * columns, 7.2), 3.6 * rows + 0.4)
    figure = Figure(figsize=size, constrained_layout=True)
    figure.suptitle(literal(title), wrap=True)
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def curve(
    panel: Axes, x: Array | Sequence[float], y: Array | Sequence[float], **style: object
) -> None:
    """Marks the points where they are few, so that even a single one shows."""
    if "label" in style:
        # A legend leaves out labels that begin with an underscore.
        style["label"] = literal(str(style["label"])).replace("_", "\N{ZERO WIDTH SPACE}_", 1)
    panel.plot(x, y, **{"marker": "o" if len(x) <= 30 else "", "markersize": 3, **style})


def finish(panel: Axes, x_label: str, y_label: str, *, allow_log: bool = False) -> None:
    panel.set(xlabel=x_label, ylabel=y_label)
    panel.grid(alpha=0.3)
    panel.ticklabel_format(scilimits=(-3, 4))
    is_count = x_label.startswith(ITERATION)
    ticks = MaxNLocator(6, steps=[1, 2, 5, 10], integer=is_count, min_n_ticks=1)
    panel.xaxis.set_major_locator(ticks)
    if allow_log and spans_decades(panel):
        panel.set_yscale("log", nonpositive="mask")
        # Under two decades there may be only one power of ten to label.
        panel.yaxis.set_minor_formatter(LogFormatterSciNotation(minor_thresholds=(2, 0.4)))
    if panel.get_legend_handles_labels()[1]:
        # A lone panel has room for a legend beside it, where it hides no curve.
        beside = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        panel.legend(fontsize="small", **(beside if len(panel.figure.axes) == 1 else {}))


def spans_decades(panel: Axes) -> bool:
    """Whether a logarithmic axis would help, and hide nothing but zeros."""
    values = np.concatenate([np.asarray(line.get_ydata(), dtype=float) for line in panel.lines])
    values = values[np.isfinite(values) & (values != 0)]
    return bool(values.size > 0 and values.min() > 0 and values.max() > 10 * values.min())
