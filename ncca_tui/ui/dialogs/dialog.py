"""The frame that all dialogs share."""

import asyncio
from collections.abc import Callable
from typing import cast

from textual import events
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widget import Widget

from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, printable
from ncca_tui.ui.keys import declared, hint_line, hints_of, key
from ncca_tui.ui.shell import Shell
from ncca_tui.ui.widgets.canvas import Canvas


class Note(Canvas):
    """Text that is as tall as it needs to be."""

    def __init__(self, write: Callable[[Page], None], id: str | None = None) -> None:
        super().__init__(id)
        self._write = write

    def draw(self, width: int, height: int) -> list[Line]:
        page = self.page(width)
        self._write(page)
        self.styles.height = max(1, min(len(page.lines), self.app.size.height // 2))
        return page.lines


class Dialog(ModalScreen[None]):
    BINDINGS = [key("escape", "close", "Close")]

    @property
    def shell(self) -> Shell:
        return cast(Shell, self.app)

    def add_hints(self, page: Page) -> None:
        page.lines.append(hint_line(hints_of(declared(type(self))), page.width))

    def frame(self, title: str) -> Vertical:
        box = Vertical(classes="frame")
        box.border_title = Content(printable(title))
        return box

    async def action_close(self) -> None:
        if self.is_active:
            await self.app.pop_screen()
            self.shell.repaint()


class InOrder(Widget):
    """For text fields. Textual runs a key such as backspace only once it has bubbled up to the
    app, and by then characters that were typed after it may be in the text already."""

    async def on_key(self, event: events.Key) -> None:
        active = self.screen.active_bindings.get(event.key)
        if active and active.node is self:
            event.stop()
            event.prevent_default()
            await self.run_action(active.binding.action)

    async def caught_up(self) -> None:
        """Wait until every key so far has reached the text."""
        done = asyncio.Event()
        if self.call_later(done.set):
            await done.wait()
