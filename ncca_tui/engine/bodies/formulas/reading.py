"""What formulas read: cells, noise, marks and positions, as variables of the terms.

A variable's key is an `Input`. A position is a layer too, whose name begins with @.
"""

import math
from collections.abc import Iterable, Mapping, Sequence

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.unrolling import Unroller
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.graph import Term, Terms

TIME = "@time"
_FAR = max(limits.CELLS.most, limits.STEPS.most) ** 2
_ONLY_PERIODIC = (
    "in a body, place, row, column and time stand only in sums under % N, as in "
    "(place + time) % 2; for one special place, give it a name under 'marks' and read that"
)


def layer_of_axis(axis: int) -> str:
    return f"@{axis}"


def is_position(layer: str) -> bool:
    return layer.startswith("@")


def axis_named(name: str, scope: Scope) -> int:
    """Find the axis that `place`, `row` or `column` counts along."""
    scope.learn_dimension(1 if name == "place" else 2)
    dimension = len(scope.origin())
    if (name == "place") != (dimension == 1):
        instead = "place" if dimension == 1 else "row and column"
        raise InputError(f"this rule is {dimension}D, so it has no {name}; use {instead}")
    return dimension - 2 if name == "row" else dimension - 1


def numbers_of(states: States) -> tuple[int, ...]:
    """Give the numbers that formulas take the states for. Bare names count from 0."""
    return states.values or tuple(range(len(states)))


class CellReader:
    """Makes a variable for each cell and draw that a formula reads, and notes which those are."""

    def __init__(self, terms: Terms, scope: Scope) -> None:
        assert scope.states
        self.terms = terms
        self.scope = scope
        self.states = scope.states
        self.inputs: set[Input] = set()
        numbers = numbers_of(self.states)
        self._range = (min(numbers), max(numbers))

    def variable(self, each: Input) -> Term:
        if each.layer == CELL:
            return self.terms.variable(each, *self._range, self.states.radices)
        size = _FAR if is_position(each.layer) else self.scope.sources[each.layer].size
        return self.terms.variable(each, 0, size - 1)

    def read(self, name: str, offset: Offset) -> Term:
        count = len(self.scope.origin())
        if len(offset) != count:
            raise InputError(f"{name}{list(offset)} needs {count} offsets, one for each axis")
        source = self.scope.sources.get(name)
        if source and len(set(source.stand_ins)) == 1:
            return self.terms.number(source.stand_ins[0])
        each = Input(offset, name if source else CELL)
        self.inputs.add(each)
        term = self.variable(each)
        if source:
            return mapped(self.terms, term, dict(enumerate(source.stand_ins)))
        if name == "x":
            return term
        return self.terms.digits_of(term, self.states.radices)[self.scope.fields.index(name)]

    def position(self, name: str) -> Term:
        if name in ("width", "height"):
            raise InputError(f"only a formula under 'marks' knows the {name}")
        layer = TIME if name == "time" else layer_of_axis(axis_named(name, self.scope))
        return self.variable(Input(self.scope.origin(), layer))

    def require_bounded(self, term: Term) -> None:
        periods_of(self.terms, [term])


def periods_of(terms: Terms, roots: Sequence[Term]) -> dict[str, int]:
    """Find after how far each position repeats, and refuse one that is not only under % N."""
    periods: dict[str, int] = {}
    open_sums: dict[Term, set[str]] = {}
    for term in terms.needed_for(roots):
        kind, arguments, key = terms.operations[term]
        layers = set().union(*(open_sums.get(argument, ()) for argument in arguments))
        if isinstance(key, Input) and is_position(key.layer):
            open_sums[term] = {key.layer}
        elif layers:
            number = terms.constant(arguments[-1])
            if kind == "%" and number:
                periods |= {layer: math.lcm(periods.get(layer, 1), number) for layer in layers}
            elif kind in ("+", "-") or (kind == "*" and number is not None):
                open_sums[term] = layers
            else:
                raise InputError(_ONLY_PERIODIC)
    if not open_sums.keys().isdisjoint(roots):
        raise InputError(_ONLY_PERIODIC)
    return periods


class _NoReader:
    def __init__(self, what: str) -> None:
        self._what = what

    def read(self, name: str, offset: Offset) -> Term:
        raise InputError(f"{self._what} cannot read {name}{list(offset)}")

    def position(self, name: str) -> Term:
        raise InputError(f"{self._what} cannot depend on the {name}")

    def require_bounded(self, term: Term) -> None:
        """Pass, since all its terms are numbers."""


def constants_of(
    text: str, scope: Scope, what: str, cases: Iterable[Mapping[str, int]]
) -> list[int]:
    """Work out a formula that reads no cell, for each of several values of its own names."""
    cases = list(cases)
    syntax = scope.parse(text, *cases[0])
    results = []
    for numbers in cases:
        unroller = Unroller(Terms(), scope, _NoReader(what))
        variables = {name: unroller.number(value) for name, value in numbers.items()}
        results.append(unroller.constant(syntax, variables, what))
    return results
