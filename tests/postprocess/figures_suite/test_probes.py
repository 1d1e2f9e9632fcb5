import numpy as np
import pytest

from support import evaluate, solve

PROBES = ("--set", 'Output={Probes: {"_a$^&b$": [1], middle: [pi/2]}, Probe Intervals: 4}')


def test_probes_and_their_errors_against_time(draw, tmp_path):
    run = solve("rod", tmp_path / "run", *PROBES)
    solution, error = draw("probes", run)["probes"].axes
    times = np.linspace(0, 1, 5)
    values = np.transpose([evaluate(run, time, [1, np.pi / 2]) for time in times])
    for x, u, line, error_line in zip(
        (1, np.pi / 2), values, solution.lines, error.lines, strict=True
    ):
        assert line.get_xdata() == pytest.approx(times)
        assert line.get_ydata() == pytest.approx(u)
        assert error_line.get_ydata() == pytest.approx(u - np.exp(-times) * np.sin(x), abs=1e-12)
    labels = [text.get_text().strip("\N{ZERO WIDTH SPACE}") for text in solution.get_legend().texts]
    assert labels == [r"_a\$^&b\$", "middle"]


def test_probes_without_an_exact_solution(draw, tmp_path):
    run = solve("rod", tmp_path / "run", *PROBES, "--set", "Problem/Exact Solution=null")
    (panel,) = draw("probes", run)["probes"].axes
    assert [line.get_ydata()[-1] for line in panel.lines] == pytest.approx(
        evaluate(run, 1, [1, np.pi / 2])
    )
