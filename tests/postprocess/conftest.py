import shutil

import pytest

from support import ODD_NAME, solve


@pytest.fixture(scope="session")
def minimax(tmp_path_factory):
    return solve("minimax", tmp_path_factory.mktemp("runs") / "minimax")


@pytest.fixture(scope="session")
def ball(tmp_path_factory):
    return solve("ball", tmp_path_factory.mktemp("runs") / ODD_NAME)


@pytest.fixture(scope="session")
def rod(tmp_path_factory):
    return solve("rod", tmp_path_factory.mktemp("runs") / "rod")


@pytest.fixture
def copy(minimax, tmp_path):
    """A run that a test may damage."""
    return shutil.copytree(minimax, tmp_path / "copy", ignore=shutil.ignore_patterns("figures"))
