"""One field of a slice in a ParaView view: a chart, a plane, or three planes in a box."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

from paraview import simple

from .fields import colour_range

BLACK = (0.0, 0.0, 0.0)
WHITE = (1.0, 1.0, 1.0)


@dataclass(frozen=True)
class Grid:
    axes: list[int]  # counted from 1
    through: list[float]
    lower: list[float]  # along ParaView's X, Y and Z
    upper: list[float]

    @property
    def sides(self) -> list[float]:
        return [self.upper[k] - self.lower[k] for k in range(len(self.axes))]


@dataclass(frozen=True)
class Panel:
    field: str
    title: str
    caption: str  # a format: braces are doubled
    extremes: tuple[float, float]
    size: tuple[int, int]

    @property
    def limits(self) -> tuple[float, float]:
        return colour_range(self.field, *self.extremes)

    @property
    def font_size(self) -> int:
        return max(round(min(self.size) / 32), 11)


def chart_view(reader: Any, grid: Grid, panel: Panel) -> Any:
    line = simple.Calculator(Input=reader, ResultArrayName="position", Function="coordsX")
    view = simple.CreateView("XYChartView", ViewSize=panel.size, ShowLegend=0)
    shown = simple.Show(line, view, "XYChartRepresentation")
    shown.UseIndexForXAxis = 0
    shown.XArrayName = "position"
    shown.SeriesVisibility = [panel.field]
    shown.SeriesColor = [panel.field, "0.12", "0.35", "0.7"]
    view.ChartTitle = ", ".join(filter(None, (panel.caption, "t = {time:g}")))
    view.BottomAxisTitle, view.LeftAxisTitle = f"x{grid.axes[0]}", panel.title
    low, high = panel.extremes
    margin = 0.05 * (high - low or abs(high) or 1.0)
    for side, ends in (
        ("Left", (low - margin, high + margin)),
        ("Bottom", (grid.lower[0], grid.upper[0])),
    ):
        setattr(view, f"{side}AxisUseCustomRange", 1)
        setattr(view, f"{side}AxisRangeMinimum", ends[0])
        setattr(view, f"{side}AxisRangeMaximum", ends[1])
        setattr(view, f"{side}AxisTitleBold", 0)
        setattr(view, f"{side}AxisTitleFontSize", panel.font_size - 1)
        setattr(view, f"{side}AxisLabelFontSize", panel.font_size - 4)
    view.ChartTitleFontSize = panel.font_size
    return view


def map_view(reader: Any, grid: Grid, panel: Panel) -> Any:
    view = simple.CreateView("RenderView", ViewSize=panel.size, OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground = 0
    view.Background = WHITE
    is_box = len(grid.axes) == 3
    sources = [cut(reader, grid, k) for k in range(3)] if is_box else [reader]
    for source in sources:
        # The default for a grid, Slice, would paint its hidden points.
        shown = simple.Show(source, view, "GeometryRepresentation", Representation="Surface")
        shown.ColorArrayName = ["POINTS", panel.field]
        shown.LookupTable = colour_map(panel)
        shown.Scale = stretch(grid)
        # Shading falsifies the colours, so there is only enough to tell three planes apart.
        shown.Ambient, shown.Diffuse = (0.65, 0.45) if is_box else (1.0, 0.0)
    add_colour_bar(view, panel)
    add_axes(view, grid, panel)
    add_title(view, reader, panel)
    aim_camera(view, grid, panel)
    return view


def stretch(grid: Grid) -> list[float]:
    """Factors that keep the shape, unless a side would shrink to a sliver."""
    factors = [max(max(grid.sides) / (4 * side), 1.0) for side in grid.sides]
    return (factors + [1.0])[:3]


def cut(reader: Any, grid: Grid, normal: int) -> Any:
    """The plane through the slice's point; a hair inside, as a cut along a face can be empty."""
    hair = 1e-5 * grid.sides[normal]
    wanted = grid.through[grid.axes[normal] - 1]
    origin = list(grid.lower)
    origin[normal] = min(max(wanted, grid.lower[normal] + hair), grid.upper[normal] - hair)
    plane = simple.Slice(Input=reader)
    plane.SliceType.Origin = origin
    plane.SliceType.Normal = [float(k == normal) for k in range(3)]
    # A cut forgets which points are hidden, but their NaN passes no threshold.
    return simple.Threshold(
        Input=plane, Scalars=["POINTS", "u"], LowerThreshold=-1e300, UpperThreshold=1e300
    )


def colour_map(panel: Panel) -> Any:
    low, high = panel.limits
    colours = simple.GetColorTransferFunction(panel.field)
    colours.ApplyPreset("Cool to Warm" if low == -high else "Viridis (matplotlib)", True)
    colours.AutomaticRescaleRangeMode = "Never"
    colours.RescaleTransferFunction(low, high)
    return colours


