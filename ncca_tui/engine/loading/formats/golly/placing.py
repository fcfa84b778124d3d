"""Turning the runs of a pattern file into a start for a given rule."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import cell_type
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start


class Run(NamedTuple):
    """Equal cells side by side, in a state as the file numbers it."""

    row: int
    column: int
    length: int
    number: int
    line: int


def from_origin(runs: list[Run]) -> list[Run]:
    top = min((run.row for run in runs), default=0)
    left = min((run.column for run in runs), default=0)
    return [run._replace(row=run.row - top, column=run.column - left) for run in runs]


def _positions(rule: Rule, listed: Sequence[str]) -> dict[int, int]:
    """A pattern's states are numbers. A Golly rule, or one with only names, counts its own."""
    if sorted(listed) == sorted(map(str, rule.states)):
        return {number: rule.states.position(state) for number, state in enumerate(listed)}
    values = rule.states.values
    if values is None or (rule.uniform and rule.body.golly_name is not None):
        values = tuple(range(rule.q))
    return {number: position for position, number in enumerate(values)}


def start_of_runs(
    runs: list[Run], rule: Rule, width: int = 1, height: int = 1, *, listed: Sequence[str] = ()
) -> Start:
    """The pattern on an endless plane, in a box of at least this size.

    A file of ours has `listed` the states for which its letters stand.
    """
    width = max(width, 1, *(run.column + run.length for run in runs))
    height = max(height, 1, *(run.row + 1 for run in runs))
    if rule.dimension > 2 or (rule.dimension == 1 and height > 1):
        raise InputError(f"a pattern of {height:,} rows does not fit a {rule.dimension}D rule")
    limits.CELLS.enforce(width * height)
    positions = _positions(rule, listed)
    fill = positions.get(0, rule.states.background)
    cells = np.full((height, width), fill, cell_type(rule.q))
    for run in runs:
        if run.number not in positions:
            cause = f"the pattern has the state {run.number}, but the rule has only"
            raise InputError(f"{cause} {rule.q} states: {rule.states.brief()}", line=run.line)
        cells[run.row, run.column : run.column + run.length] = positions[run.number]
    warnings = []
    if 0 not in positions:
        label = rule.states.labels[fill]
        warnings.append(f"the rule has no state 0, so the cells that are left out are {label}")
    cells = cells[0] if rule.dimension == 1 else cells
    return Start(cells, on_plane=True, fill=fill, warnings=tuple(warnings))
