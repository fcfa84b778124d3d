"""The flux of a one-dimensional rule: how much crosses a cell boundary in one step.

A rule on n adjacent cells conserves exactly when some J on words of n - 1 cells has

    f(x_1…x_n) = x_centre + J(x_1…x_{n-1}) - J(x_2…x_n).

The J terms cancel around any ring. Conversely, if the rule conserves, the sum of x_centre - f along
a path of the de Bruijn graph depends only on its ends, which defines J. Finding J and comparing
takes one pass over the table: O(q^n).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.automaton.states import State
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import (
    Array,
    Cells,
    cell_type,
    frozen,
    signed_type,
    word_number,
)
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Displayable
from ncca_tui.engine.conservation.patterns import wrapping_weights
from ncca_tui.engine.particles.crossing import crossing

_CHUNK = 2**18


@dataclass(frozen=True, eq=False)
class Flux(Displayable):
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
        """J for one word of states."""
        if len(word) != self.length:
            raise InputError(f"this flux reads {self.length} cells, not {len(word)}")
        # One more cell, which the flux does not read, makes even an empty word a ring.
        cells = [*map(self.rule.states.position, word), 0]
        ring = np.roll(np.array(cells, cell_type(self.rule.q)), -self.left)
        return int(crossing(self.rule, Snapshot(ring), -1))


def has_flux(rule: Rule, weights: Sequence[int], progress: Progress = silent) -> bool:
    """Whether a rule on adjacent cells, in order, conserves these weights."""
    q = rule.q
    table = rule.body.table(progress)
    heights = wrapping_weights(weights, rule.n)
    flux = _walk_from_first_word(rule, table, heights)
    # A chunk is the whole table or has one first cell, so its words' tails are a slice of the flux.
    size = table.size if table.size <= _CHUNK else 1
    while q > 1 and size * q <= min(max(_CHUNK, q), flux.size):
        size *= q
    for start in range(0, table.size, size):
        progress("Checking every neighbourhood", start / table.size)
        tails = flux[start % flux.size :][:size]
        inflow = _gain(rule, table, heights, start, size).reshape(-1, tails.size) + tails
        heads = flux[start // q : start // q + max(size // q, 1)]
        by_last = inflow.reshape(heads.size, -1).T
        # NumPy is slow on short inner rows, so take those a column at a time.
        if any((part != heads).any() for part in (by_last if q < 16 else [by_last])):
            return False
    return True


def _gain(rule: Rule, table: Cells, heights: Array, start: int, size: int) -> Array:
    """f - x_centre over a block of the table whose size is a power of q that divides `start`."""
    gain = heights.take(table[start : start + size])
    run = rule.q**rule.neighborhood.right
    if run >= size:
        return np.asarray(gain - heights[start // run % rule.q])
    centres = np.repeat(heights, run)
    return np.asarray(gain - np.tile(centres, size // centres.size))


def _walk_from_first_word(rule: Rule, table: Cells, heights: Array) -> Array:
    """The only candidate for J: feed each word, cell by cell, into a run of first states."""
    q = rule.q
    flux = np.zeros(table.size // q, heights.dtype)
    done = 1
    while done < flux.size:
        size = min(done, q ** max(1, int(np.log(_CHUNK) / np.log(q))))
        for start in range(done, done * q, size):
            heads = flux[start // q : start // q + max(size // q, 1)]
            gain = _gain(rule, table, heights, start, size)
            flux[start : start + size] = np.repeat(heads, min(q, size)) - gain
        done *= q
    return flux
