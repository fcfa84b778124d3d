"""Pages to read: the help, and a rule's text."""

from collections.abc import Callable

from textual.app import ComposeResult
from textual.dom import DOMNode

from ncca_tui.render.page import Page
from ncca_tui.render.text import Line
from ncca_tui.ui.app_keys import app_key
from ncca_tui.ui.dialogs.dialog import Dialog
from ncca_tui.ui.keys import declared, key
from ncca_tui.ui.widgets.pane import Pane, Scrolling


class ScrollingText(Scrolling):
    def __init__(self, write: Callable[[Page], None], margin: str = " ") -> None:
        super().__init__()
        self.margin = margin
        self._write = write

    def draw(self, width: int, height: int) -> list[Line]:
        page = self.page(width - 2 * len(self.margin))
        self._write(page)
        return self.scrolled(page.lines, height)


class Reader(Dialog):
    BINDINGS = [key("? enter q", "close", "Close")]

    def __init__(self, title: str, write: Callable[[Page], None]) -> None:
        super().__init__()
        self._title = title
        self._text = ScrollingText(write)

    def compose(self) -> ComposeResult:
        with self.frame(self._title) as frame:
            frame.border_subtitle = f"{app_key('escape')} closes"
            yield self._text

    def on_mount(self) -> None:
        self.set_focus(self._text)


def write_help(pane: Pane, page: Page) -> None:
    first, *rest = pane.help_paragraphs
    page.text(first)
    page.heading("Main keys")
    bindings = {binding.action: binding for binding in reversed(pane.all_keys)}
    main = [bindings[action] for action in pane.MAIN_KEYS]
    page.fields([(item.key_display or "", item.description) for item in main], "key")
    page.heading("More")
    for paragraph in rest:
        page.text(paragraph)
        page.blank()
    _key_table(page, "On this screen", type(pane))
    _key_table(page, "Everywhere", type(pane.app))


def _key_table(page: Page, title: str, kind: type[DOMNode]) -> None:
    page.heading(title)
    page.fields([(item.key_display or "", item.description) for item in declared(kind)], "key")
