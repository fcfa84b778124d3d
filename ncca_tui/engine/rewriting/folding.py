"""Phases and tiles as tables, so that they can be composed, and a tile as one larger cell."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule, with_body
from ncca_tui.engine.automaton.schedule import LocalRule, Schedule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset


class Table(NamedTuple):
    reads: tuple[Offset, ...]
    results: Array
    """With an axis for each cell that it reads."""


def word_axes(q: int, count: int) -> list[Cells]:
    """Give each cell an axis of its own, so that together they broadcast to every word."""
    limits.TABLE_AXES.enforce(count)
    return list(np.indices((q,) * count, cell_type(q), sparse=True))


def trimmed(reads: Sequence[Offset], table: Array, q: int) -> Table:
    """Keep the cells that matter, or the cell itself if none does."""
    table = table.reshape(table.shape or (1,) * len(reads))
    for axis in range(table.ndim):
        if (table == table.take([0], axis)).all():
            table = table.take([0], axis)
    matter = tuple(offset for offset, size in zip(reads, table.shape, strict=True) if size > 1)
    if not matter:
        return Table(((0,) * len(reads[0]),), np.full(q, table.item(), cell_type(q)))
    return Table(matter, table.squeeze())


def phase_of(rule: Rule, phase: int) -> Rule:
    """Give the rule that takes this phase at every step."""
    schedule = Schedule.varying(rule.schedule.grid[phase : phase + 1])
    return replace(rule.on_torus(), local=schedule, neighborhood=schedule.neighborhood)


def noting_ends(result: Rule, *origins: Rule) -> Rule:
    """Warn that a result has no ends, if a rule that it was made from had some."""
    if not any(origin.boundary for origin in origins):
        return result
    return replace(result, warnings=("this is for the rule on a torus: its ends were dropped",))


def rule_of_tables(like: Rule, tables: Array, name: str) -> Rule:
    """Make a rule from a table for each phase and place, with the smallest tile that it needs.

    On a line, a single table also reads the cells between its own, if that fits.
    """
    distinct: dict[object, LocalRule] = {}
    grid = np.empty(tables.shape, object)
    for index, (reads, results) in np.ndenumerate(tables):
        local = LocalRule(Neighborhood(reads), Lookup(like.q, len(reads), results))
        grid[index] = distinct.setdefault((reads, results.astype(np.uint16).tobytes()), local)
    # Equal phases stay apart, since a composition takes one whole period of a rule.
    for axis in range(1, grid.ndim):
        size = grid.shape[axis]
        repeats = (side for side in range(1, size + 1) if size % side == 0)
        side = next(side for side in repeats if (np.roll(grid, side, axis) == grid).all())
        grid = grid.take(range(side), axis)
    schedule = Schedule.varying(grid)
    like = replace(like, neighborhood=schedule.neighborhood, boundary=())
    rule = with_body(like, schedule if grid.size > 1 else schedule.bodies[0], name)
    is_line = rule.uniform and rule.dimension == 1
    fits = is_line and rule.q ** rule.neighborhood.extent[0] <= limits.COMPOSED_ENTRIES.most
    return rule.boxed() if fits else rule
