"""The `table:` body: rows of states and wildcards, where the first match wins."""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.written import ANY, KEEP, OPEN, Keys, Pattern, Rows
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.errors import open_entries_error
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.engine.terms.building import among, first_match, mapped
from ncca_tui.engine.terms.graph import Term, Terms


class Patterns(Body):
    def __init__(
        self, q: int, neighborhood: Neighborhood, rows: dict[Pattern, int], default: int | None
    ) -> None:
        super().__init__(q, len(neighborhood))
        self.rows = rows
        self.default = default
        self._centre = neighborhood.centre or 0
        self.has_open_entries = OPEN in (default, *rows.values())

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        if self.has_open_entries:
            raise open_entries_error()
        shape = np.broadcast_shapes(*{cells.shape for cells in inputs})
        results = np.empty(shape, cell_type(self.q))
        fallback = ((ANY,) * self.n, self.default or 0)
        for pattern, result in (fallback, *reversed(self.rows.items())):
            tests = (cells == s for cells, s in zip(inputs, pattern, strict=True) if s != ANY)
            matches = reduce(np.logical_and, tests, np.True_)
            np.copyto(
                results, inputs[self._centre] if result == KEEP else result, "unsafe", matches
            )
        return results

    @property
    def expressible(self) -> bool:
        return not self.has_open_entries

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        kept = mapped(terms, inputs[self._centre], dict(enumerate(values)))

        def value_of(result: int) -> Term:
            return kept if result == KEEP else terms.number(values[result])

        def test(pattern: Pattern) -> Term:
            pairs = zip(inputs, pattern, strict=True)
            return terms.fold("min", (among(terms, x, [s]) for x, s in pairs if s != ANY), 1)

        rows = ((test(pattern), value_of(result)) for pattern, result in self.rows.items())
        return first_match(terms, rows, value_of(self.default or 0))

    def trial_words(self) -> Cells:
        return np.array(
            [[0 if s == ANY else s for s in row] for row in self.rows], np.intp
        ).reshape(-1, self.n)

    def written(self, states: States) -> Keys:
        return {"table": Rows(tuple(self.rows.items()), self.default)}

    def _tabulate(self, progress: Progress) -> Cells:
        if self.has_open_entries:
            raise open_entries_error()
        return self._filled(cell_type(self.q), progress)

    def given_entries(self, progress: Progress) -> Array:
        return self._filled(np.dtype(np.int16), progress)

    def _filled(self, kind: np.dtype[Any], progress: Progress) -> Array:
        if self.q == 1:
            return np.zeros(1, np.uint8)
        table = np.empty((self.q,) * self.n, kind)
        centres = np.arange(self.q, dtype=table.dtype).reshape(
            -1, *[1] * (self.n - 1 - self._centre)
        )
        kept = np.broadcast_to(centres, table.shape)
        rows = [((ANY,) * self.n, self.default or 0), *reversed(self.rows.items())]
        for done, (pattern, result) in enumerate(rows):
            progress("Building the table", done / len(rows))
            table[index_of(pattern)] = kept[index_of(pattern)] if result == KEEP else result
        return table.ravel()


def index_of(pattern: Pattern) -> tuple[int | slice, ...]:
    return tuple([slice(None) if state == ANY else state for state in pattern])
