"""The values of formulas, and arithmetic on them.

Each value carries a second term, which says whether working it out went wrong. A branch that is
not taken does not pass its fault on.
"""

from collections.abc import Sequence
from typing import NamedTuple, Union

from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.terms.graph import Term, Terms

FAULTS = {1: "divides by zero", 2: "has a negative power", 3: "has a look-up out of range"}


class Value(NamedTuple):
    term: Term
    fault: Term


Item = Union[Value, "list[Item]"]


class Arithmetic:
    """Combines values, and passes their faults on."""

    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self._zero = terms.number(0)

    def number(self, value: int) -> Value:
        return Value(self.terms.number(value), self._zero)

    def worst(self, *values: Value) -> Term:
        return self.terms.fold("max", [value.fault for value in values], 0)

    def _apply(self, sign: str, left: Value, right: Value) -> Value:
        terms = self.terms
        fault = self.worst(left, right)
        if sign in ("//", "%"):
            fault = terms.apply("max", fault, terms.negation(right.term))
        if sign == "**":
            fault = terms.select(terms.apply("<", right.term, self._zero), terms.number(2), fault)
        return Value(terms.apply(sign, left.term, right.term), fault)

    def _truth(self, value: Value) -> Value:
        return Value(self.terms.truth(value.term), value.fault)

    def _known_truth(self, value: Value) -> int | None:
        return self.terms.constant(self.terms.truth(value.term))

    def _choose(self, index: Value, options: Sequence[Item]) -> Item:
        """Pick one of several items of the same form, by an index that is within their number."""
        lists = [option for option in options if isinstance(option, list)]
        if not lists:
            columns = zip(*options, strict=True)
            term, fault = (self.terms.choose(index.term, column) for column in columns)
            return Value(term, self.terms.apply("max", index.fault, fault))
        if len(lists) < len(options) or len(set(map(len, lists))) > 1:
            raise InputError("the choices here must all be numbers, or all lists of one length")
        return [self._choose(index, column) for column in zip(*lists, strict=True)]

    def _logical(self, sign: str, left: Value, right: Value) -> Value:
        kept = self.number(1) if self.terms.is_bit(left.term) else left
        options = [self.number(0), right] if sign == "and" else [right, kept]
        return single(self._choose(self._truth(left), options))


def single(item: Item) -> Value:
    if isinstance(item, list):
        raise InputError(
            "a list stands where a number should; a look-up is written [0, 2, 1][x[0]]"
        )
    return item


def several(item: Item, what: str) -> list[Item]:
    if not isinstance(item, list):
        raise InputError(f"{what} must be a list, such as (1, 2) or range(3)")
    return item
