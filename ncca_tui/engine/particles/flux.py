"""How much crosses a cell boundary in one step of a conserving rule on a line."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import (
    Array,
    cell_type,
    frozen,
    signed_type,
    word_number,
)
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.particles.crossing import crossing


@dataclass(frozen=True, eq=False)
class Flux(Result):
    """J for a conserving rule: the amount that moves right across a boundary.

    It reads `left` cells before the boundary and `right` after, and is 0 where all are least.
    """

    rule: Rule

    @property
    def left(self) -> int:
        return self.rule.neighborhood.left

    @property
    def right(self) -> int:
        return self.rule.neighborhood.right

    @property
    def length(self) -> int:
        return self.left + self.right

    @property
    def entries(self) -> int:
        return int(self.rule.q**self.length)

    @property
    def listable(self) -> bool:
        return self.entries <= limits.DESCRIBED_ENTRIES.most

    def as_json(self) -> dict[str, Any]:
        table = self.table.tolist() if self.listable else None
        return {"left": self.left, "right": self.right, "table": table}

    @cached_property
    def _heights(self) -> Array:
        heights = self.rule.states.heights()
        return np.array(heights, signed_type(2 * (self.length + 1) * max(heights)))

    @cached_property
    def table(self) -> Array:
        """J for every word, at the number that the word spells."""
        boxed = self.rule.boxed()
        flux = np.zeros(1, self._heights.dtype)
        # Only words that begin with the first state are read, so the rule's table is not needed.
        limits.TABLE_ENTRIES.enforce(self.entries)
        for done in range(self.length if boxed.q > 1 else 0):
            inputs = [np.zeros(1, np.uint8)] * (self.length - done)
            shape = (boxed.q,) * (done + 1)
            inputs += np.indices(shape, cell_type(boxed.q), sparse=True)
            gains = self._heights[boxed.body.apply(inputs)] - self._heights[inputs[self.left]]
            flux = flux.repeat(boxed.q) - np.broadcast_to(gains, shape).ravel()
        empty = word_number([boxed.states.lightest] * self.length, boxed.q)
        return frozen(flux - flux[empty])

    def __call__(self, *word: State) -> int:
        """Give J for one word of states."""
        if len(word) != self.length:
            raise InputError(f"this flux reads {self.length} cells, not {len(word)}")
        # One more cell, which the flux does not read, makes even an empty word a ring.
        cells = [*map(self.rule.states.position, word), 0]
        ring = np.roll(np.array(cells, cell_type(self.rule.q)), -self.left)
        return int(crossing(self.rule, Snapshot(ring), -1))
