"""What can go wrong, and the exit status for it. The statuses are those of the program."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class InputError(Exception):
    """A fault in the command line or in the files of a run."""


class Unavailable(InputError):
    """The run is sound, but lacks the data for this figure."""


class Failure(Exception):
    """Valid input that could not be turned into a figure."""


def say(message: str) -> None:
    print(message, file=sys.stderr)


def report(error: Exception) -> int:
    """Prints the error and returns its exit status."""
    say(f"error: {error}")
    return 2 if isinstance(error, InputError) else 1


@contextmanager
def reading(path: Path | str) -> Iterator[None]:
    """Blames `path` for whatever its parser stumbles over."""
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, LookupError, TypeError, SyntaxError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{path} is damaged ({cause}); restore it or repeat the run") from error
