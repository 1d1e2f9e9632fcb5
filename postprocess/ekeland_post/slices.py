"""The solution beside its error on slices of one, two and three axes."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure

from .drawing import TIME, curve, finish, new_figure
from .errors import Unavailable
from .fields import TITLES, colour_range, companion, placement
from .frames import Frame, read_frame
from .run import Run


def slice_figure(run: Run, name: str | None, wanted_time: float | None = None) -> dict[str, Figure]:
    series = run.series(name)
    time = series.output_time(wanted_time)
    frame = read_frame(series.files[time])
    if np.isnan(frame.fields["u"]).all():
        raise Unavailable("no grid point of the slice has a value; raise its Resolution")
    title = ", ".join(filter(None, (run.title, series.name, placement(frame.axes, frame.through))))
    if len(frame.axes) == 1 and wanted_time is None:
        figure = line_figure(title, {t: read_frame(file) for t, file in series.files.items()})
    elif len(frame.axes) == 1:
        figure = line_figure(f"{title}, t = {time:g}", {time: frame})
    else:
        figure = map_figure(f"{title}, t = {time:g}", frame)
    return {f"slice-{series.name}" + ("" if wanted_time is None else f"-t{time:g}"): figure}


def line_figure(title: str, frames: dict[float, Frame]) -> Figure:
    figure, panels = new_figure(title, 2)
    first = next(iter(frames.values()))
    colours = ScalarMappable(Normalize(min(frames), max(frames)), "viridis")
    for panel, field in zip(panels, ("u", companion(first.fields)), strict=True):
        for time, frame in frames.items():
            curve(panel, frame.coordinates[0], frame.fields[field], color=colours.to_rgba(time))
        finish(panel, f"$x_{{{first.axes[0]}}}$", TITLES[field])
    if len(frames) > 1:
        figure.colorbar(colours, ax=panels, label=TIME)
    return figure


def map_figure(title: str, frame: Frame) -> Figure:
    """A plane as it is, and a box as the three planes that meet in its point `through`."""
    fields = ("u", companion(frame.fields))
    if len(frame.axes) == 2:
        figure, panels = new_figure(title, 2)
        for panel, field in zip(panels, fields, strict=True):
            draw_maps([panel], [frame], field)
        return figure
    figure, panels = new_figure(title, 3, rows=2)
    planes = [frame.cut(position) for position in (2, 1, 0)]
    for row, field in zip((panels[:3], panels[3:]), fields, strict=True):
        draw_maps(row, planes, field)
        for panel, plane, axis in zip(row, planes, reversed(frame.axes), strict=True):
            panel.set_title(f"$x_{{{axis}}}$ = {plane.through[axis - 1]:.3g}")
    figure.set_figwidth(12)
    return figure


def draw_maps(panels: list[Axes], planes: list[Frame], field: str) -> None:
    """The planes share one colour bar."""
    values = np.concatenate([plane.fields[field].ravel() for plane in planes])
    values = values[np.isfinite(values)]
    low, high = colour_range(field, *((values.min(), values.max()) if values.size else (0, 0)))
    # The middle of coolwarm is grey, so zero differs from the white outside the domain.
    colours = {"vmin": low, "vmax": high, "cmap": "coolwarm" if low == -high else "viridis"}
    for panel, plane in zip(panels, planes, strict=True):
        x, y = plane.coordinates
        mesh = panel.pcolormesh(
            x, y, plane.fields[field].T, shading="nearest", rasterized=True, **colours
        )
        panel.set(xlabel=f"$x_{{{plane.axes[0]}}}$", ylabel=f"$x_{{{plane.axes[1]}}}$")
        panel.set(xlim=(x[0], x[-1]), ylim=(y[0], y[-1]))
        # To scale, unless that would leave a sliver.
        if 0.25 <= (x[-1] - x[0]) / (y[-1] - y[0]) <= 4:
            panel.set_aspect("equal")
    is_wide = len(panels) == 1 and x[-1] - x[0] > 1.5 * (y[-1] - y[0])
    side = "bottom" if is_wide else "right"
    bar = panels[0].figure.colorbar(mesh, ax=panels, label=TITLES[field], location=side)
    bar.ax.ticklabel_format(scilimits=(-3, 4))
    bar.ax.yaxis.set_offset_position("left")
