"""A neural solver for the heat equation and other gradient flows that bounds its own error.

>>> result = ekeland.solve("plate.yaml")  # or a dict shaped like a deck
>>> result.status, result.outputs[-1]["error_bound"]
>>> result.solution(0.5, points)  # points is an (n, d) array
"""

from ._core import version as __version__
from ._figures import figures
from ._result import Output, Result, load
from ._solution import Solution
from ._solve import solve

__all__ = ["Output", "Result", "Solution", "__version__", "figures", "load", "solve"]
