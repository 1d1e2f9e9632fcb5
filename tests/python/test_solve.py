import json
import subprocess
import sysconfig
from pathlib import Path

import numpy as np
import pytest

import ekeland

INPUTS = Path(__file__).resolve().parents[1] / "inputs"
COMMAND = Path(sysconfig.get_path("scripts")) / "ekeland"


def test_values_and_gradients_are_those_of_the_exact_solution(rod):
    result = ekeland.solve(rod)
    assert (result.status, result.folder, list(Path().iterdir())) == ("done", None, [])
    assert result.scale == pytest.approx(0.5**0.5, rel=1e-2)
    x = np.linspace(0, 1, 20001)
    decay = np.exp(-(np.pi**2) * 0.1)
    error = result.solution(0.1, x[:, None]) - decay * np.sin(np.pi * x)
    assert np.sqrt(np.mean(error**2)) < result.outputs[-1]["error_bound"] < 1e-5
    gradient = result.solution.gradient(0.1, x[:, None])
    assert gradient.shape == (20001, 1)
    assert gradient[:, 0] == pytest.approx(decay * np.pi * np.cos(np.pi * x), abs=1e-3)


def test_any_array_of_points_and_times_will_do(rod):
    rod["Problem"].update({"Dimension": 2, "Initial Condition": "sin(pi*x)*sin(2*pi*y)"})
    u = ekeland.solve(rod).solution
    points = np.random.default_rng(0).random((6, 2))
    values = u(0.01, points)
    wide = np.repeat(points, 2, axis=1)
    wide.flags.writeable = False
    for same in (np.asfortranarray(points), wide[:, ::2], points.tolist(), points.astype(">f8")):
        assert u(0.01, same).tolist() == values.tolist()
    assert u(np.float32(0.01), points.astype(np.float32)) == pytest.approx(values, abs=1e-6)
    assert u(0.01, points[0]) == pytest.approx(values[0])
    assert u([0, 0.01], points.reshape(2, 3, 2))[1].ravel().tolist() == values.tolist()
    assert u(0, np.empty((0, 2))).shape == (0,)
    assert u.gradient([0], [[0, 0.25]]) == pytest.approx(np.array([[[np.pi, 0]]]), abs=1e-2)


def test_a_table_is_an_array(rod):
    rod["Problem"].update({"Steady": True, "Final Time": None, "Source": "heat(x)"})
    table = np.array([[0, 0], [1, 6]])
    Path("heat.txt").write_text("0 0\n1 6\n")
    for given in (table, {"Rows": table}, {"Rows": ["0 0", "1 6"]}, {"File": Path("heat.txt")}):
        rod["Problem"]["Tables"] = {"heat": given}
        assert ekeland.solve(rod).solution(None, 0.5) == pytest.approx(0.375, abs=1e-5)


def test_overrides_remove_keys_and_replace_tables(rod):
    Path("heat.txt").write_text("0 0\n1 6\n")
    rod["Problem"].update({"Steady": True, "Final Time": None, "Tables": {"heat": "heat.txt"}})
    rod["Problem"]["Source"] = "heat(x)"
    for overrides, middle in (
        ({}, 0.375),
        ({"Problem/Tables/heat": np.array([[0, 8], [1, 8]])}, 1),
        ({"Problem": {"Source": None, "Boundary": {"All": {"Value": 2}}}}, 2),
    ):
        u = ekeland.solve(rod, overrides=overrides).solution
        assert u(None, 0.5) == pytest.approx(middle, abs=1e-4)


def test_the_folder_is_that_of_the_command():
    overrides = {"Solver/Tolerance": 0.05, "Output/Probes": {"a": np.array([0.5, 0.5])}}
    result = ekeland.solve(INPUTS / "clamped-heater-2d.yaml", "out", overrides=overrides)
    summary = json.loads(Path("out/summary.json").read_text())
    loaded = ekeland.load("out")
    for key in ("status", "scale", "outputs", "notes"):
        assert getattr(result, key) == getattr(loaded, key) == summary[key]
    Path("p.csv").write_text("0.5,0.5\n")
    table = subprocess.check_output([COMMAND, "eval", "out", "--points", "p.csv"], text=True)
    value = float(table.rsplit(",", 1)[1])
    assert result.solution(None, [0.5, 0.5]) == loaded.solution(0, [0.5, 0.5]) == value
    with pytest.raises(ValueError, match="overwrite=True"):
        ekeland.solve(INPUTS / "example.yaml", "out")
    assert ekeland.load("out").outputs == result.outputs
    assert len(ekeland.solve(INPUTS / "example.yaml", "out", overwrite=True).outputs) > 1


