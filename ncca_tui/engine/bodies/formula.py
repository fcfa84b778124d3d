"""The `formula:` body, interpreted over whole arrays in integers wide enough not to overflow."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import reduce

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells, cell_type, first_where, signed_type
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.bodies.formula_syntax import COMPARISONS, Parser, Term

_OPERATIONS: dict[str, Callable[[Array, Array], Array]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": operator.pow,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_CHECK_ALL_WORK = 2**28
_SAMPLE_WORK = 2**22


class Formula(Body):
    def __init__(self, text: str, states: States, neighborhood: Neighborhood) -> None:
        super().__init__(len(states), len(neighborhood))
        if states.values is None:
            raise InputError("a formula needs states with numbers, such as {a: 0, b: 1}")
        self.text = text
        self.states = states
        self._neighborhood = neighborhood
        self.place: str | None = None
        self.line: int | None = None
        parser = Parser(text, neighborhood)
        self._term, self._length = parser.parse(), parser.length
        sizes = _Sizes(max(map(abs, states.values)))
        sizes.of(self._term)
        self._values = np.array(states.values, signed_type(2 * sizes.largest))
        self._order = np.argsort(self._values).astype(cell_type(self.q))
        if self._values.dtype == object:
            self.words_at_once = 2**12

    def written(self, states: States) -> Keys:
        if states.values == self.states.values:
            return {"formula": self.text}
        origin = Rule(self.states, self._neighborhood, self)
        return {"derived": {"construction": "relabelling", "from": origin}}

    def try_out(self) -> None:
        """Raise if the formula fails anywhere, or on a sample where that would take long."""
        cost = self._length * (100 if self._values.dtype == object else 1)
        if self.entries * cost <= _CHECK_ALL_WORK:
            self.table()
            return
        count = max(16, min(2**14, _SAMPLE_WORK // max(cost, self.n)))
        sample = np.random.default_rng(0).integers(self.q, size=(self.n, count))
        uniform = min(self.q, count // 2)
        sample[:, :uniform] = np.linspace(0, self.q - 1, uniform).astype(int)
        self.compute(list(sample))

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        def fail(where: Array, cause: str, shown: Array | None = None) -> None:
            if where.any():
                *word, value = first_where(where, [*inputs, where if shown is None else shown])
                cells = quoted(" ".join(str(self.states[position]) for position in word))
                message = f"for the neighborhood {cells} the formula {cause.format(value)}"
                raise InputError(message, place=self.place, line=self.line)

        results = _Evaluation(inputs, self._values, fail).of(self._term, np.ones(1, bool))
        ranks = np.searchsorted(self._values[self._order], results)
        positions: Cells = self._order.take(ranks, mode="clip")
        fail(self._values[positions] != results, "gives {}, which is not a state", results)
        return positions


class _Sizes:
    """An upper bound on the size of every value that a formula can meet."""

    def __init__(self, state_size: int) -> None:
        self.state_size = self.largest = state_size

    def of(self, term: Term) -> int:
        sizes = [self.of(part) for part in term.parts]
        if term.kind in ("number", "input"):
            return self._note(term.value if term.kind == "number" else self.state_size)
        if term.kind == "not" or (term.operators and term.operators[0] in COMPARISONS):
            return self._note(1)
        if term.kind == "if":
            return max(sizes[::2])
        size = sizes[0] if term.operators else max(sizes)
        for sign, other in zip(term.operators, sizes[1:], strict=False):
            size = self._note(self._combine(size, sign, other))
        return size

    def _combine(self, left: int, sign: str, right: int) -> int:
        if sign == "**" and left > 1:
            digits = int(min(right, 10**30) * math.log10(left))
            limits.NUMBER_DIGITS.enforce(digits, "a power in the formula could grow that long")
            return int(left**right)
        bounds = {"+": left + right, "-": left + right, "*": left * right, "//": left, "%": right}
        return 1 if sign == "**" else bounds.get(sign, max(left, right))

    def _note(self, size: int) -> int:
        digits = int(size.bit_length() * math.log10(2))
        limits.NUMBER_DIGITS.enforce(digits, "a value in the formula could grow that long")
        self.largest = max(self.largest, size)
        return size


class _Evaluation:
    def __init__(
        self, inputs: Sequence[Cells], values: Array, fail: Callable[[Array, str], None]
    ) -> None:
        self._inputs, self._values, self._fail = inputs, values, fail

    def of(self, term: Term, guard: Array) -> Array:
        """A term's values. `guard` says where they are used: a branch not taken cannot fail."""
        if term.kind == "number":
            return np.array([term.value], self._values.dtype)
        if term.kind == "input":
            return self._values.take(self._inputs[term.value])
        if term.kind == "if":
            return self._cases(term.parts, guard)
        if term.kind == "chain":
            return self._chain(term, guard)
        parts = (self.of(part, guard) for part in term.parts)
        if term.kind in ("min", "max"):
            return reduce(np.minimum if term.kind == "min" else np.maximum, parts)
        if term.kind == "not":
            return self._as_number(next(parts) == 0)
        return np.abs(next(parts)) if term.kind == "abs" else -next(parts)

    def _as_number(self, truth: Array) -> Array:
        return truth.view(np.int8).astype(self._values.dtype, copy=False)

    def _cases(self, parts: Sequence[Term], guard: Array) -> Array:
        result, undecided = np.zeros(1, self._values.dtype), np.ones(1, bool)
        for value, condition in zip(parts[::2], parts[1::2], strict=False):
            chosen = undecided & (self.of(condition, guard & undecided) != 0)
            result = np.where(chosen, self.of(value, guard & chosen), result)
            undecided = undecided & ~chosen
        return np.where(undecided, self.of(parts[-1], guard & undecided), result)

    def _chain(self, term: Term, guard: Array) -> Array:
        left, holds = self.of(term.parts[0], guard), np.ones(1, bool)
        for sign, part in zip(term.operators, term.parts[1:], strict=True):
            if sign in ("and", "or"):
                goes_on = (left != 0) if sign == "and" else (left == 0)
                left = np.where(goes_on, self.of(part, guard & goes_on), left)
            elif sign in COMPARISONS:
                right = self.of(part, guard & holds)
                holds, left = holds & _OPERATIONS[sign](left, right), right
            else:
                left = _OPERATIONS[sign](left, self._operand(sign, self.of(part, guard), guard))
        return self._as_number(holds) if term.operators[0] in COMPARISONS else left

    def _operand(self, sign: str, right: Array, guard: Array) -> Array:
        if sign not in ("//", "%", "**"):
            return right
        undefined = right < 0 if sign == "**" else right == 0
        if not undefined.any():
            return right
        self._fail(undefined & guard, "has a negative power" if sign == "**" else "divides by zero")
        return np.where(undefined, 1, right)
