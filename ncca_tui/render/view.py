"""A window on a run: a space-time diagram in one dimension, and a grid or a slice in more."""

import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.running.history import History
from ncca_tui.render.coloring import Coloring, activity_painter, lanes_of
from ncca_tui.render.flashing import luminance
from ncca_tui.render.look import Look
from ncca_tui.render.painter import NOTHING, Painter
from ncca_tui.render.text import Line, Span, printable, width_of

if TYPE_CHECKING:
    from ncca_tui.render.overlays import Overlay
    from ncca_tui.render.zoom import Shrinker

CLOSEST_ZOOM = -2
_CACHED_BANDS = 512

Row = TypeVar("Row")


def swept(rows: list[Row], turn: int, gap: Row) -> list[Row]:
    """Wrap rows, given oldest first, around at `turn`. The gap takes the place of the oldest."""
    return [*rows[turn:], gap, *rows[1:turn]] if turn else rows


def _middle(size: int, share: float) -> slice:
    margin = int(size * (1 - share) / 2)
    return slice(margin, size - margin)


class View:
    def __init__(self, history: History, look: Look) -> None:
        self.history = history
        self.shape = history.start.shape
        self.zoom = 0
        """Each step up halves the size of a cell; at 0 it is one column wide."""
        self.left = 0
        self.top = 0
        self.share = 1.0
        """The part of the picture's area that is drawn, around its middle."""
        self.layer = tuple(size // 2 for size in self.shape[:-2])
        self._sweep_origin = 0
        self._bands: dict[tuple[int, int], Array] = {}
        self._overlay: Overlay | None = None
        self._coloring = Coloring(history.rule)
        self._style: tuple[Look, bool] | None = None
        self.restyle(look)

    @property
    def overlay(self) -> "Overlay | None":
        return self._overlay

    @overlay.setter
    def overlay(self, overlay: "Overlay | None") -> None:
        self._overlay = overlay
        self._style = None
        self.zoom = min(self.zoom, 0) if overlay else self.zoom
        self.restyle(self.look, self.as_glyphs)

    @property
    def coloring(self) -> Coloring:
        return self._coloring

    @coloring.setter
    def coloring(self, coloring: Coloring) -> None:
        self._coloring = coloring
        self._style = None
        self._bands.clear()
        self.restyle(self.look, self.as_glyphs)

    def restyle(self, look: Look, as_glyphs: bool = False) -> None:
        if self._style == (look, as_glyphs):
            return
        self._style = (look, as_glyphs)
        self.look = look
        self.as_glyphs = as_glyphs
        rule = self.history.rule
        coloring = self._coloring
        self.cell_painter = coloring.painter(look, as_glyphs)
        self.row_at: Callable[[int], Array] = lambda time: coloring.indexes(self.history[time])
        """What `cell_painter` draws for a time."""
        appearance = rule.appearance()
        names = [printable(str(state)) for state in rule.states]
        if rule.states.fields:
            names = list(coloring.levels.glyphs if coloring.levels else rule.states.captions)
        fit = look.colors and not self.cell_painter.uses_glyphs and max(map(width_of, names)) < 4
        self._names = names if fit and not self._overlay else []
        if self._overlay:
            plain = Painter.for_rule(rule, look, as_glyphs)
            self.cell_painter = self._overlay.painter(plain, look, as_glyphs)
            self.row_at = self._overlay.row_at
        elif appearance and appearance.labels:
            self.recolor(activity_painter(appearance, look, as_glyphs), appearance.levels)
        if coloring.marks:
            self._add_marks()
        vars(self).pop("_shrinker", None)

    def _add_marks(self) -> None:
        painter = self.cell_painter.with_marks(self._coloring.marks)
        unmarked = self.row_at

        # The history knows the marks that a counterexample begins with.
        @lru_cache(_CACHED_BANDS if len(self.shape) == 1 else 1)
        def bits(time: int) -> dict[str, Cells]:
            draws = self.history.snapshot(time).draws
            return {
                name: self.history.frame.inside(draws[name])
                for name in painter.marks
                if name in draws
            }

        self.row_at = lambda time: painter.marked(unmarked(time), bits(time))

    def recolor(self, painter: Painter, indexes: Array) -> None:
        """Draw each state as its entry in `indexes`, with another painter."""
        self.cell_painter = painter
        self._names = []
        self.row_at = lambda time: indexes[self.history[time]]

    @cached_property
    def _shrinker(self) -> "Shrinker":
        from ncca_tui.render.zoom import shrinker_for

        return shrinker_for(self._coloring, self.look, self.as_glyphs)

    @property
    def painter(self) -> Painter:
        return self._shrinker.painter if self.zoom > 0 else self.cell_painter

    @property
    def shrink(self) -> int:
        return 1 << max(self.zoom, 0)

    @property
    def grow(self) -> int:
        return 1 << max(-self.zoom, 0)

    @property
    def names_cells(self) -> bool:
        return self.zoom == CLOSEST_ZOOM and bool(self._names)

    def columns_in(self, width: int) -> int:
        return max(1, width // self.grow) * self.shrink

    def rows_in(self, height: int) -> int:
        return max(1, height * self.painter.rows_per_line // self.grow) * self.shrink

    def centre(self, width: int, height: int) -> None:
        """Look at the middle of a torus that is larger than the window."""
        self.left = max(0, self.shape[-1] - self.columns_in(width)) // 2
        if len(self.shape) > 1:
            self.top = max(0, self.shape[-2] - self.rows_in(height)) // 2

    def lines(self, time: int, width: int, height: int, sweep: bool = False) -> list[Line]:
        """Draw exactly `height` lines. A diagram ends at `time`."""
        if width < 1 or height < 1:
            return [[]] * max(height, 0)
        self._stay_within_ends(width, height)
        if len(self.shape) == 1:
            return self._diagram(time, width, height, sweep)
        grid = self.row_at(time)[self.layer] if self.zoom <= 0 else self.history[time][self.layer]
        if self.zoom > 0:
            grid = self._shrinker.shrink(grid, self.shrink)
        rows = self._window(self.top, grid.shape[0], height * self.painter.rows_per_line)
        lines = self._draw(grid[np.ix_(rows, self._window(self.left, grid.shape[1], width))])
        for lane in range(self.shape[0] if self.lane_steps(height) else 0):
            lines += self._lane(lane, time, width, self.lane_steps(height))
        return lines + [[]] * (height - len(lines))

    def luminance(self, time: int, width: int, height: int) -> Array:
        """Give how light the cells in view are at one time, or a sample of them if zoomed out."""
        cells = self.row_at(time)[self.layer]
        sides = ((self.top, self.rows_in(height)), (self.left, self.columns_in(width)))
        places = (
            (first + np.arange(0, min(count, size), self.shrink)) % size
            for (first, count), size in zip(sides[-cells.ndim :], cells.shape, strict=True)
        )
        return luminance(cells[np.ix_(*places)], self.cell_painter.colors)

    def _stay_within_ends(self, width: int, height: int) -> None:
        """Keep a pan from wrapping around an axis that does not."""

        def held(start: int, size: int, shown: int) -> int:
            last = max(0, size - shown)
            return start if start <= last else last if start - last < size - start else 0

        axes = {end.axis for end in self.history.rule.boundary}
        if -1 in axes:
            self.left = held(self.left, self.shape[-1], self.columns_in(width))
        if -2 in axes:
            self.top = held(self.top, self.shape[-2], self.rows_in(height))

    def lane_steps(self, height: int) -> int:
        """Count the times in the diagram of each row, which only a grid of a few rows has."""
        lanes = lanes_of(self.history.rule)
        if self.zoom or self.shape[:-1] != (lanes,):
            return 0
        per_line = self.painter.rows_per_line
        lines = (height - self.line_of(lanes - 1) - 1) // lanes - 1
        return lines * per_line if lines > 1 else 0

    def _lane(self, lane: int, time: int, width: int, steps: int) -> list[Line]:
        times = range(max(self.history.first, time - steps + 1), time + 1)
        columns = self._window(self.left, self.shape[1], width)
        picture = np.full((steps, len(columns)), NOTHING, np.int16)
        picture[: len(times)] = [self.row_at(at)[lane, columns] for at in times]
        return [[Span(f" row {lane}, t={times[0]}..{time} ↓", "muted")], *self._draw(picture)]

    def _draw(self, picture: Array, first_line: int = 0) -> list[Line]:
        picture = self._cropped(picture) if self.share < 1 else picture
        lines = self.painter.draw(picture)
        if self.names_cells:
            # A cell is two lines tall here, which leaves room for its name on the first.
            for line in range(first_line % 2, len(lines), 2):
                lines[line] = self.painter.named(picture[2 * line], self._names, self.grow)
        return lines

    def _cropped(self, picture: Array) -> Array:
        # A diagram keeps all its times.
        down = 1 if len(self.shape) == 1 else math.sqrt(self.share)
        rows = _middle(len(picture), down)
        columns = _middle(picture.shape[1], self.share / down)
        part = np.full(picture.shape, NOTHING, np.int16)
        part[rows, columns] = picture[rows, columns]
        return part

    def _window(self, start: int, size: int, room: int) -> Array:
        shown = np.arange(min(room, size * self.grow)) // self.grow
        return (start // self.shrink + shown) % size

    def line_of(self, row: int) -> int:
        """Find the line, counted from the very first, on which a time or a grid's row ends."""
        return ((row // self.shrink + 1) * self.grow - 1) // self.painter.rows_per_line

    def first_line(self, time: int, height: int) -> int:
        """Find the oldest line of the diagram that ends at `time`."""
        return max(0, self.line_of(time) - height + 1)

    def times_shown(self, time: int, height: int) -> range:
        row = self.first_line(time, height) * self.painter.rows_per_line
        return range(max(row // self.grow * self.shrink, self.history.first), time + 1)

    def row_times(self, time: int, height: int) -> list[int | None]:
        """Give the first time that each row stands for, in the diagram that ends at `time`."""
        per_line = self.painter.rows_per_line
        rows = range(self.first_line(time, height) * per_line, (self.line_of(time) + 1) * per_line)
        times = (row // self.grow * self.shrink for row in rows)
        return [begins if self.history.first <= begins <= time else None for begins in times]

    def _diagram(self, time: int, width: int, height: int, sweep: bool) -> list[Line]:
        columns = self._window(self.left, -(-self.shape[0] // self.shrink), width)
        times = self.row_times(time, height)
        picture = np.full((len(times), len(columns)), NOTHING, np.int16)
        for pixels, begins in zip(picture, times, strict=True):
            if begins is not None:
                pixels[:] = self._band(begins, time)[columns]
        lines = self._draw(picture, self.first_line(time, height))
        return self.arrange(lines, time, height, sweep)

    def arrange(self, lines: list[Line], time: int, height: int, sweep: bool) -> list[Line]:
        """Put a diagram's lines, oldest first, in their places on the screen.

        A sweep wraps around and overwrites the oldest line, so a step changes two lines, not all.
        It starts from the picture that scrolling left, so changing over costs nothing.
        """
        first_line = self.first_line(time, height)
        lines = lines + [[]] * (height - len(lines))
        if not sweep or not first_line:
            self._sweep_origin = first_line
        turn = (self._sweep_origin - first_line) % height
        return swept(lines, turn, [])

    def _band(self, begins: int, time: int) -> Array:
        """Make one row of the picture, which stands for several times once zoomed out."""
        if self.zoom <= 0:
            return self.row_at(begins)
        ends = min(begins + self.shrink, time + 1)
        if ends - begins == self.shrink and (begins, self.zoom) in self._bands:
            return self._bands[begins, self.zoom]
        rows: Cells = np.stack([self.history[step] for step in range(begins, ends)])
        band: Array = self._shrinker.shrink(rows, self.shrink)[0]
        if ends - begins == self.shrink:
            if len(self._bands) > _CACHED_BANDS:
                del self._bands[next(iter(self._bands))]
            self._bands[begins, self.zoom] = band
        return band
