"""A statement worked out for one cell, with the values of all that it reads and defines."""

from collections.abc import Callable
from typing import NamedTuple

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.bodies.formulas.reading import TIME, axis_named, layer_of_axis, numbers_of
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.bodies.formulas.unrolling import Unroller
from ncca_tui.engine.bodies.formulas.values import Item, Value
from ncca_tui.engine.space.neighborhood import Offset, moved
from ncca_tui.engine.terms.graph import Term, Terms

_MOST_ZEROS = 4


class Working(NamedTuple):
    label: str
    text: str
    cell: Offset
    result: str
    inputs: list[str]
    """The cells and draws that it read, each as `name = value`."""
    definitions: list[str]
    skips_zeros: bool
    """Whether the inputs that are 0 were too many to list."""


class _Reader:
    """Reads numbers in place of variables, and notes them."""

    def __init__(
        self, terms: Terms, scope: Scope, cell: Offset, value_of: Callable[[Input], int]
    ) -> None:
        self._terms = terms
        self._scope = scope
        self._cell = cell
        self._value_of = value_of
        self.seen: dict[str, int] = {}

    def read(self, name: str, offset: Offset) -> Term:
        states = self._scope.states
        assert states
        source = self._scope.sources.get(name)
        value = self._value_of(Input(moved(offset, self._cell), name if source else CELL))
        if source:
            value = source.stand_ins[value]
        else:
            value = (numbers_of(states) if name == "x" else states.field_values(name))[value]
        self.seen[f"{name}{list(offset)}"] = value
        return self._terms.number(value)

    def position(self, name: str) -> Term:
        layer = TIME if name == "time" else layer_of_axis(axis_named(name, self._scope))
        self.seen[name] = self._value_of(Input(self._cell, layer))
        return self._terms.number(self.seen[name])

    def require_bounded(self, term: Term) -> None:
        """Pass, since all its terms are numbers."""


def worked_out(
    label: str, text: str, scope: Scope, cell: Offset, value_of: Callable[[Input], int]
) -> Working:
    """Take `value_of`, which gives a state's position, a draw, the time or a place."""
    terms = Terms()
    reader = _Reader(terms, scope, cell, value_of)
    unroller = Unroller(terms, scope, reader)

    def shown(item: Item) -> str:
        if isinstance(item, Value):
            return "a fault" if terms.constant(item.fault) else str(terms.constant(item.term))
        return f"[{', '.join(map(shown, item))}]"

    result = shown(unroller.item(scope.parse(text), {}))
    has_few_zeros = list(reader.seen.values()).count(0) <= _MOST_ZEROS
    inputs = [f"{name} = {value}" for name, value in reader.seen.items() if value or has_few_zeros]
    definitions = []
    for (name, arguments), item in unroller.calls.items():
        brackets = f"({', '.join(map(shown, arguments))})" * bool(arguments)
        definitions.append(f"{name}{brackets} = {shown(item)}")
    return Working(label, text, cell, result, inputs, definitions, not has_few_zeros)
