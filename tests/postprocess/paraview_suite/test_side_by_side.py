"""These run in the process of ParaView, which takes seconds to start, and so share their scenes."""

import re

import numpy as np
import pytest
from paraview import simple
from vtkmodules.vtkCommonCore import vtkLogger

from ekeland_post.render_command import main
from support import ODD_SLICE, coloured_share, evaluate, pixels


@pytest.fixture
def render(capsys, tmp_path_factory):
    log = tmp_path_factory.mktemp("log") / "paraview.log"
    vtkLogger.LogToFile(str(log), vtkLogger.TRUNCATE, vtkLogger.VERBOSITY_WARNING)

    def run(*arguments, status=0):
        if simple.GetSources():
            simple.ResetSession()
        try:
            actual = main([*map(str, arguments), "--size", "640x320"])
        except SystemExit as refusal:
            actual = refusal.code
        messages = capsys.readouterr().err
        assert actual == status, messages
        return messages

    yield run
    vtkLogger.EndLogToFile(str(log))
    assert not re.findall(r".*(?:ERR|WARN)\|.*", log.read_text())


def halves(path):
    """Without the title and the colour bar, which would hide that a view is blank."""
    picture = pixels(path)
    assert picture.shape == (320, 640, 3)
    return np.hsplit(picture[35:265], 2)


def colour_limits(field):
    points = simple.GetColorTransferFunction(field).RGBPoints
    return points[0], points[-4]


def test_animation_keeps_one_colour_range_for_all_times(render, minimax, tmp_path):
    assert "note:" not in render(minimax, "--frames", "--output", tmp_path / "50%.png")
    frames = sorted(tmp_path.iterdir())
    assert [frame.name for frame in frames] == [f"50%.{n:04}.png" for n in range(4)]
    for first, last in zip(halves(frames[0]), halves(frames[-1]), strict=True):
        assert coloured_share(first) > 0.05
        assert (first != last).mean() > 0.01

    x, y = (a.ravel() for a in np.meshgrid(np.linspace(0, np.pi, 13), np.linspace(0, np.pi / 2, 9)))
    errors = [
        evaluate(minimax, t, np.column_stack([x, y])) - np.exp(-t) * np.sin(x) * np.sin(2 * y)
        for t in (0, 0.05, 0.1, 0.15)
    ]
    largest = np.abs(errors).max()
    assert colour_limits("error") == pytest.approx((-largest, largest), rel=1e-5)


def test_plane_of_a_ball_is_a_disc_with_the_residual_beside_it(render, ball):
    assert "no Exact Solution, so the right half shows `residual`" in render(ball, "--slice=plane")
    solution, residual = halves(ball / "figures" / "paraview-plane.png")
    rows, columns = np.nonzero(np.ptp(solution, axis=2) > 40)
    assert len(rows) / (np.ptp(rows) * np.ptp(columns)) == pytest.approx(np.pi / 4, abs=0.06)
    # The hot spot, in yellow, lies at a positive x1, which is up.
    hot_rows, _ = np.nonzero((solution[..., 0] > 200) & (solution[..., 2] < 80))
    assert hot_rows.mean() < rows.mean() - 10
    assert coloured_share(residual) > 0.01


def test_box_of_a_ball_is_cut_open_and_has_no_blank_points(render, ball, tmp_path):
    render(ball, "--slice", "box", "--time", 0.05, "--output", tmp_path / "box.png")
    solution, residual = halves(tmp_path / "box.png")
    assert coloured_share(solution) > 0.03 and coloured_share(residual) > 0.002
    view = simple.GetRenderViews()[0]
    assert view.ViewTime == 0.05
    planes = [it.Input for it in view.Representations if "u" in getattr(it, "ColorArrayName", [])]
    for plane, axis, position in zip(planes, range(3), (0.25, 0.5, 0), strict=True):
        data = simple.servermanager.Fetch(plane)
        points = np.array([data.GetPoint(n) for n in range(data.GetNumberOfPoints())])
        assert points[:, axis] == pytest.approx(position, abs=1e-6)
        assert np.linalg.norm(points, axis=1).max() < 1 + 1e-6


def test_line_as_a_state_that_paraview_opens(render, ball, tmp_path):
    render(ball, "--slice", ODD_SLICE, "--output", tmp_path / "line.pvsm")
    simple.ResetSession()
    simple.LoadState(str(tmp_path / "line.pvsm"))
    views = simple.GetViews()
    assert {view.LeftAxisTitle for view in views} == {"solution", "residual (no exact solution)"}
    picture = tmp_path / "line.png"
    simple.SaveScreenshot(str(picture), simple.GetLayout(views[0]), ImageResolution=[640, 320])
    assert all(coloured_share(half) > 0.002 for half in halves(picture))


def test_movie_has_a_frame_for_each_time(render, rod, tmp_path):
    render(rod, "--output", tmp_path / "rod.avi")
    movie = (tmp_path / "rod.avi").read_bytes()
    header = np.frombuffer(movie, "<u4", count=10, offset=movie.index(b"avih") + 8)
    assert list(header[[4, 8, 9]]) == [3, 640, 320]  # frames, width, height


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--slice nope", "it has plane"),
        ("--time 0.07", "its times are 0, 0.05, 0.1, 0.15"),
        ("--output a.gif", "must end in one of"),
        ("--output a.ogv --time 0", "remove --time"),
        ("--output a.ogv --frames", "must end in .png"),
        ("--size 12", "is not a size"),
    ],
)
def test_bad_arguments(render, minimax, arguments, message):
    assert message in render(minimax, *arguments.split(), status=2)


def test_truncated_frame_is_named(render, copy):
    frame = copy / "plane_0003.vti"
    frame.write_bytes(frame.read_bytes()[:2000])
    assert f"{frame} is damaged" in render(copy, status=2)
