"""Working out terms over whole arrays, in integers wide enough not to overflow."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.terms.graph import ARITHMETIC, COMPARISONS, Operation, Term, Terms

_WHOLE: Any = ...


class _Step(NamedTuple):
    function: Callable[..., Array]
    arguments: list[tuple[int, slice]]
    """Each argument's register, and the part of it that is read."""
    register: int


class Program:
    """The steps that give some terms. A value is dropped after its last use."""

    def __init__(self, terms: Terms, roots: Sequence[Term]) -> None:
        self._terms = terms
        self._roots = roots
        self._needed = terms.needed_for(roots)
        largest = max(max(-terms.bounds[term][0], terms.bounds[term][1]) for term in self._needed)
        self.kind = signed_type(2 * largest)
        self._registers: list[Array | None] = []
        self._variables: list[tuple[Hashable, int]] = []
        self._steps: list[_Step] = []
        self._results = self._compile()
        last_use = {register: step for step in self._steps for register, _ in step.arguments}
        kept = {register for register, _ in self._results}
        self._spent = [
            [used for used, _ in step.arguments if last_use[used] is step and used not in kept]
            for step in self._steps
        ]

    def __len__(self) -> int:
        return len(self._needed)

    def _compile(self) -> list[tuple[int, slice]]:
        register_of: dict[Term, int] = {}
        for term in self._needed:
            operation = self._terms.operations[term]
            arguments = [(register_of[argument], _WHOLE) for argument in operation.arguments]
            register_of[term] = self._emit(operation, arguments, operation.value)
        return [(register_of[root], _WHOLE) for root in self._roots]

    def _emit(self, operation: Operation, arguments: list[tuple[int, slice]], key: Hashable) -> int:
        register = len(self._registers)
        is_number = operation.kind == "number"
        # NumPy is quicker with a number that has no axes than with a row of one.
        self._registers.append(np.array(operation.value, self.kind) if is_number else None)
        if operation.kind == "variable":
            self._variables.append((key, register))
        elif not is_number:
            self._steps.append(self._step(operation, arguments, register))
        return register

    def _step(
        self, operation: Operation, arguments: list[tuple[int, slice]], register: int
    ) -> _Step:
        """Compile one operation. A choice is arithmetic, since np.where is far slower."""
        if operation.kind != "select":
            return _Step(self._function(operation), arguments, register)
        then, otherwise = map(self._terms.constant, operation.arguments[1:])
        if otherwise == 0:
            return _Step(np.multiply, arguments[:2], register)
        if then is not None and otherwise is not None:
            gap = np.array(then - otherwise, self.kind)
            return _Step(lambda chosen, base: chosen * gap + base, arguments[::2], register)
        return _Step(lambda chosen, one, other: other + chosen * (one - other), arguments, register)

    def _function(self, operation: Operation) -> Callable[..., Array]:
        kind = self.kind
        if operation.kind in COMPARISONS:
            compare = COMPARISONS[operation.kind]
            if kind == np.int8:
                return lambda left, right: compare(left, right).view(kind)
            return lambda left, right: compare(left, right).view(np.int8).astype(kind)
        if all(map(self._terms.is_bit, operation.arguments)) and operation.kind in ("min", "max"):
            return np.bitwise_and if operation.kind == "min" else np.bitwise_or
        if (
            operation.kind in ("min", "max")
            and self._terms.constant(operation.arguments[1]) is not None
        ):
            # NumPy has no quick loop for the minimum of an array and one number.
            extreme = np.minimum if operation.kind == "min" else np.maximum
            return lambda left, right: extreme(
                left, right if left.size < 2048 else np.full_like(left, right)
            )
        functions: dict[str, Callable[..., Any]] = ARITHMETIC | {
            "min": np.minimum,
            "max": np.maximum,
        }
        return functions[operation.kind]

    def run(self, value_of: Callable[[Any], Array]) -> list[Array]:
        """Work out the roots from each variable's values, which must broadcast together."""
        registers: list[Any] = self._registers.copy()
        for key, register in self._variables:
            registers[register] = value_of(key).astype(self.kind, copy=False)
        for (function, arguments, register), spent in zip(self._steps, self._spent, strict=True):
            if len(arguments) == 2:
                # On a short ring, building a list for each step would cost as much as the step.
                (left, left_part), (right, right_part) = arguments
                value = function(registers[left][left_part], registers[right][right_part])
            else:
                value = function(*[registers[used][part] for used, part in arguments])
            registers[register] = value
            for used in spent:
                registers[used] = None
        return [np.atleast_1d(registers[register][part]) for register, part in self._results]


class ShiftingProgram(Program):
    """The same on a whole row at once. Terms that differ only by a shift are worked out once.

    A variable's key is a layer and an offset, and `distance` says how far along the row an offset
    lies. Each layer's row begins `before` places ahead of the first result and ends `after` places
    past the last. A root that is a number comes back as that one number.
    """

    def __init__(
        self,
        terms: Terms,
        roots: Sequence[Term],
        distance: Callable[[Any], int],
        before: int,
        after: int,
    ) -> None:
        self._distance = distance
        self._window = (-before, after)
        super().__init__(terms, roots)

    def _compile(self) -> list[tuple[int, slice]]:
        # A term's span is the least and greatest distance that it reads. Its array has an entry for
        # each place where that span lies inside the row.
        spans: dict[Term, tuple[int, int]] = {}
        register_of: dict[Term, int] = {}
        shared: dict[Hashable, int] = {}

        def part(term: Term, within: tuple[int, int]) -> tuple[int, slice]:
            if term not in spans:
                return register_of[term], _WHOLE
            low, high = spans[term]
            return register_of[term], slice(low - within[0], high - within[1] or None)

        for term in self._needed:
            operation = self._terms.operations[term]
            key = operation.value
            if operation.kind == "variable":
                key, offset = operation.value
                spans[term] = (self._distance(offset),) * 2
            elif operation.arguments:
                lows, highs = zip(
                    *(spans[used] for used in operation.arguments if used in spans), strict=True
                )
                spans[term] = (min(lows), max(highs))
            arguments = [part(used, spans[term]) for used in operation.arguments]
            shape = (operation.kind, key, *((used, repr(cut)) for used, cut in arguments))
            if shape not in shared:
                shared[shape] = self._emit(operation, arguments, key)
            register_of[term] = shared[shape]
        return [part(root, self._window) for root in self._roots]
