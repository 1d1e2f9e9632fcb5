import re
import runpy
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import expm

HERE = Path(__file__).resolve().parents[1]


def test_the_fit_finds_the_values_behind_its_readings(capsys):
    runpy.run_path(str(HERE / "examples/fit_cooling.py"), run_name="__main__")
    found = re.findall(r"([\d.]+) \+- ([\d.]+)", capsys.readouterr().out)
    for (value, error), true in zip(found, (42, 850), strict=True):
        assert abs(float(value) - true) < 3 * float(error) < 0.02 * true


def test_the_chain_agrees_with_its_gaussian_law(capsys):
    example = runpy.run_path(str(HERE / "examples/chain_observable.py"), run_name="__main__")
    lines = capsys.readouterr().out.splitlines()
    assert lines[0].startswith("done")
    differences = np.diff(np.eye(10), axis=0)
    stiffness = np.eye(10) + differences.T @ differences
    decay = expm(-example["FINAL_TIME"] * stiffness)
    spread = np.sqrt(np.linalg.solve(stiffness, np.eye(10) - decay @ decay)[:2, :2].sum())
    nodes, weights = np.polynomial.hermite_e.hermegauss(80)
    for line, start in zip(lines[1:], example["STARTS"].values(), strict=True):
        exact = np.average(np.tanh((decay @ start)[:2].sum() + spread * nodes), weights=weights)
        assert float(line.split(": ")[1]) == pytest.approx(exact, abs=1e-3)
    assert Path("chain.png").read_bytes().startswith(b"\x89PNG")


def test_the_manual_s_wall_follows_the_air():
    names = {}
    exec(re.search(r"```python\n(.*?)```", (HERE / "python.md").read_text(), re.S)[1], names)
    assert names["result"].status == "done"
    assert 12 < np.argmax(names["middle"]) < 20


def test_the_readme_s_call_solves_the_readme_s_deck(capsys):
    readme = (HERE / "README.md").read_text()
    Path("plate.yaml").write_text(re.search(r"```yaml\n(.*?)```", readme, re.S)[1])
    names = {}
    exec(re.search(r"```python\n(.*?)```", readme, re.S)[1], names)
    assert capsys.readouterr().out.startswith("done")
    assert names["u"] == pytest.approx([np.exp(-0.02 * np.pi**2), 0], abs=1e-4)
