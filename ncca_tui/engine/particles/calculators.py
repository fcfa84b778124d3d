"""Three ways to work out a sum of amounts: on one torus, on all inputs, or as a solver's term.

So an account of motion is written once, and gives transfers, patterns and proofs.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, cell_type, signed_type
from ncca_tui.engine.space.lattice import neighbors_at
from ncca_tui.engine.space.neighborhood import Offset, moved
from ncca_tui.engine.terms.graph import Term, Terms

Value = Any
"""An array or a term, by the calculator."""

_ON_ARRAYS = {"+": np.add, "-": np.subtract, "min": np.minimum, "max": np.maximum}
_MOST_AXES = 32


class Calculator(ABC):
    def __init__(self, filler: int) -> None:
        self.filler = filler
        """The state of a cell that is hidden. A hidden draw is 0."""

    @abstractmethod
    def number(self, value: int) -> Value: ...

    @abstractmethod
    def apply(self, kind: str, left: Value, right: Value) -> Value:
        """Add, subtract, or take the "min" or "max"."""

    @abstractmethod
    def _value(self, amount: Amount, cell: Offset, inputs: tuple[Input | int, ...]) -> Value:
        """Work out an amount for a cell. An input that is a number has that fixed value."""

    def value(
        self,
        amount: Amount,
        cell: Offset,
        inputs: Sequence[Input],
        is_shown: Callable[[Offset], bool] = lambda _: True,
    ) -> Value:
        """Work out an amount whose inputs lie around a cell. Some offsets may be hidden from it."""
        masked = tuple(each if is_shown(each.offset) else self._hidden(each) for each in inputs)
        return self._value(amount, cell, masked)

    def _hidden(self, each: Input) -> Input | int:
        """Give what takes the place of an input that is hidden."""
        return self.filler if each.layer == CELL else 0


class InTerms(Calculator):
    """Each input is a variable, with that input as its key."""

    def __init__(self, filler: int, radices: tuple[int, ...]) -> None:
        super().__init__(filler)
        self.terms = Terms()
        self._radices = radices

    def _variable(self, each: Input, cell: Offset, size: int) -> Term:
        key = Input(moved(each.offset, cell), each.layer)
        return self.terms.variable(key, 0, size - 1, self._radices if each.layer == CELL else ())

    def number(self, value: int) -> Term:
        return self.terms.number(value)

    def apply(self, kind: str, left: Term, right: Term) -> Term:
        return self.terms.apply(kind, left, right)

    def _value(self, amount: Amount, cell: Offset, inputs: tuple[Input | int, ...]) -> Term:
        arguments = [
            self.number(each) if isinstance(each, int) else self._variable(each, cell, size)
            for each, size in zip(inputs, amount.input_sizes, strict=True)
        ]
        term = amount.express(self.terms, arguments)
        limits.SOLVER_TERMS.enforce(len(self.terms.operations))
        return term


class _OnArrays(Calculator):
    def __init__(self, filler: int, largest: int) -> None:
        """Take a bound on the size of every value along the way."""
        super().__init__(filler)
        self._largest = largest

    def number(self, value: int) -> Array:
        return np.full(1, value, signed_type(self._largest))

    def apply(self, kind: str, left: Array, right: Array) -> Array:
        return np.asarray(_ON_ARRAYS[kind](left, right))

    def _compute(self, amount: Amount, inputs: Sequence[Array | int]) -> Array:
        arrays = [
            np.full(1, each, cell_type(size)) if isinstance(each, int) else each
            for each, size in zip(inputs, amount.input_sizes, strict=True)
        ]
        values = amount.compute(arrays)
        return values.astype(np.promote_types(values.dtype, signed_type(self._largest)), copy=False)


class OnTorus(_OnArrays):
    """Each value has an entry for every cell of a snapshot, with that cell as the origin."""

    def __init__(self, filler: int, largest: int, snapshot: Snapshot) -> None:
        super().__init__(filler, largest)
        self._layers = {CELL: snapshot.cells, **snapshot.draws}
        self._known: dict[object, Array] = {}

    def _value(self, amount: Amount, cell: Offset, inputs: tuple[Input | int, ...]) -> Array:
        if (amount, inputs) not in self._known:
            arrays = [each if isinstance(each, int) else self._read(each) for each in inputs]
            shape = self._layers[CELL].shape
            self._known[amount, inputs] = np.broadcast_to(self._compute(amount, arrays), shape)
        return neighbors_at(self._known[amount, inputs], cell)

    def _read(self, each: Input) -> Array:
        if each not in self._known:
            self._known[each] = neighbors_at(self._layers[each.layer], each.offset)
        return self._known[each]


class OnRun(OnTorus):
    """It hides only cells, so that a rule which needs its marks as they are still conserves."""

    def _hidden(self, each: Input) -> Input | int:
        return self.filler if each.layer == CELL else each


class OnTables(_OnArrays):
    """Each value has an axis for every input that matters to it. Past a limit, it raises."""

    def __init__(self, filler: int, largest: int, limit: limits.Limit) -> None:
        super().__init__(filler, largest)
        self._limit = limit
        self._axes: dict[Input, Array] = {}

    def apply(self, kind: str, left: Array, right: Array) -> Array:
        self._limit.enforce(math.prod(np.broadcast_shapes(left.shape, right.shape)))
        return super().apply(kind, left, right)

    def _value(self, amount: Amount, cell: Offset, inputs: tuple[Input | int, ...]) -> Array:
        pairs = list(zip(inputs, amount.input_sizes, strict=True))
        self._limit.enforce(math.prod(size for each, size in pairs if not isinstance(each, int)))
        arrays = [
            each if isinstance(each, int) else self._axis(each, cell, size) for each, size in pairs
        ]
        return _without_idle_axes(self._compute(amount, arrays))

    def _axis(self, each: Input, cell: Offset, size: int) -> Array:
        """Give all values of an input. A new one gets a new first axis, so old values hold."""
        key = Input(moved(each.offset, cell), each.layer)
        if key not in self._axes:
            if len(self._axes) == _MOST_AXES:
                raise self._limit.error("far more")
            shape = (size, *[1] * len(self._axes))
            self._axes[key] = np.arange(size, dtype=cell_type(size)).reshape(shape)
        return self._axes[key]

    def in_order(self, table: Array) -> tuple[list[Input], Array]:
        """Give the inputs that matter to a table in row-major order, and the table on those."""
        table = _without_idle_axes(table)
        inputs = list(self._axes)[: table.ndim][::-1]
        inputs = [each for each, size in zip(inputs, table.shape, strict=False) if size > 1]
        order = sorted(range(len(inputs)), key=inputs.__getitem__)
        return sorted(inputs), table.squeeze().transpose(order)


def _without_idle_axes(table: Array) -> Array:
    for axis in range(table.ndim):
        first = table[(slice(None),) * axis + (slice(1),)]
        if table.shape[axis] > 1 and (table == first).all():
            table = first
    return table
