"""Null spaces modulo primes, and the small fractions that their residues stand for."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress


def primes() -> Iterator[int]:
    """Going down from 2^31, so that a product of two residues fits in 64 bits."""
    divisors = np.arange(3, 2**16, 2)
    return (number for number in range(2**31 - 1, 2**16, -2) if (number % divisors).all())


def null_space(rows: Array, prime: int, progress: Progress) -> tuple[list[int], Array]:
    """The free columns, and for each the solution that is 1 there, and 0 at the other free ones.

    Each solution involves no column after its own.
    """
    rows = rows % prime
    pivots: list[int] = []
    free = []
    for column in range(rows.shape[1]):
        progress("Solving the equations", column / rows.shape[1])
        rank = len(pivots)
        found = np.flatnonzero(rows[rank:, column])
        if not found.size:
            free.append(column)
            continue
        rows[[rank, rank + found[0]]] = rows[[rank + found[0], rank]]
        pivot = rows[rank, column:] * pow(int(rows[rank, column]), -1, prime) % prime
        rest = rows[:, column:] - rows[:, column, None] * pivot
        # Dividing by a constant is far quicker in NumPy than taking a remainder.
        rows[:, column:] = rest - rest // prime * prime
        rows[rank, column:] = pivot
        pivots.append(column)
    solutions = np.zeros((len(free), rows.shape[1]), np.int64)
    solutions[:, pivots] = -rows[: len(pivots), free].T % prime
    solutions[range(len(free)), free] = 1
    return free, solutions


def whole_numbers(residues: Array, modulus: int) -> dict[int, int]:
    """The smallest fractions with these residues, scaled to integers; zeros are left out."""
    found = {int(at): _fraction(int(residues[at]), modulus) for at in np.flatnonzero(residues)}
    scale = math.lcm(*(entry.denominator for entry in found.values()))
    return {at: int(entry * scale) for at, entry in found.items()}


def _fraction(residue: int, modulus: int) -> Fraction:
    """
    >>> _fraction(pow(3, -1, 101) * -2 % 101, 101)
    Fraction(-2, 3)
    """
    above, below = modulus, residue
    before, factor = 0, 1
    while 2 * below * below > modulus:
        times = above // below
        above, below = below, above % below
        before, factor = factor, before - times * factor
    return Fraction(below, factor)
