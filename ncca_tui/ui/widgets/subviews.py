"""Views that a screen holds, and opens one at a time."""

from typing import ClassVar

from ncca_tui.render.text import Line
from ncca_tui.ui.keys import Hint
from ncca_tui.ui.widgets.illustrated import Illustrated
from ncca_tui.ui.widgets.pane import Part


class SubviewPane(Illustrated):
    HINTS_AT_STEPPING = False
    subview: "Subview | None" = None

    def toggle(self, subview: "Subview | None") -> None:
        """Open a view, or close it if it is open. None closes whichever is open."""
        self.leave()
        self.discard_run()
        self.subview = None if subview is self.subview else subview
        self.first_line = 0

    def escape(self) -> bool:
        was_open = self.subview is not None
        self.toggle(None)
        return was_open

    def hints(self) -> list[Hint]:
        return self.subview.hints(super().hints()) if self.subview else super().hints()

    def action_move(self, across: int, down: int) -> None:
        """Scroll the text, even beside a diagram."""
        self.first_line += down


class Subview(Part[SubviewPane]):
    """A part that draws the screen while it is open."""

    LABEL: ClassVar[str]
    """The label of the key that opens it, which the key bar then leaves out."""

    @property
    def is_open(self) -> bool:
        return self.pane.subview is self

    def reset(self) -> None:
        if self.is_open:
            self.pane.subview = None

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def hints(self, usual: list[Hint]) -> list[Hint]:
        hints = [*usual[:1], self.pane.hint("close", "escape"), *usual[1:]]
        return [hint for hint in hints if hint.label != self.LABEL]
