"""Working out terms over whole arrays, in integers wide enough not to overflow."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.terms.graph import Digit, Operation, Term, Terms

COMPARING = {"<": np.less, "<=": np.less_equal, "==": np.equal, "!=": np.not_equal}
_FUNCTIONS = COMPARING | {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "//": np.floor_divide,
    "%": np.remainder,
    "**": np.power,
    "min": np.minimum,
    "max": np.maximum,
}
_ON_BITS = {"min": np.bitwise_and, "max": np.bitwise_or}


class Operand(NamedTuple):
    register: int
    start: int = 0
    """How far along a row its first input lies. Terms that differ only in this share a register."""


@dataclass(frozen=True)
class LookUp:
    """Picks one of some numbers by an index."""

    numbers: tuple[int, ...]


@dataclass(frozen=True)
class Gather:
    """Reads along a row, so far for each unit of an index. Its operands end with both extremes."""

    stride: int


class Call(NamedTuple):
    function: Any
    operands: tuple[Operand, ...]
    register: int


def _in_own_row(key: Hashable) -> tuple[Hashable, int]:
    return key, 0


class Program:
    """The calls of NumPy that give some terms."""

    def __init__(
        self,
        terms: Terms,
        roots: Sequence[Term],
        locate: Callable[[Any], tuple[Hashable, int]] = _in_own_row,
    ) -> None:
        """Take `locate`, which tells the row that holds a variable and how far along it lies."""
        self._terms = terms
        self._locate = locate
        needed = terms.needed_for(roots)
        keys = [terms.operations[term].value for term in needed]
        sizes = [key.states for key in keys if isinstance(key, Digit)]
        sizes += [max(-terms.bounds[term][0], terms.bounds[term][1]) for term in needed]
        self.kind = signed_type(max(sizes))
        self.numbers: dict[int, Array] = {}
        self.variables: dict[int, Hashable] = {}
        self.spans: list[int] = []
        """For each register, how far its last input lies from its first."""
        self._registers: dict[Hashable, int] = {}
        self._calls: list[Call] = []
        operands: dict[Term, Operand] = {}
        for term in needed:
            operation = terms.operations[term]
            operands[term] = self._compile(operation, [operands[at] for at in operation.arguments])
        self.results = [operands[root] for root in roots]
        self.calls = self._calls_needed()
        last_use = {each.register: call for call in self.calls for each in call.operands}
        kept = {*self.numbers, *(result.register for result in self.results)}
        self.spent = [
            {at for at, _ in call.operands if last_use[at] is call and at not in kept}
            for call in self.calls
        ]
        """For each call, the registers that are not read again."""

    def _calls_needed(self) -> list[Call]:
        needed = {result.register for result in self.results}
        for call in reversed(self._calls):
            if call.register in needed:
                needed.update(operand.register for operand in call.operands)
        return [call for call in self._calls if call.register in needed]

    def _register(self, key: Hashable, span: int) -> int:
        if key not in self._registers:
            self._registers[key] = len(self.spans)
            self.spans.append(span)
        return self._registers[key]

    def _number(self, value: int) -> Operand:
        register = self._register(value, 0)
        # A difference may wrap around, but the sum that it is part of wraps back.
        self.numbers[register] = np.array(value, object if self.kind.hasobject else None).astype(
            self.kind
        )
        return Operand(register)

    def _call(self, function: Any, *operands: Operand) -> Operand:
        moving = [each for each in operands if each.register not in self.numbers]
        start = min(each.start for each in moving)
        span = max(each.start + self.spans[each.register] for each in moving) - start
        relative = tuple(
            Operand(at, 0 if at in self.numbers else own - start) for at, own in operands
        )
        if (function, relative) not in self._registers:
            self._calls.append(Call(function, relative, len(self.spans)))
        return Operand(self._register((function, relative), span), start)

    def _compile(self, operation: Operation, operands: list[Operand]) -> Operand:
        kind, arguments, value = operation
        constants = list(map(self._terms.constant, arguments))
        if kind == "number":
            return self._number(value)
        if kind == "variable":
            return self._variable(value)
        if kind == "select":
            return self._select(operands[0], operands[1], operands[2], constants[1], constants[2])
        if kind == "choose":
            return self._choose(operands[0], operands[1:], constants[1:])
        if kind in ("//", "%") and constants[1] is not None and constants[1] > 0:
            return self._divide(kind, operands[0], constants[1])
        on_bits = kind in _ON_BITS and all(map(self._terms.is_bit, arguments))
        return self._call((_ON_BITS if on_bits else _FUNCTIONS)[kind], *operands)

    def _variable(self, key: Hashable) -> Operand:
        if isinstance(key, Digit):
            higher = self._divide("//", self._variable(key.of), key.unit)
            return (
                higher if key.unit * key.size == key.states else self._divide("%", higher, key.size)
            )
        row, start = self._locate(key)
        register = self._register(("variable", row), 0)
        self.variables[register] = row
        return Operand(register, start)

    def _divide(self, kind: str, dividend: Operand, divisor: int) -> Operand:
        """Divide by a number. NumPy is slow at remainders, and quickest at shifts and masks."""
        if kind == "//" and divisor == 1:
            return dividend
        if divisor.bit_count() == 1 and kind == "//":
            return self._call(np.right_shift, dividend, self._number(divisor.bit_length() - 1))
        if divisor.bit_count() == 1:
            return self._call(np.bitwise_and, dividend, self._number(divisor - 1))
        quotient = self._call(np.floor_divide, dividend, self._number(divisor))
        if kind == "//":
            return quotient
        return self._call(
            np.subtract, dividend, self._call(np.multiply, quotient, self._number(divisor))
        )

    def _select(
        self,
        test: Operand,
        then: Operand,
        other: Operand,
        then_is: int | None,
        other_is: int | None,
    ) -> Operand:
        """Choose by arithmetic, since np.where branches on every cell and is far slower."""
        if other_is == 0:
            return self._call(np.multiply, test, then)
        if then_is is None or other_is is None:
            difference = self._call(np.subtract, then, other)
        else:
            difference = self._number(then_is - other_is)
        return self._call(np.add, self._call(np.multiply, test, difference), other)

    def _choose(self, index: Operand, options: list[Operand], constants: list[Any]) -> Operand:
        if None not in constants and not self.kind.hasobject:
            return self._call(LookUp(tuple(constants)), index)
        first, second, *_ = options
        stride = second.start - first.start
        in_a_row = [
            Operand(first.register, first.start + at * stride) for at in range(len(options))
        ]
        if stride and options == in_a_row and not self.kind.hasobject:
            return self._call(Gather(stride), index, first, options[-1])
        result = first
        result_is = constants[0]
        for at in range(1, len(options)):
            is_chosen = self._call(np.equal, index, self._number(at))
            result = self._select(is_chosen, options[at], result, constants[at], result_is)
            result_is = None
        return result

    def run(self, value_of: Callable[[Any], Array]) -> list[Array]:
        """Work out the roots from each variable's values, which must broadcast together."""
        values = self.numbers.copy()
        for register, key in self.variables.items():
            values[register] = np.atleast_1d(value_of(key)).astype(self.kind, copy=False)
        for (function, operands, register), spent in zip(self.calls, self.spent, strict=True):
            arguments = [values[operand.register] for operand in operands]
            values[register] = self._apply(function, arguments)
            for used in spent:
                del values[used]
        return [np.atleast_1d(values[result.register]) for result in self.results]

    def _apply(self, function: Any, arguments: list[Array]) -> Array:
        if isinstance(function, LookUp):
            return np.array(function.numbers, self.kind).take(arguments[0])
        if function in (np.minimum, np.maximum) and not arguments[1].ndim:
            # NumPy has no quick loop for the minimum of an array and one number.
            arguments[1] = np.full_like(arguments[0], arguments[1])
        result: Array = function(*arguments)
        return (
            result.view(np.int8).astype(self.kind, copy=False) if result.dtype == bool else result
        )
