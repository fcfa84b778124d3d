"""Turning the cells of a pattern file into a start for a given rule."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.boundary import all_ends
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import Start, size_text
from ncca_tui.engine.loading.formats.patterns.grids import Grid


class GridMaker:
    """Makes the grid for a pattern, and knows which of the rule's states its numbers mean.

    A file of ours has `listed` the states for which its letters stand.
    """

    def __init__(self, rule: Rule, listed: Sequence[str] = ()) -> None:
        self.rule = rule
        self.positions = _positions(rule, listed)
        self.fill = self.positions.get(0, rule.states.empty)

    def position(self, number: int, line: int) -> int:
        """Find the state for a number on this line of the file."""
        if number not in self.positions:
            cause = f"the pattern has the state {number}, but the rule has only"
            raise InputError(f"{cause} {self.rule.q} states: {self.rule.states.brief()}", line=line)
        return self.positions[number]

    def new_grid(self, height: int, width: int) -> Cells:
        """Make a grid of at least one cell, all `fill`, if the rule and the limits allow it."""
        shape = (max(height, 1), max(width, 1))
        dimension = self.rule.dimension
        if dimension > 2 or (dimension == 1 and height > 1):
            raise InputError(f"a pattern of {shape[0]:,} rows does not fit a {dimension}D rule")
        limits.CELLS.enforce(shape[0] * shape[1])
        return np.full(shape, self.fill, cell_type(self.rule.q))

    def start(self, grid: Cells) -> Start:
        """Put a grid on an endless plane."""
        warnings = []
        if 0 not in self.positions:
            label = self.rule.states.labels[self.fill]
            warnings.append(f"the rule has no state 0, so the cells that are left out are {label}")
        cells = grid[0] if self.rule.dimension == 1 else grid
        return Start(cells, on_plane=True, fill=self.fill, warnings=tuple(warnings))


def _positions(rule: Rule, listed: Sequence[str]) -> dict[int, int]:
    """Map a pattern's numbers to positions. A Golly rule, or one without numbers, counts from 0."""
    if sorted(listed) == sorted(map(str, rule.states)):
        return {number: rule.states.position(state) for number, state in enumerate(listed)}
    values = rule.states.values
    if values is None or (rule.uniform and rule.body.golly_name is not None):
        values = tuple(range(rule.q))
    return {number: position for position, number in enumerate(values)}


def on_grid(start: Start, grid: Grid) -> Start:
    """Give a pattern the grid of its file."""
    assert start.cells is not None
    height = grid.height if start.cells.ndim > 1 else None
    return replace(start, width=grid.width, height=height, has_edges=grid.has_edges)


def with_edges(rule: Rule, start: Start) -> Rule:
    """Give a rule the dead edges that a pattern's grid has, along each axis with a size."""
    sizes = enumerate(start.sizes(rule.dimension), start=-rule.dimension)
    axes = [axis for axis, size in sizes if size and start.has_edges]
    return replace(rule, boundary=all_ends(GridMaker(rule).fill, axes)) if axes else rule


def placed(start: Start, x: int, y: int, reason: str) -> Start:
    """Put a pattern's first cell at Golly's coordinates, which count from a torus's middle."""
    assert start.cells is not None
    dimension = start.cells.ndim
    sizes = start.sizes(dimension)
    margins = []
    for size, length, offset in zip(sizes, start.cells.shape, (y, x)[-dimension:], strict=True):
        before = size // 2 + offset if size else 0
        margins.append((before, (size or length) - length - before))
    shape = start.shape(dimension, room=(1, 1))
    if min(map(min, margins)) < 0:
        raise InputError(f"{reason} puts the pattern outside its {size_text(shape)} torus")
    if all(sizes):
        return replace(start, corner=tuple(before for before, _ in margins))
    if not any(sizes):
        return start
    # The place along an endless axis is settled only by the run, so a corner cannot hold it.
    start.require_fit(shape)
    return replace(start, cells=np.pad(start.cells, margins, constant_values=start.fill or 0))
