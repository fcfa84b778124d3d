"""A pattern that is meant for an endless plane, on a torus with room around it."""

import math
from bisect import bisect_right

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.cells.start import ROOM, Start, size_text


def _open_reaches(start: Start, rule: Rule) -> list[int]:
    """Tell how far a change spreads in a step along each axis, or 0 if it should wrap."""
    sizes = start.sizes(rule.dimension)
    return [
        max(-low, high) if start.on_plane and size is None else 0
        for (low, high), size in zip(rule.neighborhood.bounds, sizes, strict=True)
    ]


def shape_for(start: Start, rule: Rule, steps: int, room: tuple[int, int]) -> tuple[int, ...]:
    """Return the torus on which the start cannot reach a seam within this many steps."""
    tile = rule.schedule.tile
    shape = list(start.shape(rule.dimension, room))
    reaches = _open_reaches(start, rule)
    for axis, asked in enumerate(start.sizes(rule.dimension)):
        if asked or (start.snug and start.cells is not None):
            continue
        needed = 1 if start.cells is None else start.cells.shape[axis] + 2 * steps * reaches[axis]
        tiles = max(shape[axis] // tile[axis], -(-needed // tile[axis]))
        shape[axis] = tiles * tile[axis]
    return tuple(shape)


def first_cells(start: Start, rule: Rule, room: tuple[int, int], steps: int = 0) -> Cells:
    shape = shape_for(start, rule, steps, room)
    rule.schedule.require_fit(shape)
    return start.build_on(rule.states, shape, rule.schedule.tile)


def affordable_steps(start: Start, rule: Rule, steps: int, rows_kept: int) -> int:
    """Count the steps for which the limits leave room."""
    most = min(
        limits.CELLS.most,
        limits.KEPT_CELLS.most // rows_kept,
        limits.MARGIN_UPDATES.most // max(steps, 1),
    )

    def size(margin_steps: int) -> int:
        return math.prod(shape_for(start, rule, margin_steps, ROOM))

    return bisect_right(range(1, steps + 1), max(most, size(0)), key=size)


class SeamWatch:
    """Notices when a pattern first comes near enough to the seam to act across it."""

    def __init__(self, start: Start, rule: Rule) -> None:
        self.time: int | None = None
        self._shape: tuple[int, ...] = ()
        self._reaches = _open_reaches(start, rule)
        self._surrounding = start.surrounding(rule.states)

    @property
    def needed(self) -> bool:
        return any(self._reaches)

    def look(self, rows: Cells, first_time: int) -> None:
        """Look at consecutive configurations, which lie along the first axis."""
        if self.time is not None:
            return
        near = np.zeros(len(rows), bool)
        for axis, reach in enumerate(self._reaches, start=1):
            along = np.moveaxis(rows, axis, 1)
            for edge in (along[:, :reach], along[:, max(0, along.shape[1] - reach) :]):
                near |= (edge != self._surrounding).any(axis=tuple(range(1, rows.ndim)))
        if near.any():
            self.time = first_time + int(near.argmax())
            self._shape = rows.shape[1:]

    def warning(self, steps: int) -> str | None:
        if self.time is None or self.time >= steps:
            return None
        return (
            f"the pattern reaches the seam of its {size_text(self._shape)} cells at t={self.time}, "
            "so from then on the run may differ from one on an endless plane"
        )
