"""Giving equal rows the same number, for tens of millions of rows that arrive in batches."""

import numpy as np

from ncca_tui.engine.base.arrays import Array

_FREE = -1


class FullError(Exception):
    pass


class RowSet:
    """An open-addressed hash table. Rows merge only if they are equal; hashes just find them."""

    def __init__(self, arrivals: int, columns: int, room: int) -> None:
        """Make room for `arrivals` rows of 64-bit words, in at most `room` bytes."""
        # A row costs its words and, with the table at most half full, up to four slots.
        capacity = max(0, min(arrivals, room // (8 * columns + 16), 2**30))
        self._bits = (2 * capacity).bit_length()
        self._slots = np.full(1 << self._bits, _FREE, np.int32)
        self._rows = np.empty((capacity, columns), np.uint64)
        self._factors = np.random.default_rng(0).integers(2**64, size=columns, dtype=np.uint64) | 1
        self._count = 0

    @property
    def rows(self) -> Array:
        return self._rows[: self._count]

    def numbers(self, rows: Array) -> Array:
        """Look up the number of each row, adding those that are new."""
        hashes = rows @ self._factors
        hashes ^= hashes >> 32
        hashes *= self._factors[0]
        slots = (hashes >> (64 - self._bits)).view(np.int64)
        numbers = self._claim(slots, rows)
        pending = self._differing(numbers, rows)
        while pending.size:
            slots[pending] = (slots[pending] + 1) % self._slots.size
            retried = rows.take(pending, axis=0)
            numbers[pending] = self._claim(slots[pending], retried)
            pending = pending[self._differing(numbers[pending], retried)]
        return numbers

    def _claim(self, slots: Array, rows: Array) -> Array:
        """Give each free slot to one of the rows that want it, and say who holds each slot."""
        holders: Array = self._slots.take(slots)
        wanting = np.flatnonzero(holders == _FREE)
        wanted = slots[wanting]
        self._slots[wanted] = wanting
        winners = wanting[self._slots[wanted] == wanting]
        first = self._count
        self._count += winners.size
        if self._count > len(self._rows):
            raise FullError
        self._rows[first : self._count] = rows.take(winners, axis=0)
        self._slots[slots[winners]] = np.arange(first, self._count)
        holders[wanting] = self._slots[wanted]
        return holders

    def _differing(self, numbers: Array, rows: Array) -> Array:
        differs = np.zeros(len(rows), bool)
        differs[np.flatnonzero(self._rows.take(numbers, axis=0) != rows) // rows.shape[1]] = True
        return np.flatnonzero(differs)
