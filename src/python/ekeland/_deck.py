"""Turns Python's values into the text of a deck. JSON is YAML."""

import json
import os
from collections.abc import Mapping
from typing import Any

import numpy as np


def _table_rows(rows: Any, key: str) -> Any:
    try:
        array = np.asarray(rows)
    except ValueError:
        raise ValueError(f"{key}: the rows of a table must have the same length") from None
    if array.dtype.kind == "U":
        return rows
    if array.ndim != 2 or array.dtype.kind not in "iuf":
        raise ValueError(
            f"{key}: a table needs an array of numbers with a row for each entry, "
            f"and the value in the last column; this one has the shape {array.shape}"
        )
    return [" ".join(map(repr, row)) for row in array.tolist()]


def _plain(value: Any, path: tuple[str, ...]) -> Any:
    key = "/".join(path)
    words = [word.strip().lower() for word in path]
    if words[:2] == ["problem", "tables"]:
        if len(words) == 3 and not isinstance(value, Mapping | None):
            value = {"Rows": value}
        elif words[3:] == ["rows"]:
            value = _table_rows(value, key)
    if isinstance(value, Mapping):
        return {
            str(name): _plain(entry, (*path, str(name)))
            for name, entry in value.items()
            if entry is not None
        }
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, list | tuple | range):
        return [_plain(entry, (*path, str(place))) for place, entry in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, str | int | float | None):
        return value
    advice = "; write it as a formula in a string, or as a table" if callable(value) else ""
    raise ValueError(f"{key}: a deck cannot hold a {type(value).__name__}{advice}")


def text_of(value: Any, key: str = "") -> str:
    """The whole deck, or the value of one key."""
    return json.dumps(_plain(value, tuple(key.split("/")) if key else ()), ensure_ascii=False)