def add_colour_bar(view: Any, panel: Panel) -> None:
    bar = simple.GetScalarBar(simple.GetColorTransferFunction(panel.field), view)
    bar.Title, bar.ComponentTitle = "", ""
    bar.AutoOrient, bar.Orientation = 0, "Horizontal"
    bar.WindowLocation, bar.Position, bar.ScalarBarLength = "Any Location", [0.2, 0.02], 0.6
    bar.ScalarBarThickness = bar.LabelFontSize = panel.font_size - 2
    bar.LabelColor = BLACK
    low, high = panel.limits
    digits = 3 + max(math.floor(math.log10(max(-low, high) / (high - low))), 0)
    bar.AutomaticLabelFormat = 0
    bar.LabelFormat = bar.RangeLabelFormat = f"%.{digits}g"
    bar.UseCustomLabels, bar.CustomLabels = 1, [(low + high) / 2]
    bar.Visibility = 1


def add_axes(view: Any, grid: Grid, panel: Panel) -> None:
    axes = view.AxesGrid
    axes.Visibility, axes.GridColor, axes.DataScale = 1, BLACK, stretch(grid)
    if len(grid.axes) == 2:
        axes.AxesToLabel = 0b11  # the left and the bottom
    axes.UseCustomBounds = 1
    axes.CustomBounds = [
        x[k] * stretch(grid)[k] for k in range(3) for x in (grid.lower, grid.upper)
    ]
    for k, axis in enumerate(grid.axes):
        name = "XYZ"[k]
        setattr(axes, f"{name}Title", f"  x{axis}  ")
        setattr(axes, f"{name}AxisUseCustomLabels", 1)
        setattr(axes, f"{name}AxisLabels", ticks(grid, k))
        for part in ("Title", "Label"):
            setattr(axes, f"{name}{part}Color", BLACK)
            setattr(axes, f"{name}{part}FontSize", panel.font_size - 2)


def ticks(grid: Grid, k: int) -> list[float]:
    """A few round numbers; ParaView's own choice crowds a short side."""
    longest = (0.34 if len(grid.axes) == 3 else 0.51) * grid.sides[k]
    unit = 10.0 ** math.floor(math.log10(longest))
    step = unit * max(n for n in (1, 2, 5) if n == 1 or n * unit <= longest)
    # At the corners of a box the labels of two axes would collide.
    inset = (0.05 if len(grid.axes) == 3 else -1e-9) * grid.sides[k]
    first, last = (grid.lower[k] + inset) / step, (grid.upper[k] - inset) / step
    return [n * step for n in range(math.ceil(first), math.floor(last) + 1)]


def add_title(view: Any, reader: Any, panel: Panel) -> None:
    title = simple.AnnotateTimeFilter(
        Input=reader, Format=f"{panel.title}, t = {{time:g}}\n{panel.caption}"
    )
    shown = simple.Show(title, view, "TextSourceRepresentation")
    shown.WindowLocation, shown.Justification = "Upper Center", "Center"
    shown.Color, shown.FontSize = BLACK, panel.font_size


def aim_camera(view: Any, grid: Grid, panel: Panel) -> None:
    factors = stretch(grid)
    sides = [factors[k] * (grid.upper[k] - grid.lower[k]) for k in range(3)]
    centre = [factors[k] * grid.lower[k] + sides[k] / 2 for k in range(3)]
    diagonal = math.hypot(*sides)
    if len(grid.axes) == 2:
        view.InteractionMode = "2D"
        direction, up = (0.0, 0.0, 1.0), (0, 1, 0)
        width, height = sides[0], sides[1]
    else:
        # From the side that has the larger part of the box in front of each plane.
        point = [grid.through[axis - 1] for axis in grid.axes]
        signs = [-1 if point[k] > grid.lower[k] + 0.7 * grid.sides[k] else 1 for k in range(3)]
        direction, up = (0.52 * signs[0], 0.72 * signs[1], 0.46 * signs[2]), (0, 0, 1)
        width = height = 0.92 * diagonal
    view.CameraParallelProjection = 1
    # Half the height of the view, with room for the title, the labels and the colour bar.
    view.CameraParallelScale = scale = 0.72 * max(height, width * panel.size[1] / panel.size[0])
    view.CenterOfRotation = centre
    view.CameraFocalPoint = focus = [centre[k] - 0.08 * scale * up[k] for k in range(3)]
    view.CameraPosition = [focus[k] + 3 * diagonal * direction[k] for k in range(3)]
    view.CameraViewUp = up
