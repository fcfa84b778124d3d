"""The integer solutions of homogeneous linear equations.

A rational null space, scaled to integers, can miss integer points. Only steps that can be undone
over the integers are taken here, so the basis spans every integer solution.
"""

import math
from collections.abc import Iterable

Vector = dict[int, int]
"""The nonzero entries of an integer vector, by position."""


def dot(left: Vector, right: Vector) -> int:
    if len(right) < len(left):
        left, right = right, left
    return sum(entry * right.get(position, 0) for position, entry in left.items())


def add_multiple(vector: Vector, factor: int, other: Vector) -> Vector:
    result = dict(vector)
    for position, entry in other.items():
        result[position] = result.get(position, 0) + factor * entry
        if not result[position]:
            del result[position]
    return result


def _isolate(basis: list[Vector], equation: Vector) -> tuple[list[Vector], Vector | None]:
    """Run Euclid's algorithm on a basis, until at most one vector fails the equation."""
    solving = []
    failing = []
    for vector in basis:
        residue = dot(vector, equation)
        if residue:
            failing.append((residue, vector))
        else:
            solving.append(vector)
    while len(failing) > 1:
        failing.sort(key=lambda pair: (abs(pair[0]), len(pair[1])))
        divisor, pivot = failing[0]
        others = failing[1:]
        failing = [(divisor, pivot)]
        for residue, vector in others:
            quotient, remainder = divmod(residue, divisor)
            reduced = add_multiple(vector, -quotient, pivot)
            if remainder:
                failing.append((remainder, reduced))
            else:
                solving.append(reduced)
    return solving, failing[0][1] if failing else None


def impose(basis: list[Vector], equation: Vector) -> list[Vector]:
    """Find a basis of the points of a lattice that also solve an equation.

    >>> impose([{0: 1}, {1: 1}], {0: 3, 1: -1})
    [{0: 1, 1: 3}]
    """
    return _isolate(basis, equation)[0]


def echelon(basis: Iterable[Vector]) -> list[Vector]:
    """Find the Hermite normal form: the one basis of a lattice in reduced staircase shape."""
    rest = list(basis)
    rows: list[Vector] = []
    while rest:
        column = min(min(vector) for vector in rest)
        rest, row = _isolate(rest, {column: 1})
        assert row is not None
        if row[column] < 0:
            row = add_multiple({}, -1, row)
        for index, earlier in enumerate(rows):
            quotient = earlier.get(column, 0) // row[column]
            if quotient:
                rows[index] = add_multiple(earlier, -quotient, row)
        rows.append(row)
    return rows


def solved_for_last(equations: Iterable[Vector]) -> list[Vector]:
    """Rewrite independent equations so that the last unknown of each occurs in no other."""
    rows: dict[int, Vector] = {}
    for row in equations:
        for position in rows.keys() & row.keys():
            row = _eliminate(row, rows[position], position)
        last = max(row)
        rows |= {at: _eliminate(other, row, last) for at, other in rows.items() if last in other}
        rows[last] = _lowest_terms(row)
    return [rows[last] for last in sorted(rows)]


def _eliminate(row: Vector, other: Vector, position: int) -> Vector:
    scaled = add_multiple({}, other[position], row)
    return _lowest_terms(add_multiple(scaled, -row[position], other))


def _lowest_terms(row: Vector) -> Vector:
    divisor = math.gcd(*row.values()) * (1 if row[max(row)] > 0 else -1)
    return {position: entry // divisor for position, entry in row.items()}


def dense(vector: Vector, length: int) -> tuple[int, ...]:
    entries = [0] * length
    for position, entry in vector.items():
        entries[position] = entry
    return tuple(entries)
