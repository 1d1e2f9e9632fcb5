import shutil
import subprocess
import sys

import pytest

from support import POSTPROCESS, PROGRAM, coloured_share, column, csv_rows, ekeland, pixels


@pytest.mark.parametrize(
    ("options", "name"),
    [
        ("", "primal-step1-frozen-p"),
        ("--frozen dual --step 2", "primal-step2-frozen-dual"),
        ("--network dual --from -0.5 --to 2 --count 7", "dual-step1"),
    ],
)
def test_each_weight_has_a_panel_with_the_loss_of_the_program(draw, minimax, options, name):
    figure = draw("landscape", minimax, "--program", PROGRAM, *options.split())[f"landscape-{name}"]
    rows = csv_rows(ekeland("landscape", minimax, *options.split()))
    weights = list(dict.fromkeys(row["weight"] for row in rows))
    assert len(weights) == 3
    for panel, weight in zip(figure.axes, weights, strict=True):
        own = [row for row in rows if row["weight"] == weight]
        loss, trained = panel.lines
        assert list(loss.get_xdata()) == column(own, "value")
        assert list(loss.get_ydata()) == column(own, "loss")
        assert trained.get_xdata()[0] == float(own[0]["trained"])


def test_named_weights(draw, minimax):
    weights = [f"--weight={name}" for name in ("W3[4,6]", "b1[8]", "W1[2,1]", "b5[1]")]
    (figure,) = draw("landscape", minimax, "--program", PROGRAM, *weights).values()
    labels = ["$W^{3}_{4,6}$", "$b^{1}_{8}$", "$W^{1}_{2,1}$", "$b^{5}_{1}$"]
    assert [panel.get_xlabel() for panel in figure.axes] == labels


def test_refusal_of_the_program_is_passed_on(draw, minimax, capsys):
    draw("landscape", minimax, "--program", PROGRAM, "--weight", "b1[99]", status=2)
    assert "b1[99]" in capsys.readouterr().err


def test_folder_alone_draws_all_three(draw, minimax):
    made = draw(minimax, "--program", PROGRAM)
    assert sum(name.startswith("landscape") for name in made) == 3


def test_installed_script_finds_the_program_installed_with_it(minimax, tmp_path):
    installed = shutil.copytree(POSTPROCESS, tmp_path / "share/ekeland/postprocess")
    command = [sys.executable, installed / "figures.py", "landscape", minimax, "--output", tmp_path]
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/ekeland").symlink_to(PROGRAM)
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert coloured_share(pixels(tmp_path / "landscape-primal-step1-frozen-p.png")) > 0.002
