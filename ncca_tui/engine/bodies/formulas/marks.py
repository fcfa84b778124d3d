"""Marks: a bit on every cell, from a formula in its position and the time."""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.sources import Mark
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.formulas.reading import axis_named
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.unrolling import Unroller
from ncca_tui.engine.bodies.formulas.values import FAULTS
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Term, Terms

_LAST_TIME = 2**40


class _Marking:
    """The formula of one mark."""

    def __init__(self, name: str, text: str, scope: Scope, place: str | None, line: int) -> None:
        self._name = name
        self._place = place
        self._line = line
        self._scope = scope
        self.terms = Terms()
        value = Unroller(self.terms, scope, self).of(scope.parse(text), {})
        if fault := self.terms.constant(value.fault):
            raise InputError(f"the mark {name} {FAULTS[fault]}")
        self.roots = [self.terms.truth(value.term), value.fault]
        self._program = Program(self.terms, self.roots)
        del self._scope

    def read(self, name: str, offset: Offset) -> Term:
        raise InputError(f"a mark follows from the position and the time, and cannot read {name}")

    def position(self, name: str) -> Term:
        far = 2 * limits.CELLS.most
        if name == "time":
            return self.terms.variable(name, 0, _LAST_TIME)
        if name == "width":
            return self.terms.variable(name, 1, far)
        axis_named("row" if name == "height" else name, self._scope)
        # Beyond an open end, a cell has a place below 0.
        return self.terms.variable(name, 1 if name == "height" else -far, far)

    def require_bounded(self, term: Term) -> None:
        """Pass, since the limit on a computed index says it well enough."""

    def __call__(self, places: Sequence[range], shape: tuple[int, ...], time: int) -> Cells:
        def value_of(name: str) -> Array:
            if name in ("time", "width", "height"):
                return np.array(time if name == "time" else shape[-1 if name == "width" else -2])
            along = places[-2 if name == "row" else -1]
            return np.arange(along.start, along.stop).reshape(-1, *[1] * (name == "row"))

        bits, faults = self._program.run(value_of)
        if faults.any():
            cause = f"at t={time} the mark {self._name} {FAULTS[int(faults.max())]}"
            raise InputError(cause, place=self._place, line=self._line)
        return np.broadcast_to(bits.astype(np.uint8), tuple(map(len, places)))


def mark_of(name: str, text: str, scope: Scope, place: str | None, line: int) -> Mark:
    marking = _Marking(name, text, scope, place, line)
    terms = marking.terms
    meaning = (tuple(terms.operations), tuple(marking.roots))
    in_time = any("time" in terms.variables_of(root) for root in marking.roots)
    return Mark(text, meaning, in_time, marking)
