"""Whole numbers that depend on a few cells, such as a cell's weight after a step.

A claim adds up amounts, and so does an account of motion. Each can be worked out on arrays, as a
table, or as a term for the solver.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.graph import Term, Terms


class Amount(ABC):
    """It picks one of its `values`, by inputs that take so many `input_sizes` each."""

    expressible = True
    cost = 1
    """How many times a rule is applied for one value."""

    def __init__(self, values: Sequence[int], input_sizes: tuple[int, ...]) -> None:
        self._values = values
        self.input_sizes = input_sizes

    @property
    def values(self) -> Sequence[int]:
        return self._values

    @property
    def largest(self) -> int:
        return max(map(abs, self.values))

    @abstractmethod
    def pick(self, inputs: Sequence[Cells]) -> Array:
        """Give the places among the values, for arrays of inputs that broadcast together."""

    @abstractmethod
    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        """Give the amount as a term in the inputs. Only if it is `expressible`."""

    def table(self, progress: Progress) -> Array:
        """Pick for all inputs, with one axis for each."""
        inputs = np.indices(self.input_sizes, np.uint16, sparse=True)
        return np.broadcast_to(self.pick(inputs), self.input_sizes)

    def compute(self, inputs: Sequence[Cells]) -> Array:
        return self._value_array.take(self.pick(inputs))

    @cached_property
    def _value_array(self) -> Array:
        return np.array(self.values, signed_type(max(map(abs, self.values))))


class Computed(Amount):
    """One that is worked out, and knows its values only once its table is asked for."""

    def __init__(self, input_sizes: tuple[int, ...], largest: int) -> None:
        super().__init__((-largest, largest), input_sizes)

    @abstractmethod
    def compute(self, inputs: Sequence[Cells]) -> Array: ...

    @property
    def largest(self) -> int:
        return self._values[1]

    @cached_property
    def _tabulated(self) -> tuple[Sequence[int], Array]:
        found = self.compute(np.indices(self.input_sizes, np.uint16, sparse=True))
        low, high = int(found.min()), int(found.max())
        if high - low < 2**8:
            return range(low, high + 1), (found.astype(signed_type(2 * self.largest)) - low).astype(
                np.uint8
            )
        values, picks = np.unique(found, return_inverse=True)
        return values.tolist(), picks.reshape(found.shape)

    @property
    def values(self) -> Sequence[int]:
        return self._tabulated[0]

    def pick(self, inputs: Sequence[Cells]) -> Array:
        return np.asarray(np.broadcast_to(self._tabulated[1], self.input_sizes)[tuple(inputs)])

    def table(self, progress: Progress) -> Array:
        return np.broadcast_to(self._tabulated[1], self.input_sizes)


class Remapped(Computed):
    """Another amount, for which each value of an input stands for one from a list."""

    def __init__(self, amount: Amount, meanings: Sequence[Sequence[int]]) -> None:
        super().__init__(tuple(map(len, meanings)), amount.largest)
        self.expressible = amount.expressible
        self._amount = amount
        self._meanings = meanings

    def compute(self, inputs: Sequence[Cells]) -> Array:
        pairs = zip(self._meanings, inputs, strict=True)
        return self._amount.compute([np.array(own, np.uint16).take(given) for own, given in pairs])

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        pairs = zip(self._meanings, inputs, strict=True)
        meant = [mapped(terms, term, dict(enumerate(own))) for own, term in pairs]
        return self._amount.express(terms, meant)


class OfCell(Amount):
    """A value for each state of one cell."""

    def __init__(self, values: Sequence[int]) -> None:
        super().__init__(values, (len(values),))

    def pick(self, inputs: Sequence[Cells]) -> Array:
        return inputs[0]

    def express(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return mapped(terms, inputs[0], dict(enumerate(self.values)))
