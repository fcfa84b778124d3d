"""Null spaces modulo primes, and the small fractions that their residues stand for."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress

# On fewer columns FLINT saves less time than it takes to import.
_FLINT_COLUMNS = 512


def primes() -> Iterator[int]:
    """Yield primes down from 2^31, so that a product of two residues fits in 64 bits."""
    divisors = np.arange(3, 2**16, 2)
    return (number for number in range(2**31 - 1, 2**16, -2) if (number % divisors).all())


def null_space(rows: Array, prime: int, progress: Progress) -> tuple[list[int], Array]:
    """Find the free columns, and for each the solution that is 1 there and 0 at the others.

    Each solution involves no column after its own.
    """
    solve = _solve_in_numpy if rows.shape[1] < _FLINT_COLUMNS else _solve_in_flint
    solutions = solve(rows % prime, prime, progress)
    return [int(np.flatnonzero(solution)[-1]) for solution in solutions], solutions


def _solve_in_flint(rows: Array, prime: int, progress: Progress) -> Array:
    from flint import nmod_mat

    progress("Solving the equations", None)
    basis, count = nmod_mat(rows.tolist(), prime).nullspace()
    entries = [int(basis[at, which]) for which in range(count) for at in range(rows.shape[1])]
    return np.array(entries, np.int64).reshape(count, rows.shape[1])


def _solve_in_numpy(rows: Array, prime: int, progress: Progress) -> Array:
    pivots: list[int] = []
    for column in range(rows.shape[1]):
        progress("Solving the equations", column / rows.shape[1])
        rank = len(pivots)
        found = np.flatnonzero(rows[rank:, column])
        if found.size:
            rows[[rank, rank + found[0]]] = rows[[rank + found[0], rank]]
            pivot = rows[rank, column:] * pow(int(rows[rank, column]), -1, prime) % prime
            rest = rows[:, column:] - rows[:, column, None] * pivot
            # Dividing by a constant is far quicker in NumPy than taking a remainder.
            rows[:, column:] = rest - rest // prime * prime
            rows[rank, column:] = pivot
            pivots.append(column)
    solutions = np.eye(rows.shape[1], dtype=np.int64)
    solutions[:, pivots] = -rows[: len(pivots)].T % prime
    return np.delete(solutions, pivots, axis=0)


def whole_numbers(residues: Array, modulus: int) -> dict[int, int]:
    """Find the smallest fractions with these residues and scale them to integers, without zeros."""
    found = {int(at): _fraction(int(residues[at]), modulus) for at in np.flatnonzero(residues)}
    scale = math.lcm(*(entry.denominator for entry in found.values()))
    return {at: int(entry * scale) for at, entry in found.items()}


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
