"""A formula that is measured: a value for each cell, and which cells count."""

import math
from collections.abc import Sequence
from copy import copy
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.sources import Mark
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.bodies.formulas.reading import CellReader, axis_named, numbers_of
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.stepping import TorusProgram
from ncca_tui.engine.bodies.formulas.unrolling import Unroller
from ncca_tui.engine.bodies.formulas.values import FAULTS
from ncca_tui.engine.space.lattice import Margins, inside
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.graph import Term, Terms

_POSITION = "the "
"""It begins the layer of a position, which no name of a mark can."""


class _Reader(CellReader):
    """It reads the position without a bound, and no noise."""

    def read(self, name: str, offset: Offset) -> Term:
        if name in self.scope.sources and not isinstance(self.scope.sources[name], Mark):
            raise InputError(
                f"an observable reads cells, marks and the position, and not the noise {name}"
            )
        return super().read(name, offset)

    def position(self, name: str) -> Term:
        if name not in ("time", "width"):
            axis_named("row" if name == "height" else name, self.scope)
        most = 2 * limits.STEPS.most if name == "time" else limits.CELLS.most
        return self.terms.variable(Input(self.scope.origin(), _POSITION + name), 0, most)

    def require_bounded(self, term: Term) -> None:
        """Allow any index here. One with too many values is refused by its own limit."""


class ObservedFormula(Observable):
    def __init__(self, text: str, scope: Scope) -> None:
        self.text = text
        self._terms = terms = Terms()
        reader = _Reader(terms, scope)
        unroller = Unroller(terms, scope, reader)
        formula, where = scope.parse_observable(text)
        value = unroller.of(formula, {})
        condition = unroller.of(where, {}) if where else unroller.number(1)
        zero = terms.number(0)
        counts = terms.truth(condition.term)
        fault = terms.apply("max", condition.fault, terms.select(counts, value.fault, zero))
        if always := terms.constant(fault):
            raise InputError(f"the observable {FAULTS[always]}")
        self._roots = [terms.select(counts, value.term, zero), counts, fault]
        self.largest = max(map(abs, terms.bounds[self._roots[0]]))
        limits.OBSERVED_DIGITS.enforce(math.ceil(math.log10(self.largest + 1)))
        inputs = {each for root in self._roots for each in terms.variables_of(root)}
        self._layers = {each.layer for each in inputs} - {CELL}
        self._marks = {name: each for name, each in scope.sources.items() if isinstance(each, Mark)}
        timed = {name for name, mark in self._marks.items() if mark.varies_in_time}
        self.reads_time = not self._layers.isdisjoint({_POSITION + "time", *timed})
        self.offsets = (scope.origin(), *(each.offset for each in inputs))
        self.names = frozenset(scope.closure(scope.names_in(text)))
        numbers = numbers_of(reader.states)
        self._numbers = np.array(numbers, signed_type(2 * max(map(abs, numbers))))

    def restricted(self, kept: Sequence[int]) -> "ObservedFormula":
        other = copy(self)
        other._numbers = self._numbers[list(kept)]
        vars(other).pop("_program", None)
        return other

    @cached_property
    def _program(self) -> TorusProgram:
        return TorusProgram(self._terms, self._roots, self._numbers, {}, [(0, 0)] * self._dimension)

    @property
    def _dimension(self) -> int:
        return len(self.offsets[0])

    def values(self, cells: Cells, times: range, margins: Margins) -> tuple[Array, Array | None]:
        shape = inside(cells, margins).shape[-self._dimension :]
        pairs = zip(shape, margins, strict=True)
        places = [range(-before, size + after) for size, (before, after) in pairs]
        layers = {
            name: np.broadcast_to(self._layer(name, places, shape, times), cells.shape)
            for name in self._layers
        }
        layout = self._program.layout(cells.shape)
        rows = self._program.run(Snapshot(cells, 0, layers), layout)
        values, counts, faults = (inside(layout.own_cells(row), margins) for row in rows)
        if self._terms.constant(self._roots[2]) != 0 and faults.any():
            at = tuple(np.argwhere(faults)[0])
            time = times[at[-self._dimension - 1]]
            cause = f"at t={time} the observable {quoted(self.text)} {FAULTS[int(faults[at])]}"
            raise InputError(f"{cause}; 'where' can leave such cells out")
        all_count = self._terms.constant(self._roots[1]) == 1
        return values.astype(signed_type(self.largest)), None if all_count else counts != 0

    def _layer(self, name: str, places: list[range], shape: tuple[int, ...], times: range) -> Array:
        """Give a mark or a position, by time and place."""
        if name in self._marks:
            mark = self._marks[name]
            own_times = times if mark.varies_in_time else times[:1]
            return np.stack([mark.bits(places, shape, time) for time in own_times])
        position = name.removeprefix(_POSITION)
        if position == "time":
            return np.array(times, np.int32).reshape(-1, *[1] * len(shape))
        if position in ("width", "height"):
            return np.array(shape[-1 if position == "width" else -2], np.int32)
        along = np.array(places[-2 if position == "row" else -1], np.int32)
        return along[:, None] if position == "row" else along
