"""The cursor of the Diagram screen, which reads and paints single cells."""

from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.cells.glyphs import ranks, state_glyphs
from ncca_tui.engine.cells.states import States
from ncca_tui.render.text import Line, Span, overwrite, printable, shorten
from ncca_tui.render.view import View


@dataclass
class Cursor:
    row: int
    """A time in a space-time diagram; otherwise a row of the grid."""
    column: int
    brush: int

    @classmethod
    def in_view(cls, view: View, time: int, size: tuple[int, int]) -> "Cursor":
        width, height = size
        column = (view.left + min(view.columns_in(width), view.shape[-1]) // 2) % view.shape[-1]
        if len(view.shape) == 1:
            row = view.times_shown(time, height)[0]
        else:
            row = (view.top + min(view.rows_in(height), view.shape[-2]) // 2) % view.shape[-2]
        order = ranks(view.history.rule.states)
        return cls(row, column, brush=order.index(min(1, len(order) - 1)))

    def _place(self, view: View, time: int) -> tuple[Cells, tuple[int, ...]]:
        if len(view.shape) > 1:
            return view.history[time], (*view.layer, self.row, self.column)
        self.row = max(view.history.first, min(self.row, time))
        return view.history[self.row], (self.column,)

    def move(self, across: int, down: int, view: View, time: int, size: tuple[int, int]) -> int:
        """Move, and pan to follow. Returns the time at which the diagram should now end."""
        self.column = (self.column + across) % view.shape[-1]
        columns = view.columns_in(size[0])
        view.left = _panned(view.left, self.column, columns, view.shape[-1], across)
        if len(view.shape) > 1:
            self.row = (self.row + down) % view.shape[-2]
            view.top = _panned(view.top, self.row, view.rows_in(size[1]), view.shape[-2], down)
            return time
        self.row = max(view.history.first, self.row + down)
        return max(self.row, time - max(0, view.times_shown(time, size[1])[0] - self.row))

    def mark(self, lines: list[Line], view: View, time: int) -> list[Line]:
        cells, place = self._place(view, time)
        if len(view.shape) == 1:
            y = view.line_of(self.row) - view.first_line(time, len(lines))
        else:
            y = view.line_of((self.row - view.top) % view.shape[-2])
        x = (self.column - view.left) % view.shape[-1] * view.grow + (view.grow - 1) // 2
        levels = view.coloring.levels
        glyphs = levels.glyphs if levels else state_glyphs(view.history.rule.states)
        sign = "▲" if view.names_cells else glyphs[view.coloring.indexes(cells)[place]]
        glyph = Span(sign, "selected")
        return [overwrite(line, x, glyph) if at == y else line for at, line in enumerate(lines)]

    def describe(self, view: View, time: int) -> Line:
        cells, place = self._place(view, time)
        states = view.history.rule.states
        room = 24 if states.fields else 16
        state = shorten(printable(states.captions[cells[place]]), room)
        brush = shorten(printable(states.captions[self.brush]), room)
        where = f"{self.column} of row {self.row}"
        return [Span(f"cell {where} is "), Span(state, "strong"), Span(f", brush {brush}")]

    def change_brush(self, change: int, states: States) -> None:
        """Take another state, passing over such as a speed without a car."""
        brushes = sorted({states.empty, self.brush, *states.scattered})
        self.brush = brushes[(brushes.index(self.brush) + change) % len(brushes)]

    def painted(self, view: View, time: int) -> Cells:
        """Return the configuration with the cursor's cell painted, or emptied if it already was."""
        cells, place = self._place(view, time)
        cells = cells.copy()
        empty = view.history.rule.states.empty
        cells[place] = empty if cells[place] == self.brush else self.brush
        return cells

    def with_line(self, view: View, time: int, end: tuple[int, int] | None) -> Cells:
        """Return it with a line from the cursor to a row and column, or along the whole row."""
        cells, place = self._place(view, time)
        cells = cells.copy()
        if end is None:
            cells[place[:-1]] = self.brush
            return cells
        count = max(abs(end[0] - self.row), abs(end[1] - self.column)) + 1
        rows, columns = np.linspace((self.row, self.column), end, count).round().astype(int).T
        cells[(*view.layer, rows, columns) if cells.ndim > 1 else columns] = self.brush
        return cells


def _panned(first: int, position: int, shown: int, size: int, direction: int) -> int:
    """Return where a window must begin to have the position in it."""
    if (position - first) % size < shown:
        return first
    return position if direction < 0 else (position - shown + 1) % size
