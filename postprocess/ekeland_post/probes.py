"""The solution at fixed points against time, from probes.csv."""

from matplotlib.figure import Figure

from .columns import read_columns
from .drawing import TIME, curve, finish, new_figure
from .errors import Unavailable
from .run import Run

DASHES = ("-", "--", "-.", ":")


def probe_figure(run: Run) -> dict[str, Figure]:
    run.require_outputs()
    path = run.folder / "probes.csv"
    if not path.exists():
        raise Unavailable("there is no probes.csv; the deck's Output/Probes asks for one")
    header, values = read_columns(path)
    time, columns = values[0], dict(zip(header[1:], values[1:], strict=True))
    compared = [name for name in columns if f"{name} exact" in columns]
    # Either every probe has its exact values or none has, whatever the names suggest.
    has_exact = 2 * len(compared) == len(columns)
    figure, panels = new_figure(run.title, 2 if has_exact else 1)
    for index, name in enumerate(compared if has_exact else columns):
        style = {"color": f"C{index % 10}", "linestyle": DASHES[index // 10 % len(DASHES)]}
        curve(panels[0], time, columns[name], label=name, **style)
        if has_exact:
            curve(panels[1], time, columns[name] - columns[f"{name} exact"], **style)
    for panel, label in zip(panels, ("solution", "error"), strict=False):
        finish(panel, TIME, label)
    return {"probes": figure}
