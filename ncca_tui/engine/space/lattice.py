"""The edges of the lattice: the one place that knows what lies beyond the last cell.

The last axes of an array are space, and each of them wraps around. Any others are a batch.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ncca_tui.engine.base.arrays import Array

Margins = Sequence[tuple[int, int]]
"""For each axis of space, a number of cells before the first and after the last."""


def with_margins(cells: Array, margins: Margins) -> Array:
    """Add the cells that lie beyond each end."""
    for axis, (before, after) in enumerate(margins, start=-len(margins)):
        size = cells.shape[axis]
        if max(before, after) > size:
            cells = stretch(cells, axis, range(-before, size + after))
        elif before or after:
            rest = (slice(None),) * (-axis - 1)
            tail: Any = (..., slice(size - before, None), *rest)
            head: Any = (..., slice(after), *rest)
            cells = np.concatenate((cells[tail], cells, cells[head]), axis)
    return cells


def inside(array: Array, margins: Margins) -> Array:
    """View an array without its margins."""
    return array[(..., *(slice(before, -after or None) for before, after in margins))]


def stretch(cells: Array, axis: int, places: range) -> Array:
    """Copy the cells at these places of one axis, which may lie beyond its ends."""
    return cells.take(np.arange(places.start, places.stop), axis, mode="wrap")


def neighbors_at(cells: Array, offset: Sequence[int]) -> Array:
    """Give each cell what its neighbour at this offset holds."""
    if not any(offset):
        return cells
    return np.roll(cells, [-step for step in offset], range(-len(offset), 0))


def whole_tiles(shape: Sequence[int], tile: Sequence[int]) -> tuple[int, ...]:
    """Round each size up to a multiple of the tile's."""
    return tuple(size + -size % side for size, side in zip(shape, tile, strict=True))


def place_in_tiles(place: Sequence[int], tile: Sequence[int]) -> tuple[Any, ...]:
    """Give the index of the cells that lie at this place of each tile."""
    return (..., *(slice(at, None, side) for at, side in zip(place, tile, strict=True)))
