"""Margolus blocks as a schedule: each cell of a block has a body for its part of the result."""

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.schedule import LocalRule, Schedule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.space.neighborhood import Neighborhood


def block_schedule(table: Cells, q: int, dimension: int) -> Schedule:
    """Build the schedule from a row of results for each block, in row-major order.

    Blocks begin at the origin on even steps, and one cell further along each axis on odd ones.
    """
    corners = list(np.ndindex((2,) * dimension))
    grid = np.empty((2,) * (1 + dimension), object)
    for corner, results in zip(corners, table.T, strict=True):
        offsets = tuple(tuple(np.subtract(other, corner).tolist()) for other in corners)
        local = LocalRule(Neighborhood(offsets), Lookup(q, len(corners), results))
        for phase in range(2):
            grid[(phase, *((step + phase) % 2 for step in corner))] = local
    return Schedule(grid, frozenset({"blocks"}))
