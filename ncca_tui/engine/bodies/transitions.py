"""Stepping by a list of rows, each with a set of states for every input. The first match wins."""

from collections.abc import Iterable, Sequence

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.bodies.golly import GollyBody
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import among, first_match
from ncca_tui.engine.terms.graph import Term, Terms

_WORDS_AT_ONCE = 2**16
_MOST_BYTES_OF_CASES = 2**26


class Transitions(GollyBody):
    """For each input and state, one bit for each row says whether the row allows it."""

    def __init__(self, order: list[Offset], lines: Iterable[str], sets: Array, rows: Array) -> None:
        """Take the states that each set holds, and rows of sets that end in a result."""
        super().__init__(sets.shape[1], order, ("@TABLE", *lines))
        self._sets = sets
        self._rows = rows[:, [*np.argsort(self.places), -1]]
        rows = np.pad(rows, ((0, -len(rows) % 64), (0, 0)), "edge")
        self._results = rows[:, -1].astype(cell_type(self.q))
        self._allowing = [
            np.ascontiguousarray(np.packbits(sets.T[:, column], 1, "little")).view("<u8")
            for column in rows.T[np.argsort(self.places)]
        ]

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        shape = np.broadcast_shapes(*{cells.shape for cells in inputs})
        flat = [np.broadcast_to(cells, shape).ravel() for cells in inputs]
        results = np.empty(flat[0].size, self._results.dtype)
        batch = max(1, _WORDS_AT_ONCE // self._allowing[0].shape[1])
        for start in range(0, results.size, batch):
            part = slice(start, start + batch)
            matching = self._allowing[0].take(flat[0][part], axis=0)
            for allowing, cells in zip(self._allowing[1:], flat[1:], strict=True):
                matching &= allowing.take(cells[part], axis=0)
            words = (matching != 0).argmax(axis=1)
            bits = matching[np.arange(len(words)), words]
            results[part] = self._results[64 * words + np.bitwise_count(bits ^ (bits - 1)) - 1]
        return results.reshape(shape)

    expressible = True

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        rows = self._rows
        for place, term in enumerate(inputs):
            low, high = terms.bounds[term]
            rows = rows[self._sets[rows[:, place], low : high + 1].any(axis=1)]
        tests = [
            {
                index: among(terms, term, np.flatnonzero(self._sets[index]).tolist())
                for index in np.unique(rows[:, place]).tolist()
            }
            for place, term in enumerate(inputs)
        ]
        matches = [
            (terms.fold("min", map(dict.__getitem__, tests, row)), terms.number(values[row[-1]]))
            for row in rows.tolist()
        ]
        return first_match(terms, matches, matches[-1][1])

    def trial_words(self) -> Cells:
        """Give, for each row, the word of its first states."""
        return np.asarray(self._sets.argmax(axis=1)[self._rows[:, :-1]])

    def _tabulate(self, progress: Progress) -> Cells:
        """Build the table, doing once all beginnings that leave the same rows open."""
        levels = []
        cases = [(1 << len(self._results)) - 1]
        for done, allowing in enumerate(self._allowing):
            masks = [int.from_bytes(mask.tobytes(), "little") for mask in allowing]
            numbers: dict[int, int] = {}
            level = np.empty((len(cases), self.q), np.int32)
            for index, rows in enumerate(cases):
                progress("Building the table", done / self.n)
                left = [rows & mask for mask in masks]
                if done == self.n - 1:
                    level[index] = [(rest & -rest).bit_length() - 1 for rest in left]
                else:
                    level[index] = [numbers.setdefault(rest, len(numbers)) for rest in left]
                if len(numbers) * (allowing[0].nbytes + 100) > _MOST_BYTES_OF_CASES:
                    return super()._tabulate(progress)
            levels.append(level)
            cases = list(numbers)
        levels[-1] = self._results[levels[-1]]
        table: Cells = np.zeros(1, np.int32)
        for level in levels:
            table = level.take(table, axis=0).ravel()
        return table
