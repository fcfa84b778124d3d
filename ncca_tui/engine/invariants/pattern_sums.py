"""A sum of pattern counts as a quantity that can be evaluated and proved."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, Computed
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.written import ANY
from ncca_tui.engine.base.arrays import Array, Cells, signed_type, word_numbers
from ncca_tui.engine.invariants.shortening import Pattern
from ncca_tui.engine.space.lattice import neighbors_at, place_in_tiles
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.graph import Term, Terms

Factors = dict[Pattern, int]


class PatternSum(Quantity):
    def __init__(
        self, q: int, box: tuple[int, ...], by_position: Mapping[tuple[int, ...], Factors]
    ) -> None:
        """Take the factors at each time and place of a stagger."""
        self._cells = list(np.ndindex(box))
        self.offsets = tuple(self._cells[1:])
        self.period, *tile = (last + 1 for last in max(by_position))
        self.tile = tuple(tile)
        self.largest = max(sum(map(abs, factors.values())) for factors in by_position.values())
        self._shares = {at: _Share(q, box, own, self.largest) for at, own in by_position.items()}

    def shares(self, cells: Cells, time: int) -> Array:
        around = [neighbors_at(cells, offset) for offset in self._cells]
        shares = np.empty(cells.shape, signed_type(2 * self.largest))
        for place in np.ndindex(self.tile):
            part = place_in_tiles(place, self.tile)
            share = self._shares[(time % self.period, *place)]
            shares[part] = share.compute([each[part] for each in around])
        return shares

    def share_at(self, time: int, cell: Offset) -> tuple[list[Input], Amount]:
        position = tuple(np.mod((time, *cell), (self.period, *self.tile)).tolist())
        return [Input(offset, CELL) for offset in self._cells], self._shares[position]


class _Share(Computed):
    def __init__(self, q: int, box: tuple[int, ...], factors: Factors, largest: int) -> None:
        super().__init__((q,) * int(np.prod(box)), largest)
        self._q = q
        self._box = box
        self._factors = factors

    def _tests(self, pattern: Pattern) -> dict[int, int]:
        """Give the state that a pattern asks for at each input that matters to it."""
        if len(pattern.box) < 2:
            return dict(enumerate(pattern.cells))
        places = (np.ravel_multi_index(cell, self._box) for cell in np.ndindex(pattern.box))
        pairs = zip(places, pattern.cells, strict=True)
        return {int(at): state for at, state in pairs if state != ANY}

    @cached_property
    def _by_word(self) -> Array:
        table = np.zeros(self.input_sizes, signed_type(2 * self.largest))
        for pattern, factor in self._factors.items():
            tests = self._tests(pattern)
            table[tuple(tests.get(at, slice(None)) for at in range(table.ndim))] += factor
        return table.ravel()

    def compute(self, inputs: Sequence[Cells]) -> Array:
        return self._by_word.take(word_numbers(inputs, self._q))

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        if len(inputs) == 1:
            return mapped(terms, inputs[0], dict(enumerate(self._by_word.tolist())))
        parts = []
        for pattern, factor in self._factors.items():
            tests = self._tests(pattern).items()
            holds = [terms.apply("==", inputs[at], terms.number(state)) for at, state in tests]
            parts.append(
                terms.select(terms.fold("min", holds, 1), terms.number(factor), terms.number(0))
            )
        return terms.fold("+", parts, 0)
