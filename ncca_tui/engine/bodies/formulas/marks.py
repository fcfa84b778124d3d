"""Marks: a bit on every cell, from a formula in its position and the time."""

import math
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.sources import Mark
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, first_where
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.formulas.reading import axis_named
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.unrolling import Unroller
from ncca_tui.engine.bodies.formulas.values import FAULTS
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Term, Terms

_LAST_TIME = 2**40
_SAMPLED_SIDE = 32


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
        self.number = value.term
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
    scope.warn(line, _doubt_about_bits(name, text, marking))
    meaning = (tuple(terms.operations), tuple(marking.roots))
    in_time = any("time" in terms.variables_of(root) for root in marking.roots)
    landmarks = frozenset(abs(each.value) for each in terms.operations if each.kind == "number")
    return Mark(text, meaning, in_time, marking, _stagger(marking), landmarks)


def _stagger(marking: _Marking) -> tuple[int, int, int] | None:
    """Find after how many steps, rows and columns a mark repeats.

    Going down from the result, each term gets the modulus to which it matters, or 0 if all of it
    does. The modulus of a position is then its period.
    """
    terms = marking.terms
    moduli = dict.fromkeys(marking.roots, 0)
    periods = {}
    for term in reversed(terms.needed_for(marking.roots)):
        kind, arguments, name = terms.operations[term]
        divisor = abs(terms.constant(arguments[-1]) or 0) if arguments else 0
        passed_on = {"%": divisor, "//": divisor * moduli[term]}
        passed_on |= dict.fromkeys("+-*", moduli[term])
        for argument in arguments:
            moduli[argument] = math.lcm(moduli.get(argument, 1), passed_on.get(kind, 0))
        if kind == "variable":
            periods[name] = moduli[term]
    if not all(periods.values()) or periods.keys() & {"width", "height"}:
        return None
    columns = periods.get("place") or periods.get("column", 1)
    return periods.get("time", 1), periods.get("row", 1), columns


def _doubt_about_bits(name: str, text: str, marking: _Marking) -> str | None:
    """Warn of a formula that was probably meant as a place, or as a number for each cell."""
    terms = marking.terms
    constant = terms.constant(marking.number)
    if constant and (constant != 1 or text.isdigit()):
        one_place = f"; for one cell, write 'place == {constant}'"
        return f"the mark {name} is on every cell, since its formula is never 0{one_place}"
    if terms.is_bit(marking.number):
        return None
    along = np.arange(_SAMPLED_SIDE)
    sample = dict(zip(("time", "row", "column"), np.ix_(along, along, along), strict=True))
    sample |= {"place": sample["column"]}
    sample |= dict.fromkeys(("width", "height"), np.array(_SAMPLED_SIDE))
    (numbers,) = Program(terms, [marking.number]).run(sample.__getitem__)
    is_other = (numbers < 0) | (numbers > 1)
    if not is_other.any():
        return None
    (number,) = first_where(is_other, [numbers])
    cause = f"a mark is only 0 or 1, so {name} is 1 where its formula gives {number}"
    return f"{cause}; write a comparison, such as '… > 0'"
