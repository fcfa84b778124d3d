"""The formula for the cells beyond one end."""

from collections.abc import Mapping
from copy import copy
from fractions import Fraction

from ncca_tui.engine.automaton.boundary import End
from ncca_tui.engine.automaton.schedule import CELL
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.statement import Outcome, Statement, Texts
from ncca_tui.engine.bodies.formulas.values import Value


class _Filling(Statement):
    noun = "boundary"

    def __init__(self, texts: Texts, scope: Scope) -> None:
        super().__init__(scope)
        given = {name: self._value(text) for name, text in texts.items()}
        layers = {each.layer for each in self.inputs}
        if CELL in layers:
            raise InputError("a boundary follows from noise, marks and parameters, not from cells")
        zero = self.terms.number(0)
        unsaid: Mapping[str | None, Value] = dict.fromkeys(scope.fields, Value(zero, zero))
        self.outcome = Outcome(*self._made_periodic(self._assigned({**unsaid, **given})))
        if self.periods:
            raise InputError("a boundary reads its place and the time only through 'marks'")


def end_of(axis: int, side: int, texts: Texts, scope: Scope) -> End:
    """Work the formula out for all draws. A field that is left out is 0."""
    # Draws that are certain stay draws, so that a sweep of their chances changes nothing else.
    uncertain = copy(scope)
    uncertain.sources = {
        name: Noise((Fraction(1, each.size),) * each.size) for name, each in scope.sources.items()
    }
    filling = _Filling(texts, uncertain)
    inputs, results = filling.for_all_inputs(*filling.outcome, limit=limits.TRIED_INPUTS)
    numbers, faults, strays = (result.ravel() for result in results)
    positions, wrong = filling.positions(numbers)
    if faults.any() or wrong is not None:
        at = (faults if faults.any() or wrong is None else wrong).argmax()
        found = Outcome(int(numbers[at]), int(faults[at]), int(strays[at]))
        raise InputError(f"the boundary {filling.failure(found)}")
    draws = tuple((each.layer, each.offset) for each in inputs)
    return End(axis, side, tuple(positions.tolist()), draws)
