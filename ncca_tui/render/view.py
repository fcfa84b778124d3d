"""A window on a run: a space-time diagram in one dimension, and a grid or a slice in more."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.running.history import History
from ncca_tui.render.activity import activity_painter
from ncca_tui.render.look import Look
from ncca_tui.render.painter import NOTHING, Painter
from ncca_tui.render.text import Line, printable, width_of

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

    def restyle(self, look: Look, as_glyphs: bool = False) -> None:
        if self._style == (look, as_glyphs):
            return
        self._style = (look, as_glyphs)
        self.look = look
        self.as_glyphs = as_glyphs
        self.cell_painter = Painter.for_rule(self.history.rule, look, as_glyphs)
        self.row_at: Callable[[int], Array] = self.history.__getitem__
        """What `cell_painter` draws for a time."""
        appearance = self.history.rule.appearance()
        names = [printable(str(state)) for state in self.history.rule.states]
        fit = look.colors and not self.cell_painter.uses_glyphs and max(map(width_of, names)) < 4
        self._names = names if fit and not self._overlay else []
        if self._overlay:
            self.cell_painter = self._overlay.painter(self.cell_painter, look, as_glyphs)
            self.row_at = self._overlay.row_at
        elif appearance and appearance.labels:
            self.recolor(activity_painter(appearance, look, as_glyphs), appearance.levels)
        vars(self).pop("_shrinker", None)

    def recolor(self, painter: Painter, indexes: Array) -> None:
        """Draw each state as its entry in `indexes`, with another painter."""
        self.cell_painter = painter
        self._names = []
        self.row_at = lambda time: indexes[self.history[time]]

    @cached_property
    def _shrinker(self) -> "Shrinker":
        from ncca_tui.render.zoom import shrinker_for

        return shrinker_for(self.history.rule, self.look, self.as_glyphs)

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
        if len(self.shape) == 1:
            return self._diagram(time, width, height, sweep)
        grid = self.row_at(time)[self.layer] if self.zoom <= 0 else self.history[time][self.layer]
        if self.zoom > 0:
            grid = self._shrinker.shrink(grid, self.shrink)
        rows = self._window(self.top, grid.shape[0], height * self.painter.rows_per_line)
        lines = self._draw(grid[np.ix_(rows, self._window(self.left, grid.shape[1], width))])
        return lines + [[]] * (height - len(lines))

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
