"""Turns Python's values into the text of a deck. JSON is YAML."""

import json
import math
import os
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

# Far beyond that of any deck; a dict that contains itself ends here.
DEEPEST_NESTING = 32
# The reader would turn these into quotes and backslashes before it looks for strings.
LOOKALIKES = re.compile("[\u00ab\u00bb\u2018-\u201f\u2032\u2033\uff02\uff3c]")

KeyPath = tuple[str, ...]


def _refusal(path: KeyPath, cause: str) -> ValueError:
    return ValueError(f"{'/'.join(path)}: {cause}")


def _is_table(path: KeyPath) -> bool:
    return [word.strip().lower() for word in path[-3:-1]] == ["problem", "tables"]


def _table_rows(rows: Any, path: KeyPath) -> Any:
    if isinstance(rows, str) or (isinstance(rows, list) and all(isinstance(r, str) for r in rows)):
        return rows
    if not isinstance(rows, list) or not all(isinstance(row, list) for row in rows):
        raise _refusal(
            path, "a table has the shape (rows, columns), and the value in the last column"
        )
    if len({len(row) for row in rows}) > 1:
        raise _refusal(path, "the rows of a table must have the same length")
    return [" ".join(map(str, row)) for row in rows]


def _unpacked(array: Any, path: KeyPath) -> Any:
    if np.ma.is_masked(array):  # type: ignore[no-untyped-call]
        raise _refusal(path, "some of the values are masked; remove them or fill them in")
    if np.asarray(array).dtype.kind in "mM":
        raise _refusal(path, "dates and durations have no unit here; give plain numbers")
    return np.asarray(array).tolist()


def _plain(value: Any, path: KeyPath, *, is_override: bool) -> Any:
    if len(path) > DEEPEST_NESTING:
        raise _refusal(path[:3], "this is nested too deeply, or contains itself")
    if _is_table(path) and not isinstance(value, Mapping | None):
        source = "File" if isinstance(value, str | os.PathLike) else "Rows"
        value = {"File": None, "Rows": None, source: value}
    if isinstance(value, Mapping):
        return {
            str(name): _plain(entry, (*path, str(name)), is_override=is_override)
            for name, entry in value.items()
            if is_override or entry is not None
        }
    if hasattr(value, "__array__"):
        value = _unpacked(value, path)
    if isinstance(value, list | tuple | range):
        value = [
            _plain(entry, (*path, str(place)), is_override=is_override)
            for place, entry in enumerate(value)
        ]
    if value is not None and _is_table(path[:-1]) and path[-1].strip().lower() == "rows":
        return _table_rows(value, path)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise _refusal(path, f"this is {value}; give a finite number")
    if isinstance(value, list | str | int | float | None):
        return value
    advice = "; write it as a formula in a string, or as a table" if callable(value) else ""
    raise _refusal(path, f"a deck cannot hold a {type(value).__name__}{advice}")


def _text_of(plain: Any) -> str:
    text = json.dumps(plain, ensure_ascii=False)
    text.encode()  # raises a ValueError for half of a surrogate pair
    return LOOKALIKES.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def deck_text(deck: Mapping[str, Any]) -> str:
    return _text_of(_plain(deck, (), is_override=False))


def settings_of(overrides: object) -> list[str]:
    """As the command's --set takes them."""
    if not isinstance(overrides, Mapping) or not all(isinstance(key, str) for key in overrides):
        raise ValueError('overrides must be a dict such as {"Solver/Tolerance": 1e-4}')
    return [
        f"{key}={_text_of(_plain(value, tuple(key.split('/')), is_override=True))}"
        for key, value in overrides.items()
    ]