def test_the_command_runs_a_deck_and_has_its_exit_statuses():
    assert subprocess.run([COMMAND, "run", INPUTS / "example.yaml"]).returncode == 0
    assert ekeland.load("output/example").status == "done"
    assert subprocess.run([COMMAND, "run", "missing.yaml"]).returncode == 2
    assert ekeland.__version__ in subprocess.check_output([COMMAND, "--version"], text=True)


def test_a_missed_tolerance_is_a_status_and_an_idle_key_a_warning(rod):
    rod["Solver"] = {"Tolerance": 1e-15, "Iteration Limit": 1, "Penalty": 3}
    with pytest.warns(UserWarning, match="^Solver/Penalty"):
        assert ekeland.solve(rod).status == "tolerance missed"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"Final Tim": 1}, "^Problem/Final Tim: unknown key; did you mean Final Time"),
        ({"Source": "sin(x"}, "^Problem/Source: "),
        ({"Source": np.sin}, "^Problem/Source: .*formula"),
        ({"Conductivity": float("nan")}, "^Problem/Conductivity: .*finite"),
        ({"Final Time": np.timedelta64(1, "ns")}, "^Problem/Final Time: .*durations"),
        ({"Tables": {"f": np.ma.masked_equal([[0, 1], [1, 9]], 9)}}, "^Problem/Tables/f.*masked"),
        ({"Source": "x\u201d, \u201cCapacity\u201d: \u201c2"}, "^Problem/Source: "),
        ({"Conductivity": 1j}, "^Problem/Conductivity: .*complex"),
        ({"Tables": {"f": np.arange(3)}}, "^Problem/Tables/f/Rows: .*shape"),
        ({"Tables": {"f": [[0, 1], [1]]}}, "^Problem/Tables/f/Rows: .*same length"),
        ({"Tables": {"f": np.array([[0, 1], [1, np.nan]])}}, "Problem/Tables/f"),
    ],
)
def test_a_bad_deck_is_a_value_error_that_names_the_key(rod, change, message):
    rod["Problem"].update(change)
    with pytest.raises(ValueError, match=message):
        ekeland.solve(rod, "out")
    assert not Path("out").exists()


def test_other_bad_input_is_a_value_error_too(rod):
    Path("bad.yaml").write_text("Problem:\n  Dimensio: 1\n")
    u = ekeland.solve(INPUTS / "l-plate-2d.yaml", overrides={"Solver/Tolerance": 0.3}).solution
    for call, message in (
        (lambda: ekeland.solve("bad.yaml"), "bad.yaml:2: Problem/Dimensio"),
        (lambda: ekeland.solve("missing.yaml"), "missing.yaml"),
        (lambda: ekeland.solve([rod]), "not a list"),
        (lambda: ekeland.solve(rod, ""), "not the name"),
        (lambda: ekeland.solve(rod, overrides=["Solver/Seed=2"]), "must be a dict"),
        (lambda: ekeland.load("."), "not an output folder"),
        (lambda: u(9, [0, 0]), "the time 9 is outside"),
        (lambda: u(np.nan, [0, 0]), "the time nan is outside"),
        (lambda: u(None, [0, 0]), "not steady"),
        (lambda: u(0, [[0, 0], [0.5, 0.5]]), "point 1 .* in the hole"),
        (lambda: u(0, [0, np.nan]), "not finite"),
        (lambda: u(0, np.zeros((2, 3))), r"shape \(n, 2\)"),
        (lambda: u(0, [1j, 0]), "real numbers"),
    ):
        with pytest.raises(ValueError, match=message):
            call()


def test_figures_come_from_the_folder(rod):
    with pytest.raises(ValueError, match="output="):
        ekeland.figures(ekeland.solve(rod))
    result = ekeland.solve(rod, "out")
    drawn = ekeland.figures(result)
    assert "| " in drawn["table"]["md"]
    assert drawn["error"]._repr_png_().startswith(b"\x89PNG")
    (slices,) = ekeland.figures("out", "slices").values()
    assert max(slices.axes[0].lines[0].get_ydata()) == pytest.approx(1, abs=1e-3)
    for kind, options, message in (("probes", {}, "[Pp]robe"), ("error", {"tim": 1}, "tim")):
        with pytest.raises(ValueError, match=message):
            ekeland.figures(result, kind, **options)
