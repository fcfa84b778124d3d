"""A rule's text, sent to the clipboard and shown as well: tmux may drop the copy unannounced."""

from textual.app import ComposeResult

from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.formats.notations.life_like import life_text
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span, printable, width_of
from ncca_tui.ui.app_keys import app_key
from ncca_tui.ui.dialogs.dialog import Dialog
from ncca_tui.ui.dialogs.reader import ScrollingText
from ncca_tui.ui.keys import key
from ncca_tui.workspace.document import Document


def text_to_copy(document: Document, progress: Progress) -> str:
    """Return the rule's one-line text, or its YAML if one line would lose the states' names."""
    rule = document.rule
    short = None if rule.states.names else life_text(rule) or rule_text(rule)
    text = short or document.yaml(progress)
    limits.COPIED_CHARACTERS.enforce(len(text), f"{app_key('save')} saves it as a file")
    return text


class Copied(Dialog):
    BINDINGS = [key("y enter q", "close", "Close")]

    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text
        # With no frame and no margin, selecting it with the mouse takes nothing else.
        self._bare = ScrollingText(self._describe, margin="")

    def _describe(self, page: Page) -> None:
        page.text("Sent to the clipboard. If it did not arrive, select it here.", "heading")
        page.offer(app_key("escape"), "close")
        page.blank()
        for line in map(printable, self._text.splitlines()):
            room = max(1, page.width if width_of(line) == len(line) else page.width // 2)
            page.lines += [[Span(line[at : at + room])] for at in range(0, len(line) or 1, room)]

    def compose(self) -> ComposeResult:
        yield self._bare

    def on_mount(self) -> None:
        self.app.copy_to_clipboard(self._text.encode(errors="replace").decode())
        self.set_focus(self._bare)
