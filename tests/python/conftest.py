"""These tests need the installed wheel; `scripts/wheel --test` runs them."""

import subprocess
import sys
import textwrap

import pytest


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def rod():
    """Its solution is exp(-pi^2 t) sin(pi x)."""
    return {
        "Problem": {
            "Dimension": 1,
            "Domain": {"Lower": 0, "Upper": 1},
            "Initial Condition": "sin(pi*x)",
            "Final Time": 0.1,
        },
        "Solver": {"Tolerance": 1e-5},
    }


@pytest.fixture
def endless(rod):
    """It reports all the time, and would take weeks."""
    solver = {"Method": "Minimax", "Interior Points": 200, "Initial Fit": {"Epochs": 10**9}}
    return {**rod, "Solver": solver}


@pytest.fixture
def script(rod, endless):
    """Runs code in a new interpreter, which knows the two decks and must end well."""

    def run(code):
        start = f"import ekeland\nrod = {rod}\nendless = {endless}\n"
        done = subprocess.run(
            [sys.executable, "-c", start + textwrap.dedent(code)],
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert done.returncode == 0, done.stderr
        return done

    return run
