"""Makes sure that the libraries are there before any module imports them."""

import os
import shutil
import sys
from importlib.util import find_spec
from pathlib import Path

# The checkout, or share/ekeland in an installed tree.
HOME = Path(__file__).resolve().parents[2]


def require_matplotlib() -> None:
    missing = [name for name in ("matplotlib", "numpy", "vtkmodules") if find_spec(name) is None]
    if missing:
        restart_through("run_with_matplotlib")
        sys.exit(
            f"error: {sys.executable} lacks {', '.join(missing)}; `pip install matplotlib vtk`, "
            "or install Debian's python3-matplotlib and python3-vtk9 and use /usr/bin/python3"
        )


def require_paraview() -> None:
    if find_spec("paraview") is None:
        restart_through("run_with_paraview")
        sys.exit(
            f"error: {sys.executable} lacks ParaView; run this script with pvpython or pvbatch"
        )


def restart_through(shell_function: str) -> None:
    """Lets the scripts of a checkout on Debian supply the libraries; returns anywhere else."""
    library = HOME / "scripts" / "lib" / "python.sh"
    if library.is_file() and shutil.which("apt-get") and "EKELAND_PYTHON" not in os.environ:
        script = f'source "$0"; {shell_function} "$@"'
        os.execvp("bash", ["bash", "-euo", "pipefail", "-c", script, str(library), *sys.argv])
