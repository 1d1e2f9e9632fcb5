"""The ways to run an epoch that are tried on each machine; docs/peers.md lists those that lost."""

from dataclasses import dataclass

EAGER, COMPILED, JAX = "PyTorch eager", "PyTorch compiled", "JAX jit"


@dataclass(frozen=True)
class Variant:
    peer: str
    by_hand: bool
    chunk: int
    # Whether the units of a point are next to each other in memory, or the points of a unit.
    by_points: bool

    def __str__(self) -> str:
        gradient = "by hand" if self.by_hand else "autodiff"
        layout = "points" if self.by_points else "units"
        return f"{self.peer}, {gradient}, chunks of {self.chunk}, stored by {layout}"


VARIANTS = [
    Variant(EAGER, by_hand=False, chunk=4224, by_points=True),
    Variant(EAGER, by_hand=False, chunk=16896, by_points=True),
    Variant(COMPILED, by_hand=False, chunk=2112, by_points=True),
    Variant(JAX, by_hand=False, chunk=256, by_points=True),
    Variant(JAX, by_hand=False, chunk=512, by_points=False),
    Variant(EAGER, by_hand=True, chunk=1056, by_points=True),
    Variant(EAGER, by_hand=True, chunk=2112, by_points=True),
    Variant(EAGER, by_hand=True, chunk=2112, by_points=False),
    Variant(COMPILED, by_hand=True, chunk=1056, by_points=True),
    Variant(JAX, by_hand=True, chunk=256, by_points=False),
    Variant(JAX, by_hand=True, chunk=512, by_points=False),
    Variant(JAX, by_hand=True, chunk=1024, by_points=False),
]
