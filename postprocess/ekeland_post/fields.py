"""Which field of a slice stands beside the solution, and how both are labelled and coloured."""

from __future__ import annotations

from collections.abc import Container, Sequence

from .errors import InputError

TITLES = {
    "u": "solution",
    "error": "error",
    "residual": "residual (no exact solution)",
    "dual": "dual network (no exact solution)",
}


def companion(fields: Container[str]) -> str:
    """The error, or else the nearest thing to it that the method writes."""
    for name in ("error", "residual", "dual"):
        if name in fields:
            return name
    raise InputError("the slice has no field error, residual or dual; was it written by ekeland?")


def colour_range(field: str, low: float, high: float) -> tuple[float, float]:
    """Symmetric where the sign matters, which calls for a diverging colour map."""
    size = max(abs(low), abs(high))
    # A solution that only overshoots zero a little still counts as having one sign.
    if field == "u" and low < high and min(-low, high) < 0.1 * size:
        # Rounding errors at a cold wall would make an odd label.
        return (0.0 if abs(low) < 1e-9 * size else low, 0.0 if abs(high) < 1e-9 * size else high)
    return (-size, size) if size > 0 else (-1.0, 1.0)


def placement(axes: Sequence[int], through: Sequence[float]) -> str:
    """The coordinates that a slice holds fixed, as many as fit into a title."""
    fixed = [f"x{axis} = {x:.3g}" for axis, x in enumerate(through, 1) if axis not in axes]
    return ", ".join(fixed[:4] + ["..."] * (len(fixed) > 4))


def literal(text: str) -> str:
    """Matplotlib and ParaView both take what stands between two dollar signs for a formula."""
    return text.replace("$", r"\$")
