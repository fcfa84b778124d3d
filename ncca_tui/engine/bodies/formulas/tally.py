"""A quantity that is stated as a formula."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, Computed
from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.formulas.reading import TIME, layer_of_axis
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.statement import Statement
from ncca_tui.engine.bodies.formulas.stepping import TorusProgram
from ncca_tui.engine.bodies.formulas.values import FAULTS
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import copied, mapped
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Term, Terms


def quantity_of(text: str, scope: Scope) -> Quantity:
    """Read a formula. One that reads only the cell itself is just weights."""
    tally = Tally(text, scope)
    if tally.offsets or tally.periods:
        return tally
    cells = np.arange(len(tally.states)).reshape(-1, *[1] * (len(tally.origin) - 1))
    return Total(tuple(tally.shares(cells, 0).ravel().tolist()), tally.names)


class Tally(Statement, Quantity):
    noun = "quantity"

    def __init__(self, text: str, scope: Scope) -> None:
        super().__init__(scope)
        self.text = text
        value = self._value(text)
        self.names = frozenset(scope.closure(scope.names_in(text)))
        for name in sorted(self.names & scope.sources.keys()):
            raise InputError(f"a quantity depends on the cells alone, and cannot read {name}")
        self.root, fault = self._made_periodic(value)
        _, (faults,) = self.for_all_inputs(fault, limit=limits.TRIED_INPUTS)
        if faults.any():
            raise InputError(f"for some cells the quantity {FAULTS[int(faults.max())]}")
        self.cells_read = sorted(
            each for each in self.terms.variables_of(self.root) if each.layer == CELL
        )
        self.offsets = tuple(each.offset for each in self.cells_read if any(each.offset))
        self.largest = max(map(abs, self.terms.bounds[self.root]))
        self.period = self.periods.get(TIME, 1)
        axes = map(layer_of_axis, range(len(self.origin)))
        self.tile = tuple(self.periods.get(layer, 1) for layer in axes)

    @cached_property
    def _on_tori(self) -> TorusProgram:
        return self.program([self.root], [(0, 0)] * len(self.origin))

    def shares(self, cells: Cells, time: int) -> Array:
        layout = self._on_tori.layout(cells.shape)
        (row,) = self._on_tori.run(Snapshot(cells, time), layout)
        return layout.own_cells(row).astype(signed_type(2 * self.largest))

    def share_at(self, time: int, cell: Offset) -> tuple[list[Input], Amount]:
        position = {TIME: time} | {layer_of_axis(axis): at for axis, at in enumerate(cell)}
        share = _Share(self, position)
        return share.inputs, share


class _Share(Computed):
    """A tally at one time and place."""

    def __init__(self, tally: Tally, position: dict[str, int]) -> None:
        self.inputs = tally.cells_read or [Input(tally.origin, CELL)]
        super().__init__((len(tally.states),) * len(self.inputs), tally.largest)
        self._tally = tally
        self._position = position

    def compute(self, inputs: Sequence[Cells]) -> Array:
        tally = self._tally

        def value_of(each: Input) -> Array:
            if each.layer != CELL:
                return np.array(tally.position_of(each, self._position))
            return tally.values.take(inputs[self.inputs.index(each)])

        return Program(tally.terms, [tally.root]).run(value_of)[0]

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        tally = self._tally

        def variable(each: Input) -> Term:
            if each.layer != CELL:
                return terms.number(tally.position_of(each, self._position))
            term = inputs[self.inputs.index(each)]
            numbers = dict(enumerate(tally.numbers))
            return term if tally.counts_positions else mapped(terms, term, numbers)

        return copied(terms, tally.terms, [tally.root], variable)[0]
