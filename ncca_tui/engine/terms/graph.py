"""Integer expressions as a list of operations, in which equal parts are built once.

Formulas are compiled to this, and it is what the solver is given. Every operation is defined for
all its arguments, and each term knows bounds on its values. Constants are folded on the way in.
"""

import itertools
import math
import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from ncca_tui.engine.base import limits

Term = int
"""The place of an operation in the list. Its arguments come before it."""


class Operation(NamedTuple):
    kind: str
    arguments: tuple[Term, ...] = ()
    value: Any = None
    """A number itself, or the key of a variable."""


class Digit(NamedTuple):
    """The key of a variable that is one field of a cell."""

    of: Any
    unit: int
    size: int
    states: int


ARITHMETIC: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": operator.pow,
}
COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    "!=": operator.ne,
}
_BINARY = ARITHMETIC | COMPARISONS | {"min": min, "max": max}
_COMMUTATIVE = ("+", "*", "==", "!=", "min", "max")


class Terms:
    """On bits, which are terms between 0 and 1, "min" is and, and "max" is or."""

    def __init__(self) -> None:
        self.operations: list[Operation] = []
        self.bounds: list[tuple[int, int]] = []
        self.digits: dict[Term, tuple[tuple[Term, ...], tuple[int, ...]]] = {}
        """For a term that is packed from digits, those and their sizes."""
        self._known: dict[Operation, Term] = {}
        self._applied: dict[tuple[str, Term, Term], Term] = {}

    def _add(self, operation: Operation, low: int, high: int) -> Term:
        if low == high:
            operation = Operation("number", value=low)
        if operation not in self._known:
            digits = int(max(-low, high).bit_length() * math.log10(2))
            limits.NUMBER_DIGITS.enforce(digits, "a value in the formula could grow that long")
            self._known[operation] = len(self.operations)
            self.operations.append(operation)
            self.bounds.append((low, high))
        return self._known[operation]

    def number(self, value: int) -> Term:
        return self._add(Operation("number"), value, value)

    def variable(self, key: Hashable, low: int, high: int, radices: tuple[int, ...] = ()) -> Term:
        """Make a variable. With `radices` each digit is one, which solvers find far easier."""
        if not radices:
            return self._add(Operation("variable", value=key), low, high)
        pairs = zip(units_of(radices), radices, strict=True)
        digits = [
            self.variable(Digit(key, unit, size, high + 1), 0, size - 1) for unit, size in pairs
        ]
        return self.packed(digits, radices)

    def packed(self, digits: Sequence[Term], radices: tuple[int, ...]) -> Term:
        """Put a number together from digits that are within their sizes, the lowest first."""
        pairs = zip(digits, units_of(radices), strict=True)
        term = self.fold("+", [self.apply("*", digit, self.number(unit)) for digit, unit in pairs])
        if term not in digits and self.constant(term) is None:
            self.digits[term] = (tuple(digits), radices)
        return term

    def digits_of(self, term: Term, radices: tuple[int, ...]) -> list[Term]:
        digits, own_radices = self.digits.get(term, ((), ()))
        if own_radices == radices:
            return list(digits)
        pairs = zip(units_of(radices), radices, strict=True)
        return [self.digit(term, unit, size) for unit, size in pairs]

    def digit(self, term: Term, unit: int, size: int) -> Term:
        digits, radices = self.digits.get(term, ((), ()))
        for digit, own in zip(digits, zip(units_of(radices), radices, strict=True), strict=True):
            if own == (unit, size):
                return digit
        return self.apply("%", self.apply("//", term, self.number(unit)), self.number(size))

    def within(self, term: Term, low: int, high: int) -> Term:
        return self.apply("min", self.apply("max", term, self.number(low)), self.number(high))

    def constant(self, term: Term) -> int | None:
        low, high = self.bounds[term]
        return low if low == high else None

    def is_bit(self, term: Term) -> bool:
        low, high = self.bounds[term]
        return low >= 0 and high <= 1

    def truth(self, term: Term) -> Term:
        return term if self.is_bit(term) else self.apply("!=", term, self.number(0))

    def negation(self, term: Term) -> Term:
        return self.apply("==", term, self.number(0))

    def apply(self, kind: str, left: Term, right: Term) -> Term:
        """Combine two terms. A divisor of 0 counts as 1, and a negative power as 0."""
        if (kind, left, right) not in self._applied:
            self._applied[kind, left, right] = self._simplified(kind, left, right)
        return self._applied[kind, left, right]

    def _simplified(self, kind: str, left: Term, right: Term) -> Term:
        if kind in (">", ">="):
            return self.apply(kind.replace(">", "<"), right, left)
        if kind in ("//", "%") and self.bounds[right][0] <= 0 <= self.bounds[right][1]:
            right = self.apply("+", right, self.negation(right))
        if kind == "**":
            right = self.apply("max", right, self.number(0))
        if kind in _COMMUTATIVE and self.constant(left) is not None:
            left, right = right, left
        same = self._unchanged(kind, left, right)
        if same is not None:
            return same
        return self._add(Operation(kind, (left, right)), *self._bounds_of(kind, left, right))

    def _unchanged(self, kind: str, left: Term, right: Term) -> Term | None:
        """Give the term that the operation would only come back to, if there is one."""
        if (kind, self.constant(right)) in (("+", 0), ("-", 0), ("*", 1), ("//", 1), ("**", 1)):
            return left
        if (
            kind == "%"
            and 0 <= self.bounds[left][0] <= self.bounds[left][1] < self.bounds[right][0]
        ):
            return left
        if kind == "-" and left == right:
            return self.number(0)
        if self.is_bit(left) and (kind, self.constant(right)) in (("!=", 0), ("==", 1)):
            return left
        if kind in ("min", "max"):
            for lesser, greater in ((left, right), (right, left)):
                if left == right or self.bounds[lesser][1] <= self.bounds[greater][0]:
                    return lesser if kind == "min" else greater
        return None

    def _bounds_of(self, kind: str, left: Term, right: Term) -> tuple[int, int]:
        (low, high), (other_low, other_high) = self.bounds[left], self.bounds[right]
        size = max(-low, high)
        if kind == "**" and size > 1:
            digits = int(min(other_high, 10**30) * math.log10(size))
            limits.NUMBER_DIGITS.enforce(digits, "a power in the formula could grow that long")
        both_constant = low == high and other_low == other_high
        if kind in ("==", "!=") and not both_constant:
            apart = high < other_low or other_high < low
            return (int(kind == "!="),) * 2 if apart else (0, 1)
        if kind == "**" and not both_constant:
            most = max(1, size**other_high)
            return (0 if low >= 0 else -most), most
        if kind == "%" and not both_constant:
            return min(0, other_low + 1), max(0, other_high - 1)
        if kind == "//" and other_low <= 0 <= other_high:
            return -size, size
        # The other operations are monotone in each argument, so the corners are the extremes.
        corners = itertools.product((low, high), (other_low, other_high))
        values = [int(_BINARY[kind](*corner)) for corner in corners]
        return min(values), max(values)

    def select(self, condition: Term, then: Term, otherwise: Term) -> Term:
        condition = self.truth(condition)
        if self.constant(condition) is not None or then == otherwise:
            return otherwise if self.constant(condition) == 0 else then
        if self.is_bit(then) and self.constant(otherwise) == 0:
            return self.apply("min", condition, then)
        if self.is_bit(otherwise) and self.constant(then) == 1:
            return self.apply("max", condition, otherwise)
        lows, highs = zip(self.bounds[then], self.bounds[otherwise], strict=True)
        return self._add(Operation("select", (condition, then, otherwise)), min(lows), max(highs))

    def choose(self, index: Term, options: Sequence[Term]) -> Term:
        """Pick one of the options by an index, which must lie within their number."""
        low, high = self.bounds[index]
        options = options[low : high + 1]
        if len(set(options)) == 1:
            return options[0]
        index = self.apply("-", index, self.number(low))
        if len(options) == 2:
            return self.select(index, options[1], options[0])
        lows, highs = zip(*(self.bounds[option] for option in options), strict=True)
        return self._add(Operation("choose", (index, *options)), min(lows), max(highs))

    def fold(self, kind: str, terms: Iterable[Term], empty: int | None = None) -> Term:
        """Combine all the terms by one operation, as a balanced tree."""
        level = list(terms)
        if not level:
            assert empty is not None
            return self.number(empty)
        while len(level) > 1:
            pairs = zip(level[::2], level[1::2], strict=False)
            level = [self.apply(kind, *pair) for pair in pairs] + level[len(level) // 2 * 2 :]
        return level[0]

    def variables_of(self, root: Term) -> list[Any]:
        """List the keys of the variables that a term depends on."""
        operations = (self.operations[term] for term in self.needed_for([root]))
        keys = (operation.value for operation in operations if operation.kind == "variable")
        return list(dict.fromkeys(key.of if isinstance(key, Digit) else key for key in keys))

    def needed_for(self, roots: Iterable[Term]) -> list[Term]:
        """List the terms that these depend on, in an order in which to work them out."""
        needed = set(roots)
        waiting = list(needed)
        while waiting:
            new = set(self.operations[waiting.pop()].arguments) - needed
            needed |= new
            waiting += new
        return sorted(needed)


def units_of(radices: Sequence[int]) -> list[int]:
    """Give what a 1 is worth in each digit, the lowest first."""
    return [math.prod(radices[:at]) for at in range(len(radices))]
