"""Linear algebra modulo primes, and the small fractions that residues stand for.

Residues are floats between -p/2 and p/2, so that products of matrices are exact and run in BLAS.
"""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction

import numpy as np

from ncca_tui.engine.base.arrays import Array

# So many products of two residues add up to less than 2^53.
_TERMS_IN_A_SUM = 2**10
_ENTRIES_AT_ONCE = 2**21


def primes() -> Iterator[int]:
    divisors = np.arange(3, 2**11, 2)
    return (number for number in range(2**22 - 1, 2**11, -2) if (number % divisors).all())


def reduce(values: Array, prime: int) -> Array:
    """Make whole floats residues, in place."""
    multiples = values * (1 / prime)
    np.rint(multiples, out=multiples)
    multiples *= prime
    values -= multiples
    return values


def subtract_product(
    values: Array, left: Array, right: Array, prime: int, report: Callable[[], None]
) -> None:
    at_once = max(64, _ENTRIES_AT_ONCE // max(1, values.shape[1]))
    for top in range(0, len(values), at_once):
        rows = slice(top, top + at_once)
        for first in range(0, len(right), _TERMS_IN_A_SUM):
            report()
            inner = slice(first, first + _TERMS_IN_A_SUM)
            values[rows] -= left[rows, inner] @ right[inner]
            reduce(values[rows], prime)


def echelon(rows: Array, prime: int, report: Callable[[], None]) -> list[int]:
    """Bring rows to reduced echelon form in place, and give the pivot of each that is left on top.

    >>> rows = np.array([[0.0, 2, 2], [0, 1, 1], [1, 0, 3]])
    >>> echelon(rows, 7, lambda: None), rows[:2].tolist()
    ([1, 0], [[0.0, 1.0, 1.0], [1.0, 0.0, 3.0]])
    """
    if not rows.any():
        return []
    if len(rows) == 1:
        pivot = int(np.flatnonzero(rows[0])[0])
        rows *= pow(int(rows[0, pivot]), -1, prime)
        reduce(rows, prime)
        return [pivot]
    half = len(rows) // 2
    first = echelon(rows[:half], prime, report)
    upper = rows[: len(first)]
    lower = rows[half:]
    subtract_product(lower, lower[:, first], upper, prime, report)
    second = echelon(lower, prime, report)
    lower = lower[: len(second)]
    subtract_product(upper, upper[:, second], lower, prime, report)
    if len(first) < half:
        rows[len(first) : len(first) + len(second)] = lower
    return first + second


def whole_numbers(residues: dict[int, int], modulus: int) -> dict[int, int]:
    """Find the smallest fractions with these residues, and scale them to integers."""
    fractions = {residue: _fraction(residue, modulus) for residue in set(residues.values())}
    scale = math.lcm(*(entry.denominator for entry in fractions.values()))
    scaled = {residue: int(entry * scale) for residue, entry in fractions.items()}
    return {at: scaled[residue] for at, residue in residues.items() if scaled[residue]}


def _fraction(residue: int, modulus: int) -> Fraction:
    """
    >>> _fraction(pow(3, -1, 101) * -2 % 101, 101)
    Fraction(-2, 3)
    """
    # Euclid's algorithm, which keeps each remainder equal to its factor times the residue.
    above, below = modulus, residue
    before, factor = 0, 1
    while 2 * below * below > modulus:
        before, factor = factor, before - above // below * factor
        above, below = below, above % below
    return Fraction(below, factor)
