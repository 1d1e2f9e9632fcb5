"""The real program, and readers of its files that owe nothing to the code under test."""

import csv
import io
import json
import os
import subprocess
from pathlib import Path

import numpy as np
from PIL import Image

PROGRAM = os.environ["EKELAND_PROGRAM"]
TESTS = Path(__file__).resolve().parent
POSTPROCESS = TESTS.parents[1] / "postprocess"

# No valid formula, and special in LaTeX, Markdown, XML and format strings.
ODD_NAME = "_a$^&{b$"
ODD_SLICE = "_a$^&b$"


def ekeland(*arguments, status=0):
    command = [PROGRAM, *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == status, result.stderr
    return result.stdout


def solve(deck, folder, *arguments, status=0):
    ekeland("run", TESTS / "decks" / f"{deck}.yaml", "--output", folder, *arguments, status=status)
    return folder


def csv_rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def column(rows, key):
    return [float(row[key]) for row in rows]


def history(folder, *steps):
    rows = csv_rows((folder / "history.csv").read_text())
    return [row for row in rows if int(row["step"]) in steps]


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def evaluate(folder, time, points):
    path = folder.parent / "points.csv"
    np.savetxt(path, points, delimiter=",")
    return column(csv_rows(ekeland("eval", folder, "--time", time, "--points", path)), "u")


def pixels(path):
    with Image.open(path) as image:
        return np.asarray(image.convert("RGB"), dtype=int)


def coloured_share(picture):
    """Text, frames and grids are grey, so only data count."""
    return (np.ptp(picture, axis=2) > 40).mean()
