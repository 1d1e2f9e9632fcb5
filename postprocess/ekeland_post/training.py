"""The course of the training, from history.csv."""

import numpy as np
from matplotlib.figure import Figure

from .columns import History, read_history
from .drawing import ITERATION, curve, finish, new_figure
from .errors import Unavailable
from .run import Run

# Those of the paper, so that the figures can be laid side by side.
TERM_COLOURS = {"gradient": "red", "dual": "blue", "inner_product": "magenta", "penalty": "green"}


def step_title(rows: History) -> str:
    return f"step {rows.last_step}, $t$ = {rows.time[-1]:g}"


def functional_figure(run: Run, step: int | None = None) -> dict[str, Figure]:
    rows = read_history(run).of_step(step)
    figure, (total, terms) = new_figure(run.title, 2)
    curve(total, rows.iteration, rows.functional, color="black")
    for name, values in rows.terms.items():
        label = name.replace("_", " ") + ("" if values.any() else " = 0")
        colour = TERM_COLOURS[name] if run.method == "Minimax" else None
        curve(terms, rows.iteration, values, label=label, color=colour)
    for panel, label in ((total, "functional"), (terms, "terms of the functional")):
        panel.set_title(step_title(rows))
        finish(panel, ITERATION, label, allow_log=True)
    return {f"functional-step{rows.last_step}": figure}


def mse_figure(run: Run, step: int | None = None) -> dict[str, Figure]:
    history = read_history(run)
    if np.isnan(history.mse).all():
        raise Unavailable("the deck has no Exact Solution")
    rows = history.of_step(step)
    figure, (within, across) = new_figure(run.title, 2)
    curve(within, rows.iteration, rows.mse)
    within.set_title(step_title(rows))
    finish(within, ITERATION, "mean square error", allow_log=True)

    count = np.arange(1.0, len(history.mse) + 1)
    curve(across, count, history.mse)
    across.set_title("all steps; a line marks each start")
    finish(across, f"{ITERATION}, counted through all steps", "mean square error", allow_log=True)
    across.grid(False, axis="x")
    for start in count[np.diff(history.step, prepend=0) != 0]:
        across.axvline(start, color="gray", linewidth=0.6, zorder=1)
    return {f"mse-step{rows.last_step}": figure}
