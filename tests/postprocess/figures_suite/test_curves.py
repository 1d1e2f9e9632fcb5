import numpy as np
import pytest

from support import column, history, solve, summary


def curves(panel):
    return {line.get_label().lstrip("\N{ZERO WIDTH SPACE}"): line for line in panel.lines}


def test_functional_is_the_sum_of_its_four_terms(draw, minimax):
    total, terms = draw("functional", minimax, "--step", 2)["functional-step2"].axes
    rows = history(minimax, 2)
    assert list(total.lines[0].get_xdata()) == [1, 2, 3, 4]
    assert list(total.lines[0].get_ydata()) == column(rows, "functional")
    assert list(curves(terms)) == ["gradient", "dual", "inner product", "penalty"]
    for label, line in curves(terms).items():
        assert list(line.get_ydata()) == column(rows, label.replace(" ", "_"))
    drawn_sum = sum(line.get_ydata() for line in terms.lines)
    assert drawn_sum == pytest.approx(column(rows, "functional"), rel=1e-5)


def test_a_negative_term_is_not_lost_on_a_logarithmic_axis(draw, minimax):
    terms = draw("functional", minimax)["functional-step3"].axes[1]
    lowest = min(column(history(minimax, 3), "inner_product"))
    assert terms.get_ylim()[0] < lowest < 0


def test_majorant_has_its_own_terms(draw, ball):
    (figure,) = draw("functional", ball).values()
    assert list(curves(figure.axes[1])) == ["jump", "residual", "gap = 0", "boundary = 0"]


def test_mse_within_a_step_and_across_steps(draw, minimax):
    within, across = draw("mse", minimax, "--step", 1)["mse-step1"].axes
    assert list(within.lines[0].get_ydata()) == column(history(minimax, 1), "mse")
    line, *starts = across.lines
    mse = column(history(minimax, 1, 2, 3), "mse")
    assert list(line.get_ydata()) == mse
    assert list(line.get_xdata()) == list(range(1, 13))
    assert [start.get_xdata()[0] for start in starts] == [1, 5, 9]
    assert max(mse) < across.get_ylim()[1] < 1.5 * max(mse)


def test_error_bound_and_tolerance_against_time(draw, rod):
    drawn = curves(draw("error", rod)["error"].axes[0])
    outputs = summary(rod)["outputs"]
    assert list(drawn["RMS error"].get_xdata()) == [0, 0.5, 1]
    assert list(drawn["RMS error"].get_ydata()) == list(np.sqrt(column(outputs, "mse")))
    assert list(drawn["largest error"].get_ydata()) == column(outputs, "max_error")
    assert list(drawn["bound on the RMS error"].get_ydata()) == column(outputs, "error_bound")
    assert drawn["tolerance"].get_ydata()[0] == 0.01 * summary(rod)["scale"]


def test_only_the_errors_that_exist_are_drawn(draw, ball, minimax):
    for run, labels in (
        (ball, ["bound on the RMS error", "tolerance"]),
        (minimax, ["RMS error", "largest error"]),
    ):
        assert list(curves(draw("error", run)["error"].axes[0])) == labels


def test_two_runs_compared_in_the_last_step_that_both_have(draw, minimax, tmp_path):
    short = solve("minimax", tmp_path / "short", "--set", "Solver/Time Steps=2")
    made = draw("compare", minimax, short)
    for panel, key in zip(made["compare-step2"].axes, ("functional", "mse"), strict=True):
        for line, run in zip(panel.lines, (minimax, short), strict=True):
            assert line.get_label().startswith(run.name)
            assert list(line.get_ydata()) == column(history(run, 2), key)
    error = curves(made["compare-error"].axes[0])["short: error"]
    assert list(error.get_ydata()) == list(np.sqrt(column(summary(short)["outputs"], "mse")))
    draw("compare", minimax, short, "--step", 3, status=2)


def test_legend_keeps_a_name_with_underscore_and_dollars(draw, ball, minimax):
    panel = draw("compare", ball, minimax)["compare-error"].axes[0]
    labels = [text.get_text().strip("\N{ZERO WIDTH SPACE}") for text in panel.get_legend().texts]
    assert labels == [r"_a\$^&{b\$: bound", "minimax: error"]


@pytest.mark.parametrize("absolute", [1e-3, 1e3])
def test_the_stricter_of_both_tolerances_is_drawn(draw, tmp_path, absolute):
    run = solve("rod", tmp_path / "rod", "--set", f"Solver/Absolute Tolerance={absolute}")
    drawn = curves(draw("error", run)["error"].axes[0])
    assert drawn["tolerance"].get_ydata()[0] == min(absolute, 0.01 * summary(run)["scale"])
