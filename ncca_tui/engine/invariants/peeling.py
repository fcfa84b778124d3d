"""Solving many sparse equations modulo a prime, by peeling.

A row with one open unknown determines it. When there is none, a few unknowns are declared free.
All others then follow from those, and the rows that are left make a small dense system.
"""

from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.invariants.modular import echelon, reduce, subtract_product
from ncca_tui.engine.invariants.sparse import Padded, Rows, spans

_ENTRIES_AT_ONCE = 2**24
_MOST_VECTORS_AT_ONCE = 256
_SPARE_ROWS = 40
_ROWS_LOOKED_AT = 2**14


class Round(NamedTuple):
    """Unknowns that follow from earlier ones, each by a row of its own."""

    unknowns: Array
    rows: Padded
    pivots: Array


class Peeling(NamedTuple):
    size: int
    free: Array
    rounds: list[Round]

    def admits(self, prime: int) -> bool:
        return all((each.pivots % prime).all() for each in self.rounds)


def peel(rows: Rows, size: int, progress: Progress) -> Peeling:
    open_counts = rows.lengths
    # The sum of a row's open unknowns is the last one, once only that is left.
    open_sums = (
        np.add.reduceat(rows.columns, rows.starts[:-1], dtype=np.int64)
        if rows.size
        else open_counts
    )
    row_numbers = np.repeat(np.arange(rows.size, dtype=np.int32), rows.lengths)
    rows_by_unknown = row_numbers[np.argsort(rows.columns)]
    del row_numbers
    uses = np.bincount(rows.columns, minlength=size)
    firsts = np.cumsum(uses) - uses
    is_open = uses > 0
    free = [np.flatnonzero(~is_open)]
    rounds = []
    ready = np.flatnonzero(open_counts == 1)
    left = int(is_open.sum())
    freed = 0
    while left:
        progress("Peeling the equations", 1 - left / size)
        if ready.size:
            ready = ready[np.argsort(rows.starts[ready + 1] - rows.starts[ready], kind="stable")]
            settled, chosen = np.unique(open_sums[ready], return_index=True)
            own = rows.some(ready[chosen]).padded()
            pivots = (own.factors * (own.columns == settled[:, None])).sum(axis=1)
            rounds.append(Round(settled, own, pivots))
        else:
            settled = _commonest(rows, open_counts, is_open, 1 + freed // 24)
            free.append(settled)
            freed += len(settled)
        is_open[settled] = False
        left -= len(settled)
        touched = rows_by_unknown[spans(firsts[settled], uses[settled])]
        np.subtract.at(open_counts, touched, 1)
        np.subtract.at(open_sums, touched, np.repeat(settled, uses[settled]))
        ready = np.unique(touched[open_counts[touched] == 1])
    return Peeling(size, np.concatenate(free), rounds)


def _commonest(rows: Rows, open_counts: Array, is_open: Array, most: int) -> Array:
    """Choose the open unknowns that are commonest in the rows with the fewest."""
    shortest = np.flatnonzero(open_counts == open_counts[open_counts > 0].min())
    columns = rows.some(shortest[:_ROWS_LOOKED_AT]).columns
    unknowns, counts = np.unique(columns[is_open[columns]], return_counts=True)
    return np.asarray(unknowns[np.argsort(-counts, kind="stable")[: min(most, len(unknowns) // 2)]])


class Solutions:
    """All that solves the rows which were peeled, and those that have been imposed since."""

    def __init__(self, peeling: Peeling, prime: int, progress: Progress) -> None:
        self.prime = prime
        self._peeling = peeling
        self._progress = progress
        self._random = np.random.default_rng(0)
        self._basis: Array | None = None
        """A row for each solution, on the free unknowns. None stands for all of them."""
        self._inverses = []
        for each in peeling.rounds:
            pivots, places = np.unique(each.pivots, return_inverse=True)
            inverses = np.array([-pow(int(pivot), -1, prime) for pivot in pivots], float)
            self._inverses.append(inverses[places, None])

    @property
    def dimension(self) -> int:
        return len(self._peeling.free if self._basis is None else self._basis)

    def _report(self) -> None:
        self._progress(f"Solving for {self.dimension:,} unknowns", None)

    def _extended(self, free_values: Array) -> Array:
        """Work out all the unknowns, for each column of values of the free ones."""
        vectors = np.zeros((self._peeling.size, free_values.shape[1]))
        vectors[self._peeling.free] = free_values
        for each, inverses in zip(self._peeling.rounds, self._inverses, strict=True):
            self._report()
            rest = each.rows.at_vectors(vectors, self.prime)
            vectors[each.unknowns] = reduce(rest * inverses, self.prime)
        return vectors

    def at(self, rows: Padded | None) -> Array:
        """Give the value of each row, or else of each unknown, with a column for each solution."""
        values = np.empty((len(rows.columns) if rows else self._peeling.size, self.dimension))
        at_once = min(_MOST_VECTORS_AT_ONCE, max(1, _ENTRIES_AT_ONCE // self._peeling.size))
        for first in range(0, self.dimension, at_once):
            count = min(at_once, self.dimension - first)
            if self._basis is None:
                vectors = self._extended(np.eye(self.dimension, count, -first))
            else:
                vectors = self._extended(self._basis[first : first + count].T)
            values[:, first : first + count] = (
                rows.at_vectors(vectors, self.prime) if rows else vectors
            )
        return values

    def impose(self, rows: Rows) -> bool:
        """Keep only what solves these rows too, and tell whether that is less than before."""
        before = self.dimension
        while self.dimension:
            # A random solution shows nearly every row that some solution fails.
            factors = self._random.integers(-(2**8), 2**8, self.dimension).astype(float) * 2 + 1
            mixed = factors if self._basis is None else reduce(factors @ self._basis, self.prime)
            values = rows.at_vector(self._extended(mixed[:, None])[:, 0], self.prime)
            failing = self._random.permutation(np.flatnonzero(values))
            if not failing.size:
                break
            limits.FREE_UNKNOWNS.enforce(self.dimension)
            self._solve(self.at(rows.some(failing[: self.dimension + _SPARE_ROWS]).padded()))
        return self.dimension < before

    def _solve(self, equations: Array) -> None:
        pivots = echelon(equations, self.prime, self._report)
        others = np.setdiff1d(np.arange(self.dimension), pivots)
        factors = equations[: len(pivots)][:, others].T
        if self._basis is None:
            basis = np.zeros((len(others), self.dimension))
            basis[np.arange(len(others)), others] = 1
            basis[:, pivots] = -factors
        else:
            basis = self._basis[others]
            subtract_product(basis, factors, self._basis[pivots], self.prime, self._report)
        self._basis = basis
