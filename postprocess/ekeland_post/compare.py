"""Several runs in one figure and one table."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from .columns import read_history
from .drawing import ITERATION, TIME, curve, finish, new_figure
from .errors import InputError, Unavailable
from .run import Run
from .tables import HEADINGS, Cell, Table


def with_names(runs: list[Run], labels: list[str] | None) -> list[Run]:
    """Names the runs by their labels, else by as much of their paths as tells them apart."""
    if labels and len(labels) != len(runs):
        raise InputError(f"there are {len(runs)} runs; give --label for each, or for none")
    if not labels and len({run.name for run in runs}) == len(runs):
        return runs
    names = labels or [str(run.folder) for run in runs]
    return [replace(run, name=name) for run, name in zip(runs, names, strict=True)]


def training_comparison(runs: list[Run], step: int | None = None) -> dict[str, Figure]:
    histories = [read_history(run) for run in runs]
    last_shared = min(history.last_step for history in histories)
    step = last_shared if step is None else step
    if step > last_shared:
        raise InputError(f"not every run has a step {step}; choose one from 1 to {last_shared}")
    has_mse = any(np.isfinite(history.mse).any() for history in histories)
    figure, panels = new_figure(f"step {step}", 2 if has_mse else 1)
    for index, (run, history) in enumerate(zip(runs, histories, strict=True)):
        rows = history.of_step(step)
        style = {"label": f"{run.title}, t = {rows.time[-1]:g}", "color": f"C{index}"}
        for panel, values in zip(panels, (rows.functional, rows.mse), strict=False):
            if np.isfinite(values).any():
                curve(panel, rows.iteration, values, **style)
    for panel, label in zip(panels, ("functional", "mean square error"), strict=False):
        finish(panel, ITERATION, label, allow_log=bool(panel.lines))
    return {f"compare-step{step}": figure}


def error_comparison(runs: list[Run]) -> dict[str, Figure]:
    figure, (panel,) = new_figure("RMS error and its bound", 1)
    for index, run in enumerate(runs):
        for key, what, dashes in (("rms_error", "error", "-"), ("error_bound", "bound", "--")):
            if run.has(key):
                style = {"label": f"{run.title}: {what}", "color": f"C{index}", "linestyle": dashes}
                curve(panel, run.outputs["time"], run.outputs[key], **style)
    if not panel.lines:
        raise Unavailable("no run has an error bound or an Exact Solution")
    finish(panel, TIME, "error, in the units of $u$", allow_log=True)
    return {"compare-error": figure}


def comparison_table(runs: list[Run]) -> dict[str, Table]:
    """A column for each run, at its last output time."""
    for run in runs:
        run.require_outputs()
    rows: list[list[Cell]] = [
        ["Run", *(run.title for run in runs)],
        ["Method", *(run.method for run in runs)],
        ["Time", *(f"{run.outputs['time'][-1]:.12g}" for run in runs)],
    ]
    for key, heading in HEADINGS.items():
        if any(run.has(key) for run in runs):
            rows.append([heading, *(run.outputs[key][-1] for run in runs)])
    rows.append(["Wall seconds", *(f"{run.wall_seconds:.2f}" for run in runs)])
    return {"compare": Table(rows)}
