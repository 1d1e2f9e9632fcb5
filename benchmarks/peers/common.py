"""The machine and child programs."""

import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Doubles = NDArray[np.float64]

ROOT = Path(__file__).resolve().parents[2]
CORES = sorted(os.sched_getaffinity(0))
# A copy from before the settings for the peers are added.
OUR_ENVIRONMENT = os.environ | {"OMP_NUM_THREADS": str(len(CORES)), "OMP_PROC_BIND": "true"}


class BenchmarkError(Exception):
    pass


def say(message: str) -> None:
    print(f"==> {message}", file=sys.stderr, flush=True)


def run_ours(program: Path, *arguments: object, statuses: Sequence[int] = (0,)) -> str:
    """Runs one of our programs with a thread on each core, and returns its standard output."""
    if not program.is_file():
        raise BenchmarkError(f"there is no {program}; leave out --no-build and --build")
    command = [str(word) for word in (program, *arguments)]
    result = subprocess.run(command, env=OUR_ENVIRONMENT, capture_output=True, text=True)
    if result.returncode not in statuses:
        raise BenchmarkError(
            f"{' '.join(command)} ended with status {result.returncode}:\n{result.stderr}"
        )
    return result.stdout


def relative_difference(values: Doubles, reference: Doubles) -> float:
    return float(np.linalg.norm(values - reference) / np.linalg.norm(reference))
