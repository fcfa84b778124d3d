"""Independent integer unknowns for the conserving tables that have some symmetries.

The exchanges give every conserving table, but many times over. Column operations that keep the
integer lattice bring them to echelon form: each unknown is then the last one in some entry, which
bounds it, and columns that only repeated others have vanished.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.census.symmetry import Symmetry
from ncca_tui.engine.conservation.exchanges import exchanges
from ncca_tui.engine.space.neighborhood import Neighborhood


class Echelon(NamedTuple):
    """The tables are `factors @ z + constants`, for different integer vectors z."""

    factors: Array
    constants: Array


def echelon(q: int, neighborhood: Neighborhood, kept: Sequence[Symmetry]) -> Echelon:
    """Find independent unknowns for the conserving tables that these symmetries keep."""
    form = exchanges(q, neighborhood)
    rows = np.zeros((len(form.words), form.count + 1), np.int64)
    np.add.at(rows, (np.arange(len(rows))[:, None], form.unknowns), form.factors)
    rows[:, -1] = form.centres
    equations = [_equations(rows, symmetry, q) for symmetry in kept]
    solutions = _solve(np.vstack([rows[:0], *equations]))
    if solutions is None:
        # There is none in any range, which is said by a single table that is out of range.
        return Echelon(rows[:, :0], np.full(len(rows), -1))
    # Floating point is exact for such small numbers, and far quicker.
    rows = (rows.astype(float) @ solutions).astype(np.int64)
    return Echelon(_ordered(rows[:, :-1], form.words), rows[:, -1])


def _equations(rows: Array, symmetry: Symmetry, q: int) -> Array:
    """Equate each entry with its image. The last column holds the constants."""
    images = rows[symmetry.entries(q)]
    if symmetry.conjugates:
        images = -images
        images[:, -1] += q - 1
    return rows - images


def _solve(equations: Array) -> Array | None:
    """Find columns that span the integer solutions, followed by one solution."""
    solutions = np.eye(equations.shape[1], dtype=np.int64)
    for equation in equations[np.argsort(np.count_nonzero(equations, axis=1), kind="stable")]:
        used = np.flatnonzero(equation)
        left = equation[used] @ solutions[used]
        if not left[:-1].any():
            if left[-1]:
                return None
            continue
        stacked = np.vstack((solutions, left))
        pivot = _isolate(stacked[:, :-1], -1)
        value, remainder = divmod(-stacked[-1, -1], stacked[-1, pivot])
        if remainder:
            return None
        stacked[:, -1] += value * stacked[:, pivot]
        solutions = np.delete(stacked[:-1], pivot, axis=1)
    return solutions


def _isolate(matrix: Array, row: int) -> int:
    """Run Euclid's algorithm on the columns, in place, until only one is used in this row."""
    while True:
        used = np.flatnonzero(matrix[row])
        sizes = [(abs(matrix[row, at]), np.count_nonzero(matrix[:, at])) for at in used]
        pivot = int(used[sizes.index(min(sizes))])
        if len(used) == 1:
            return pivot
        others = used[used != pivot]
        matrix[:, others] -= np.outer(matrix[:, pivot], matrix[row, others] // matrix[row, pivot])


def _ordered(rest: Array, words: Array) -> Array:
    """Bring the columns to echelon form. Indexes depend on their order, so it must not change.

    Entries with few and small particles come first. They leave the least choice.
    """
    rest = np.array(rest, order="F")
    columns = [np.zeros((len(rest), 0), int)]
    for row in np.lexsort((words.sum(axis=1), np.count_nonzero(words, axis=1), words.max(axis=1))):
        if rest[row].any():
            pivot = _isolate(rest, row)
            columns.append(rest[:, [pivot]])
            rest = np.delete(rest, pivot, axis=1)
    return np.hstack(columns)
