"""Painting a start with the cursor: cells, lines and clearing, and undoing each."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import Start
from ncca_tui.ui.keys import ARROWS, Hint, key
from ncca_tui.ui.screens.diagram.cell_cursor import Cursor
from ncca_tui.ui.widgets.pane import Part
from ncca_tui.ui.widgets.player import Player
from ncca_tui.workspace.document import MeasuredRun

_LEAP = 8
_MOST_STROKES = 200


class _Shown(NamedTuple):
    """What decided the diagram's start before a stroke."""

    chosen: Start | None
    counterexample: Start | None
    measured_run: MeasuredRun | None


class Painting(Part[Player]):
    BINDINGS = [
        key("]", "brush(1)", "Paint with the next state"),
        key("[", "brush(-1)", "Paint with the previous state"),
        key("L", "line", "Paint a line from the cell painted last, or else the whole row"),
        key("C", "clear", "Clear all cells, to paint on an empty start"),
        key("shift+left", "leap(-1, 0)", f"Move the cursor {_LEAP} cells left"),
        key("shift+right", "leap(1, 0)", f"Move the cursor {_LEAP} cells right"),
        key("shift+up", "leap(0, -1)", f"Move the cursor {_LEAP} cells up"),
        key("shift+down", "leap(0, 1)", f"Move the cursor {_LEAP} cells down"),
    ]

    def __init__(self, pane: Player, run_again: Callable[[], None]) -> None:
        super().__init__(pane)
        self._run_again = run_again
        self.reset()

    def reset(self) -> None:
        self.cursor: Cursor | None = None
        self._last_painted: tuple[int, int] | None = None
        self._done: list[_Shown] = []
        self._undone: list[_Shown] = []

    def end(self) -> str:
        """Stop painting because of another key, and give the words that say so."""
        note = f"Painting has ended; {self.pane.key_for('cursor')} goes on." if self.cursor else ""
        self.reset()
        return note

    def require(self, action: str) -> None:
        self.pane.require_run()
        if action not in ("cursor", "clear") and not self.cursor:
            raise InputError(
                f"This key is for painting, which {self.pane.key_for('cursor')} begins"
            )

    def hints(self) -> list[Hint]:
        hint = self.pane.hint
        hints = [hint("paint", "take"), hint("line", "line"), hint("clear", "clear")]
        hints += [hint("undo", "go_back")] * bool(self._done)
        brush = hint("brush", "brush(-1)", "brush(1)")
        return [*hints, brush, hint("done", "escape"), hint("move", *ARROWS)]

    def action_cursor(self) -> None:
        pane = self.pane
        pane.leave()
        pane.touched = True
        view = pane.views[0]
        view.zoom = min(view.zoom, 0)
        was_painting = self.cursor is not None
        self.reset()
        if not was_painting:
            self.cursor = Cursor.in_view(view, pane.time, pane.picture_size)

    def action_brush(self, change: int) -> None:
        assert self.cursor
        self.cursor.change_brush(change, self.rule.states)

    def action_move(self, across: int, down: int) -> None:
        assert self.cursor
        pane = self.pane
        pane.seek(self.cursor.move(across, down, pane.views[0], pane.time, pane.picture_size))

    def action_leap(self, across: int, down: int) -> None:
        self.action_move(across * _LEAP, down * _LEAP)

    def paint(self) -> None:
        assert self.cursor
        self._stroke(self.cursor.painted(self.pane.views[0], self.pane.time))

    def action_line(self) -> None:
        assert self.cursor
        self._stroke(self.cursor.with_line(self.pane.views[0], self.pane.time, self._last_painted))

    def action_clear(self) -> None:
        if not self.cursor:
            self.action_cursor()
        self._stroke(np.full_like(self.pane.views[0].history.start, self.rule.states.empty))
        self._last_painted = None

    def _shown(self) -> _Shown:
        document = self.pane.document
        return _Shown(document.chosen_start, document.counterexample, document.measured_run)

    def _stroke(self, cells: Cells) -> None:
        assert self.cursor
        self._done = [*self._done[-_MOST_STROKES:], self._shown()]
        self._undone = []
        start = Start(cells, seed=self.pane.document.shown_start.seed, snug=True)
        self.shell.workspace.choose_start(start, keep_old=False)
        if cells.ndim == 1:
            self.cursor.row = 0
        self._last_painted = (self.cursor.row, self.cursor.column)
        self._run_again()

    def undo(self, again: bool) -> bool:
        """Take back the last stroke or make it again, and say whether the key was for that."""
        if not self.cursor:
            return False
        source, target = (self._undone, self._done) if again else (self._done, self._undone)
        if not source:
            way_out = f"{self.pane.key_for('escape')} ends painting"
            raise InputError(f"There is no stroke to {'redo' if again else 'undo'}; {way_out}")
        target.append(self._shown())
        document = self.pane.document
        document.chosen_start, document.counterexample, document.measured_run = source.pop()
        self.shell.workspace.on_change()
        self._last_painted = None
        self._run_again()
        # A random start fits the screen, which may have been resized since.
        shape = self.pane.views[0].shape
        self.cursor.column %= shape[-1]
        self.cursor.row %= shape[-2] if shape[1:] else 1
        return True
