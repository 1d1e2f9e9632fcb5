import json
import shutil
import subprocess
import sys

import pytest

from ekeland_post.commands import main
from support import (
    ODD_SLICE,
    POSTPROCESS,
    PROGRAM,
    coloured_share,
    column,
    history,
    pixels,
    solve,
    summary,
)


def test_folder_alone_draws_what_applies_and_explains_the_rest(ball):
    command = [sys.executable, POSTPROCESS / "figures.py", ball]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    pictures = ["error", "functional-step1", f"slice-{ODD_SLICE}", "slice-box", "slice-plane"]
    names = ["table.md", "table.csv", "table.tex", *(f"{name}.png" for name in pictures)]
    assert result.stdout.splitlines() == [str(ball / "figures" / name) for name in names]
    for name in pictures:
        assert coloured_share(pixels(ball / "figures" / f"{name}.png")) > 0.002, name
    assert "skipped mse: the deck has no Exact Solution" in result.stderr
    assert "skipped landscape: only Minimax" in result.stderr


def test_another_format_and_folder(minimax, tmp_path):
    assert main(["mse", str(minimax), "--format", "pdf", "--output", str(tmp_path / "a/b")]) == 0
    assert (tmp_path / "a/b/mse-step3.pdf").read_bytes().startswith(b"%PDF")


def test_row_that_is_still_being_written_is_left_out(draw, copy):
    complete = column(history(copy, 3), "functional")[:-1]
    (copy / "history.csv").write_bytes((copy / "history.csv").read_bytes()[:-9])
    (copy / "summary.json").write_text(json.dumps({**summary(copy), "status": "running"}))
    figure = draw("functional", copy)["functional-step3"]
    assert list(figure.axes[0].lines[0].get_ydata()) == complete
    assert figure.texts[0].get_text() == "copy (running)"


def test_failed_run_gives_what_it_reached(draw, tmp_path):
    diverge = ("--set", "Solver/Primal/Learning Rate=1e30")
    made = draw(solve("minimax", tmp_path / "run", *diverge, status=1), "--program", PROGRAM)
    assert [row[0] for row in made["table"].rows] == ["Time", "0"]
    assert made["slice-plane"].texts[0].get_text() == "run (failed), plane, t = 0"


def test_stopped_run_gives_what_it_reached(draw, tmp_path):
    endless = ("--set", "Solver/Outer Iterations=1000000", "--set", "Solver/Initial Fit/Epochs=1")
    run = solve("minimax", tmp_path / "run", *endless, "--stop-after", 0.3, status=4)
    made = draw(run, "--program", PROGRAM)
    # How far it got depends on the machine.
    assert ("table" in made) == bool(summary(run)["outputs"])
    assert ("functional-step1" in made) == bool(history(run, 1))
    for name in made.keys() - {"table"}:
        assert made[name].texts[0].get_text().startswith("run (stopped)")


def test_run_that_failed_before_any_output(draw, tmp_path, capsys):
    diverge = ("--set", "Solver/Initial Fit/Learning Rate=1e30")
    run = solve("minimax", tmp_path / "run", *diverge, status=1)
    assert draw(run, "--program", PROGRAM) == {}
    assert "skipped table: run (failed) has not reached an output time" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("RUN/none", "no such folder"),
        ("RUN/..", "it has no summary.json"),
        ("tabel RUN", "invalid choice: 'tabel'"),
        ("mse RUN --step 0", "counted from 1"),
        ("mse RUN --step 4", "choose one from 1 to 3"),
        ("slices RUN --slice nope", "it has plane"),
        ("slices RUN --time 0.07", "its times are 0, 0.05, 0.1, 0.15"),
        ("probes RUN", "Output/Probes"),
        ("compare RUN RUN --label one", "give --label for each"),
        ("table RUN --output RUN/deck.yaml", "a file is in the way"),
        ("--program RUN/deck.yaml RUN", "not an executable file"),
    ],
)
def test_bad_arguments(draw, minimax, capsys, arguments, message):
    assert draw(*(word.replace("RUN", str(minimax)) for word in arguments.split()), status=2) == {}
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("name", ["summary.json", "history.csv", "plane.pvd", "plane_0003.vti"])
def test_damaged_file_is_named_and_spoils_only_its_figures(draw, copy, capsys, name):
    content = (copy / name).read_bytes()
    (copy / name).write_bytes(content[: len(content) // 2] + b",?\n")
    made = draw(copy, "--program", PROGRAM, status=2)
    assert f"error: {copy / name} is damaged" in capsys.readouterr().err
    assert ("table" in made) == (name != "summary.json")


def test_newer_format_is_refused(draw, copy, capsys):
    (copy / "summary.json").write_text(json.dumps({**summary(copy), "format": 99}))
    draw(copy, status=2)
    assert "has format 99" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("script", "remedy"), [("figures.py", "pip install"), ("side_by_side.py", "pvpython")]
)
def test_installed_script_names_the_libraries_it_lacks(minimax, tmp_path, script, remedy):
    installed = shutil.copytree(POSTPROCESS, tmp_path / "share/ekeland/postprocess")
    command = [sys.executable, "-S", "-E", installed / script, minimax]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 1
    assert remedy in result.stderr
