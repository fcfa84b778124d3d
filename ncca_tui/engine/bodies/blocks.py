"""Margolus blocks as a schedule: each cell of a block has a body for its part of the result."""

import numpy as np

from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.schedule import Case, Schedule


def block_schedule(tables: list[Cells], q: int, dimension: int) -> Schedule:
    """Step t uses table t modulo their number, which is 1 or 2.

    A table has one row of results for each block, both in row-major order. Blocks begin at the
    origin on even steps, and one cell further along each axis on odd ones.
    """
    corners = list(np.ndindex((2,) * dimension))
    cases = np.empty((2,) * (1 + dimension), object)
    by_corner: dict[tuple[int, int], Case] = {}
    for phase in range(2):
        which = phase % len(tables)
        for index, corner in enumerate(corners):
            if (which, index) not in by_corner:
                offsets = tuple(tuple(np.subtract(other, corner).tolist()) for other in corners)
                body = Lookup(q, len(corners), tables[which][:, index])
                by_corner[which, index] = Case(Neighborhood(offsets), body)
            cases[(phase, *((step + phase) % 2 for step in corner))] = by_corner[which, index]
    return Schedule(cases, frozenset({"blocks"}))
