"""Comparing rules by what they do, whatever order their states and offsets are listed in."""

from contextlib import suppress
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.arrays import Array, all_words, word_chunks
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.errors import NccaError
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.states import States

_PROBED_CELLS = 2**14


class Behaviour:
    """A body with its states sorted, and its inputs in row-major order."""

    def __init__(self, states: States, neighborhood: Neighborhood, body: Body) -> None:
        self._body = body
        self._listing = (states, neighborhood)
        self.frame = (tuple(sorted(states)), tuple(sorted(neighborhood.offsets)))
        self._positions = np.array(sorted(range(body.q), key=states.__getitem__), np.uint16)
        self._ranks = np.argsort(self._positions).astype(np.uint16)
        place = {offset: index for index, offset in enumerate(self.frame[1])}
        self._places = [place[offset] for offset in neighborhood.offsets]

    def _results(self, ranks: list[Array]) -> Array:
        inputs = [self._positions[ranks[place]] for place in self._places]
        return np.asarray(self._ranks[self._body.apply(inputs)])

    def __eq__(self, other: Any) -> bool:
        if self.frame != other.frame:
            return False
        if self._body is other._body and self._listing == other._listing:
            return True
        if not self._body.tabulable:
            return self._same_definition(other)
        chunks = word_chunks(self._body.q, self._body.n)
        return all((self._results(ranks) == other._results(ranks)).all() for *_, ranks in chunks)

    def _same_definition(self, other: "Behaviour") -> bool:
        states, neighborhood = self._listing
        other_states, other_neighborhood = other._listing
        if list(states) != list(other_states) or neighborhood != other_neighborhood:
            return False
        written = self._body.written(states)
        return written is not None and written == other._body.written(other_states)

    def __hash__(self) -> int:
        """From the whole of a small table, and from a fixed sample of a large one."""
        q = self._body.q
        n = self._body.n
        if self._body.entries * n <= _PROBED_CELLS:
            words = all_words(q, n)
        else:
            words = np.random.default_rng(0).integers(q, size=(_PROBED_CELLS // n + 1, n))
        with suppress(NccaError):
            results = np.broadcast_to(self._results(list(words.T)), len(words))
            return hash((self.frame, results.tobytes()))
        return hash(self.frame)
