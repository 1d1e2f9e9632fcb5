import numpy as np
import pytest

from support import ODD_SLICE, evaluate, solve


def mesh(panel):
    """The centres and the values of the coloured cells."""
    corners = panel.collections[0].get_coordinates()
    centres = (corners[:-1, :-1] + corners[1:, 1:]).reshape(-1, 2) / 2
    return *np.asarray(centres).T, panel.collections[0].get_array().ravel()


def assert_shows_solution_in_ball(folder, time, values, *coordinates):
    points = np.column_stack(np.broadcast_arrays(*coordinates))
    radius = np.linalg.norm(points, axis=1)
    inside, outside = radius < 1 - 1e-9, radius > 1 + 1e-9
    assert inside.any() and outside.any()
    assert np.ma.getmaskarray(values)[outside].all()
    assert values.filled(np.nan)[inside] == pytest.approx(evaluate(folder, time, points[inside]))


def test_line_has_a_curve_for_each_time(draw, ball):
    solution, residual, _ = draw("slices", ball, "--slice", ODD_SLICE)[f"slice-{ODD_SLICE}"].axes
    for line, time in zip(solution.lines, (0, 0.05, 0.1), strict=True):
        values = np.ma.masked_invalid(line.get_ydata())
        assert_shows_solution_in_ball(ball, time, values, 0.3, line.get_xdata(), 0.3)
    assert solution.get_xlabel() == "$x_{2}$"
    assert residual.get_ylabel() == "residual (no exact solution)"


def test_plane_follows_the_order_of_its_axes(draw, ball):
    panel = draw("slices", ball, "--slice", "plane", "--time", 0.05)["slice-plane-t0.05"].axes[0]
    z, x, values = mesh(panel)
    assert_shows_solution_in_ball(ball, 0.05, values, x, 0.2, z)
    assert (panel.get_xlabel(), panel.get_ylabel()) == ("$x_{3}$", "$x_{1}$")


def test_box_is_cut_through_its_point(draw, ball):
    panels = draw("slices", ball, "--slice", "box")["slice-box"].axes[:3]
    for panel, axis, position in zip(panels, (2, 1, 0), (0, 0.5, 0.25), strict=True):
        *coordinates, values = mesh(panel)
        coordinates.insert(axis, position)
        assert_shows_solution_in_ball(ball, 0.1, values, *coordinates)
    assert len({panel.collections[0].get_clim() for panel in panels}) == 1


def test_error_is_drawn_with_zero_in_the_middle(draw, minimax):
    solution, error = draw("slices", minimax)["slice-plane"].axes[:2]
    x, y, u = mesh(solution)
    expected = u.filled() - np.exp(-0.15) * np.sin(x) * np.sin(2 * y)
    assert mesh(error)[2].filled() == pytest.approx(expected, abs=1e-9)
    largest = np.abs(expected).max()
    assert error.collections[0].get_clim() == pytest.approx((-largest, largest))


def test_minimax_without_exact_solution_shows_the_dual_network(draw, tmp_path):
    run = solve("minimax", tmp_path / "run", "--set", "Problem/Exact Solution=null")
    figure = draw("slices", run, "--time", 0)["slice-plane-t0"]
    assert figure.axes[-1].get_xlabel() == "dual network (no exact solution)"
    assert figure.axes[1].collections[0].get_clim() == (-1, 1)  # it is 0 at time 0
