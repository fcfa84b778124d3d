"""Choosing the template from which a new model starts."""

from collections.abc import Awaitable, Callable

from textual.app import ComposeResult

from ncca_tui.render.page import Page
from ncca_tui.render.text import Span
from ncca_tui.storage import templates
from ncca_tui.ui.dialogs.dialog import Dialog, Note
from ncca_tui.ui.keys import key


class TemplateChooser(Dialog):
    BINDINGS = [
        key("enter", "take", "Edit a copy of this template", "edit a copy"),
        key("up k", "move(-1)", "Select the template above", "select"),
        key("down j", "move(1)", "Select the template below", "select"),
        key("escape", "close", "Close", "close"),
    ]

    def __init__(self, then: Callable[[str], Awaitable[None]]) -> None:
        super().__init__()
        self._then = then
        self._summaries = templates.summaries()
        self._selected = 0

    def compose(self) -> ComposeResult:
        with self.frame("New model"):
            yield Note(self._write)

    def _write(self, page: Page) -> None:
        room = max(1, self.app.size.height // 2 - 2)
        first = max(0, self._selected + 1 - room)
        for at, name in list(enumerate(templates.NAMES))[first : first + room]:
            marker = "▸" if at == self._selected else " "
            label = Span(f"{marker}{name:12}", "selected" if at == self._selected else "key")
            page.lines.append([label, Span(f" {self._summaries[name]}")])
        page.blank()
        self.add_hints(page)

    def action_move(self, down: int) -> None:
        self._selected = (self._selected + down) % len(templates.NAMES)

    async def action_take(self) -> None:
        await self.action_close()
        await self._then(templates.NAMES[self._selected])
