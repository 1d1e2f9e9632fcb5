"""The computed function."""

import weakref
from collections.abc import Callable
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _worker


def _real_array(values: ArrayLike, name: str) -> NDArray[np.float64]:
    array = np.asarray(values)
    if array.dtype.kind not in "iuf" or np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise ValueError(f"{name} must hold real numbers, none of them masked, not {array.dtype}")
    return array.astype(np.float64, order="C", copy=False)


class Solution:
    """The function u(t, x), in the units of the deck. `solve` and `load` make it.

    Attributes:
        dimension: The number d of coordinates.
        reached_time: It is known from time 0 to this time.
    """

    def __init__(self, make: Callable[[], _core.SolvedRun]) -> None:
        # Only the worker's thread may free it, so no other reference is kept.
        self._holder = [make()]
        self.dimension: int = self._holder[0].dimension
        self.reached_time: float = self._holder[0].reached_time
        weakref.finalize(self, _worker.release, self._holder).atexit = False

    def __call__(self, time: ArrayLike | None, points: ArrayLike) -> NDArray[np.float64]:
        """The values at the points.

        Args:
            time: A time, or an array of them. A steady problem ignores it, and takes None too.
            points: An array of the shape (n, d), or any other that ends in d. In one
                dimension, a plain list of positions will do.

        Returns:
            An array of the shape (n,), or (m, n) for m times.

        Raises:
            ValueError: A time or a point lies where there is no solution.
        """
        return self._evaluate(time, points, wants_gradient=False)

    def gradient(self, time: ArrayLike | None, points: ArrayLike) -> NDArray[np.float64]:
        """The derivatives along the axes: as a call, but with one more axis of the length d."""
        return self._evaluate(time, points, wants_gradient=True)

    def _evaluate(
        self, time: ArrayLike | None, points: ArrayLike, *, wants_gradient: bool
    ) -> NDArray[np.float64]:
        d = self.dimension
        x = _real_array(points, "the points")
        if d == 1 and x.ndim < 2:
            x = x[..., np.newaxis]
        if x.shape[-1:] != (d,):
            raise ValueError(f"the points have the shape {x.shape}, but need the shape (n, {d})")
        times = np.array(None) if time is None else _real_array(time, "the time")
        result = np.empty(times.shape + (x.shape if wants_gradient else x.shape[:-1]))
        if times.size == 0:
            return result
        is_stopped = False

        def stop() -> None:
            nonlocal is_stopped
            is_stopped = True

        def work() -> None:
            rows = result.reshape(times.size, result.size // times.size)
            for at, row in zip(times.ravel().tolist(), rows, strict=True):
                if not is_stopped:
                    self._holder[0].evaluate_into(at, x.reshape(-1, d), wants_gradient, row)

        _worker.call(work, stop)
        return result

    def __repr__(self) -> str:
        return f"<ekeland.Solution in {self.dimension}D up to the time {self.reached_time:g}>"

    def __copy__(self) -> "Solution":
        return self

    def __deepcopy__(self, memo: object) -> "Solution":
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("a solution cannot be pickled; solve with output=, and load that folder")
