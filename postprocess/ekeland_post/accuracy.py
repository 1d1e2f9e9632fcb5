"""Errors and their bound against time, from summary.json."""

import math

from matplotlib.figure import Figure

from .drawing import TIME, curve, finish, new_figure
from .errors import Unavailable
from .run import Run

CURVES: dict[str, dict[str, object]] = {
    "error_bound": {"label": "bound on the RMS error", "color": "C3"},
    "rms_error": {"label": "RMS error", "color": "C0"},
    "max_error": {"label": "largest error", "color": "C0", "linestyle": ":"},
}


def error_figure(run: Run) -> dict[str, Figure]:
    run.require_outputs()
    known = [key for key in CURVES if run.has(key)]
    if not known:
        raise Unavailable("the run has no error bound, and the deck no Exact Solution")
    figure, (panel,) = new_figure(run.title, 1)
    for key in known:
        curve(panel, run.outputs["time"], run.outputs[key], **CURVES[key])
    allowed = run.allowed_error()
    if math.isfinite(allowed):
        panel.axhline(allowed, color="gray", linestyle="--", label="tolerance")
    finish(panel, TIME, "error, in the units of $u$", allow_log=True)
    return {"error": figure}
