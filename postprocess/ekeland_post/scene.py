"""Two ParaView views of one slice, and the files that can be made of them."""

from __future__ import annotations

import tempfile
from pathlib import Path
from typing import Any

from paraview import simple

from .errors import Failure, InputError, reading
from .fields import TITLES, companion, literal, placement
from .run import Run, Series
from .views import Grid, Panel, chart_view, map_view

FRAMES_PER_SECOND = 4


class Scene:
    """The ranges of colours and axes cover `times`, so they stand still in an animation."""

    def __init__(self, run: Run, series: Series, times: list[float], size: tuple[int, int]):
        for time in times:
            require_whole(series.files[time])
        self.size = size
        self.reader = simple.PVDReader(FileName=str(series.path_to_view.resolve()))
        self.reader.UpdatePipeline(times[0])
        self.fields = ("u", companion(self.reader.PointData.keys()))
        grid = read_grid(self.reader)
        ranges = self.ranges(times)
        captions = (run.title, placement(grid.axes, grid.through))

        self.layout = simple.CreateLayout("Side by side")
        self.layout.SplitHorizontal(0, 0.5)
        self.views = []
        for index, field in enumerate(self.fields):
            panel = Panel(
                field=field,
                title=TITLES[field],
                caption=literal(captions[index]).replace("{", "{{").replace("}", "}}"),
                extremes=ranges[field],
                size=(size[0] // 2, size[1]),
            )
            view = (chart_view if len(grid.axes) == 1 else map_view)(self.reader, grid, panel)
            simple.AssignViewToLayout(view, self.layout, index + 1)
            self.views.append(view)
        self.layout.SetSize(*size)
        self.clock = simple.GetAnimationScene()
        self.clock.UpdateAnimationUsingDataTimeSteps()

    def ranges(self, times: list[float]) -> dict[str, tuple[float, float]]:
        ends: dict[str, list[float]] = {field: [] for field in self.fields}
        for time in times:
            self.reader.UpdatePipeline(time)
            for field in self.fields:
                low, high = self.reader.PointData[field].GetRange()
                ends[field] += [low, high] if low <= high else []
        if not ends["u"]:
            raise InputError("no grid point of the slice has a value; raise its Resolution")
        return {field: (min(x, default=0), max(x, default=0)) for field, x in ends.items()}

    def save(self, path: Path, time: float) -> Path:
        self.clock.AnimationTime = time
        # ParaView only logs a failure to write, which an older file of that name would hide.
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            partial = Path(folder) / f"scene{path.suffix}"
            options: dict[str, Any] = {"ImageResolution": self.size, "SeparatorWidth": 0}
            if path.suffix == ".pvsm":
                simple.SaveState(str(partial))
            elif path.suffix == ".png":
                simple.SaveScreenshot(str(partial), self.layout, CompressionLevel="9", **options)
            else:
                simple.SaveAnimation(
                    str(partial), self.layout, FrameRate=FRAMES_PER_SECOND, **options
                )
            if not partial.is_file() or partial.stat().st_size == 0:
                raise Failure(f"ParaView could not write {path}; its messages above say why")
            partial.replace(path)
        return path


def require_whole(frame: Path) -> None:
    """ParaView would show an empty view, or the frame before."""
    with reading(frame):
        if not frame.read_bytes().rstrip().endswith(b"</VTKFile>"):
            raise ValueError("its end is missing")


def read_grid(reader: Any) -> Grid:
    def values(name: str) -> list[float]:
        array = data.GetArray(name)
        return [array.GetValue(index) for index in range(array.GetNumberOfValues())]

    data = simple.servermanager.Fetch(reader).GetFieldData()
    bounds = reader.GetDataInformation().GetBounds()
    axes = [int(axis) for axis in values("axes")]
    return Grid(axes, values("through"), list(bounds[0::2]), list(bounds[1::2]))
