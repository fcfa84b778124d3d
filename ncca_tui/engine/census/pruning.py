"""The reversible conserving rules of a shape, without looking at the others.

The flux is chosen one word at a time, in the order of the words' sums. A partial choice is dropped
as soon as two short rings, all of whose words are known, have the same successor. Only rings of
equal length and sum can, and one rotation of each is enough. The survivors get the exact test.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, all_words, word_numbers
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.diagram import word_order
from ncca_tui.engine.census.fluxes import Fluxes
from ncca_tui.engine.space.neighborhood import Neighborhood

_MOST_RINGS = 2**15
_CHOICES_AT_ONCE = 2**13


class _Rings(NamedTuple):
    """The rings of one length and sum that are known so far."""

    words: Array
    """For each cell and ring, the turn at which the word before that cell's boundary is chosen."""
    cells: Array
    necklaces: Array
    """For the number of a ring, the least number among its rotations."""


class _Search:
    def __init__(self, fluxes: Fluxes, progress: Progress) -> None:
        self._fluxes = fluxes
        self._progress = progress
        self.order = np.argsort(all_words(fluxes.q, fluxes.n - 1).sum(axis=1), kind="stable")
        self._distances = fluxes.distances()[np.ix_(self.order, self.order)]
        self._tests: dict[int, list[_Rings]] = defaultdict(list)
        for length in range(2, 13):
            if length == 2 or fluxes.q**length <= _MOST_RINGS:
                self._add_rings(length)

    def _add_rings(self, length: int) -> None:
        q = self._fluxes.q
        n = self._fluxes.n
        rings = all_words(q, length)
        rotations = [word_numbers(list(np.roll(rings, turn, 1).T), q) for turn in range(length)]
        necklaces = np.min(rotations, axis=0).astype(np.uint16)
        rings = rings[necklaces == rotations[0]]
        inputs = Neighborhood.window((n - 1) // 2, n // 2).gather(rings)
        turns = np.argsort(self.order)[np.broadcast_to(word_numbers(inputs[:-1], q), rings.shape)]
        known_at = turns.max(axis=1)
        sums = rings.sum(axis=1)
        for turn, total in sorted(set(zip(known_at.tolist(), sums.tolist(), strict=True))):
            known = (sums == total) & (known_at <= turn)
            if known.sum() > 1:
                test = _Rings(turns[known].T, rings[known].T.astype(np.int16), necklaces)
                self._tests[turn].append(test)

    def survivors(self, chosen: Array, done: float = 0.0, share: float = 1.0) -> Iterator[Array]:
        """Yield the completions of these partial fluxes under which no short rings merge."""
        turn = len(chosen)
        if turn == self._fluxes.words:
            yield chosen
            return
        self._progress("Looking for reversible rules", done)
        low = (chosen - self._distances[turn, :turn, None]).max(axis=0)
        high = (chosen + self._distances[:turn, turn, None]).min(axis=0)
        fans = (high - low + 1).astype(np.intp)
        values = np.arange(fans.sum()) - np.repeat(np.cumsum(fans) - fans - low, fans)
        longer = np.vstack((chosen.repeat(fans, axis=1), values.astype(chosen.dtype)))
        for rings in self._tests[turn]:
            longer = longer.compress(self._stay_apart(longer, rings), axis=1)
        starts = range(0, longer.shape[1], _CHOICES_AT_ONCE)
        for index, first in enumerate(starts):
            part = longer[:, first : first + _CHOICES_AT_ONCE]
            yield from self.survivors(part, done + share * index / len(starts), share / len(starts))

    def _stay_apart(self, chosen: Array, rings: _Rings) -> Array:
        inflows = chosen.take(rings.words, axis=0)
        successors = rings.cells[..., None] + inflows - np.roll(inflows, -1, axis=0)
        numbers = word_numbers(list(successors.view(np.uint16)), self._fluxes.q)
        images = np.sort(rings.necklaces.take(numbers).T, axis=1)
        return np.asarray((images[:, 1:] != images[:, :-1]).all(axis=1))


def candidates(fluxes: Fluxes, progress: Progress) -> Cells:
    """Find tables that include all the reversible ones, in the order of their indexes."""
    search = _Search(fluxes, progress)
    survivors = np.hstack(list(search.survivors(np.zeros((1, 1), fluxes.kind))))
    found = survivors[np.argsort(search.order)]
    keys = found[word_order(fluxes)]
    return fluxes.tables(found[:, np.lexsort((keys - keys[0])[::-1])])
