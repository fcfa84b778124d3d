"""What lies beyond the ends of a lattice that does not wrap around."""

from collections.abc import Iterable
from typing import NamedTuple

from ncca_tui.engine.space.neighborhood import Offset

END_NAMES = {-1: ("left", "right"), -2: ("top", "bottom"), -3: ("front", "back")}
"""For each axis, counted from the last, the names of its first and its last end."""


class End(NamedTuple):
    axis: int
    """It counts from the end, so that a batch of lattices changes nothing."""
    side: int
    """0 before the first cell, and 1 after the last."""
    states: tuple[int, ...]
    """The state of a cell out there, for each value of its draws in counting order."""
    draws: tuple[tuple[str, Offset], ...] = ()


Boundary = tuple[End, ...]
"""Both ends of each axis that has any. The others wrap around."""


def name_of(end: End) -> str:
    names = END_NAMES.get(end.axis, (f"first of axis {end.axis}", f"last of axis {end.axis}"))
    return names[end.side]


def all_ends(state: int, axes: Iterable[int]) -> Boundary:
    return tuple(End(axis, side, (state,)) for axis in sorted(axes) for side in (0, 1))
