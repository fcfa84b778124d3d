"""Equations with few unknowns each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.invariants.modular import reduce

_CACHED_ENTRIES = 2**17


def spans(starts: Array, lengths: Array) -> Array:
    """List the numbers of several ranges, one after the other."""
    ends = np.cumsum(lengths)
    return np.asarray(np.arange(lengths.sum()) + np.repeat(starts - ends + lengths, lengths))


class Rows(NamedTuple):
    """The entries of row i are those from `starts[i]` up to `starts[i + 1]`."""

    starts: Array
    columns: Array
    factors: Array

    @classmethod
    def of(cls, count: int, rows: Array, columns: Array, factors: Array) -> "Rows":
        """Add up the entries that share a place, and leave out the rows that are then 0."""
        width = int(columns.max(initial=0)) + 1
        places, merged = np.unique(rows * width + columns, return_inverse=True)
        sums = np.bincount(merged, factors, len(places))
        rows, columns = np.divmod(places[sums != 0], width)
        lengths = np.bincount(rows, minlength=count)
        return cls._of_lengths(lengths[lengths > 0], columns, sums[sums != 0])

    @classmethod
    def _of_lengths(cls, lengths: Array, columns: Array, factors: Array) -> "Rows":
        starts = np.concatenate(([0], np.cumsum(lengths)))
        return cls(starts, np.asarray(columns, np.int32), np.asarray(factors, np.float32))

    @classmethod
    def joined(cls, parts: Sequence["Rows"]) -> "Rows":
        entries = ((part.lengths, part.columns, part.factors) for part in parts)
        return cls._of_lengths(*map(np.concatenate, zip(*entries, strict=True)))

    @property
    def lengths(self) -> Array:
        return np.diff(self.starts)

    @property
    def size(self) -> int:
        return len(self.starts) - 1

    def some(self, chosen: Array) -> "Rows":
        lengths = self.starts[chosen + 1] - self.starts[chosen]
        entries = spans(self.starts[chosen], lengths)
        return self._of_lengths(lengths, self.columns[entries], self.factors[entries])

    def at_vector(self, vector: Array, prime: int) -> Array:
        """Give each row's value."""
        if not self.size:
            return np.zeros(0)
        products = vector.take(self.columns)
        products *= self.factors
        return reduce(np.add.reduceat(products, self.starts[:-1]), prime)

    def padded(self) -> "Padded":
        lengths = self.lengths
        is_entry = np.arange(lengths.max(initial=1)) < lengths[:, None]
        padded = Padded(np.zeros(is_entry.shape, np.int32), np.zeros(is_entry.shape, np.float32))
        padded.columns[is_entry] = self.columns
        padded.factors[is_entry] = self.factors
        return padded


class Padded(NamedTuple):
    """Rows of one length, which NumPy multiplies far sooner."""

    columns: Array
    factors: Array

    def at_vectors(self, vectors: Array, prime: int) -> Array:
        """Give each row's value for each column of `vectors`."""
        values = np.empty((len(self.columns), 1, vectors.shape[1]))
        at_once = max(1, _CACHED_ENTRIES // (self.columns.shape[1] * vectors.shape[1]))
        for first in range(0, len(values), at_once):
            rows = slice(first, first + at_once)
            factors = self.factors[rows, None].astype(float)
            np.matmul(factors, vectors.take(self.columns[rows], 0), out=values[rows])
        return reduce(values[:, 0], prime)
