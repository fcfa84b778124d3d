"""The cells that a rule reads, as offsets from the cell that it writes."""

import itertools
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.space.lattice import with_margins

Offset = tuple[int, ...]


def moved(offset: Offset, shift: Iterable[int]) -> Offset:
    return tuple(step + more for step, more in zip(offset, shift, strict=True))


def opposite(offset: Offset) -> Offset:
    return tuple(-step for step in offset)


@dataclass(frozen=True)
class Neighborhood:
    """Offsets in the order that the rule reads them; any shape, in any dimension.

    >>> line = Neighborhood.window(2, 1)
    >>> line.as_list(), line.left, line.right
    ([-2, -1, 0, 1], 2, 1)
    """

    offsets: tuple[Offset, ...]

    def __post_init__(self) -> None:
        if not self.offsets or not self.offsets[0]:
            raise InputError("a neighborhood needs at least one offset")
        limits.INPUTS.enforce(len(self.offsets))
        limits.DIMENSIONS.enforce(self.dimension)
        for offset, uses in Counter(self.offsets).items():
            if len(offset) != self.dimension:
                raise InputError(
                    f"the offset {list(offset)} does not have {self.dimension} axes like the first"
                )
            if uses > 1:
                raise InputError(f"the offset {list(offset)} is listed twice")
        limits.REACH.enforce(max(max(-low, high) for low, high in self.bounds))

    @classmethod
    def window(cls, left: int, right: int) -> "Neighborhood":
        """Return the cells from `left` before the centre to `right` after it."""
        limits.INPUTS.enforce(left + right + 1)
        return cls(tuple((offset,) for offset in range(-left, right + 1)))

    def __len__(self) -> int:
        return len(self.offsets)

    @property
    def dimension(self) -> int:
        return len(self.offsets[0])

    @cached_property
    def bounds(self) -> tuple[tuple[int, int], ...]:
        """For each axis, the least and greatest offset, the centre included."""
        return tuple((min(0, *axis), max(0, *axis)) for axis in zip(*self.offsets, strict=True))

    @property
    def extent(self) -> tuple[int, ...]:
        return tuple(high - low + 1 for low, high in self.bounds)

    @property
    def left(self) -> int:
        return -self.bounds[-1][0]

    @property
    def right(self) -> int:
        return self.bounds[-1][1]

    @cached_property
    def centre(self) -> int | None:
        """Which input is the cell itself, if any is."""
        origin = (0,) * self.dimension
        return self.offsets.index(origin) if origin in self.offsets else None

    @cached_property
    def is_window(self) -> bool:
        """Whether these are adjacent cells of a line, in order, with the centre among them."""
        return self.offsets == tuple((offset,) for offset in range(-self.left, self.right + 1))

    def box(self) -> "Neighborhood":
        """Return the smallest full box around these offsets and the centre, in row-major order."""
        limits.INPUTS.enforce(int(np.prod(self.extent, dtype=object)))
        axes = (range(low, high + 1) for low, high in self.bounds)
        return Neighborhood(tuple(itertools.product(*axes)))

    def as_list(self) -> list[Any]:
        """Return the offsets as files and JSON hold them: plain numbers in one dimension."""
        return [offset[0] if self.dimension == 1 else list(offset) for offset in self.offsets]

    def gather(self, cells: Cells) -> list[Cells]:
        """Give, for each offset, the array of that neighbour of every cell."""
        margins, views = _plan(self, cells.shape[-self.dimension :])
        padded = with_margins(cells, margins)
        return [padded[view] for view in views]


@lru_cache(maxsize=64)
def _plan(
    neighborhood: Neighborhood, shape: tuple[int, ...]
) -> tuple[list[tuple[int, int]], list[tuple[Any, ...]]]:
    """Return the margins to add around a torus, and the slice of the result for each offset."""
    # On a torus smaller than the neighbourhood, the nearest copy of a neighbour will do.
    nearest = [
        [(step + size // 2) % size - size // 2 for step, size in zip(offset, shape, strict=True)]
        for offset in neighborhood.offsets
    ]
    margins = [(-min(0, *axis), max(0, *axis)) for axis in zip(*nearest, strict=True)]
    views = [
        (
            ...,
            *(
                slice(before + step, before + step + size)
                for step, (before, _), size in zip(offset, margins, shape, strict=True)
            ),
        )
        for offset in nearest
    ]
    return margins, views


MOORE = Neighborhood(tuple(itertools.product((-1, 0, 1), repeat=2)))
VON_NEUMANN = Neighborhood(((-1, 0), (0, -1), (0, 0), (0, 1), (1, 0)))
