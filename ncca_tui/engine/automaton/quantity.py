"""Sums over all cells, of a share that may read neighbours and alternate in place and time."""

import math
from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, OfCell
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.space.neighborhood import Offset


class Quantity(ABC):
    weights: tuple[int, ...] | None = None
    """What each state adds, if a cell's share depends on nothing else."""
    largest: int
    """A bound on the size of one cell's share."""
    offsets: tuple[Offset, ...] = ()
    """The other cells that a share reads."""
    period = 1
    tile: tuple[int, ...] = ()
    """After how many cells the shares repeat, unless they are alike everywhere."""
    names: frozenset[str] = frozenset()
    """The parameters and definitions that it rests on."""

    @abstractmethod
    def shares(self, cells: Cells, time: int) -> Array:
        """Give each cell's share, in a type that also holds the difference of two."""

    @abstractmethod
    def share_at(self, time: int, cell: Offset) -> tuple[list[Input], Amount]:
        """Give the share of one cell as an amount, with what it reads around that cell."""

    def sums(self, tori: Cells, time: int) -> Array:
        """Add it up on each torus along the first axis."""
        kind = signed_type(max(2 * self.largest * math.prod(tori.shape[1:]), 2**40))
        return np.asarray(self.shares(tori, time).reshape(len(tori), -1).sum(axis=1, dtype=kind))

    def reach(self, axis: int) -> tuple[int, int]:
        """Give the least and the greatest step that a share reads along an axis."""
        steps = [0, *(offset[axis] for offset in self.offsets)]
        return min(steps), max(steps)

    def tile_side(self, axis: int) -> int:
        return self.tile[axis] if self.tile else 1


class Total(Quantity):
    weights: tuple[int, ...]

    def __init__(self, weights: tuple[int, ...], names: frozenset[str] = frozenset()) -> None:
        self.weights = weights
        self.names = names
        self.largest = max(map(abs, weights))

    @cached_property
    def _table(self) -> Array:
        return np.array(self.weights, signed_type(2 * self.largest))

    @cached_property
    def _counts_positions(self) -> bool:
        return self.weights == tuple(range(len(self.weights)))

    def shares(self, cells: Cells, time: int) -> Array:
        if self._counts_positions and cells.itemsize == self._table.itemsize:
            return cells.view(self._table.dtype)
        return self._table.take(cells)

    def share_at(self, time: int, cell: Offset) -> tuple[list[Input], Amount]:
        return [Input((0,) * len(cell), CELL)], OfCell(self.weights)
