"""A text area that colours a rule file, and marks the place of an error."""

import re
from collections.abc import Iterator

from rich.style import Style
from rich.text import Text
from textual.widgets import TextArea

from ncca_tui.engine.base.errors import NccaError
from ncca_tui.render.look import Look
from ncca_tui.ui.dialogs.dialog import InOrder
from ncca_tui.ui.theme import colors_of

_TOKEN = re.compile(
    r"""(?P<comment>(?<!\S)\#.*)
    |(?P<colour>["']\#\w+["'])
    |(?P<key>\b[^\W\d][\w-]*(?=(?:\([\w, ]*\))?:(?:\s|$)))
    |(?P<number>\b\d+(?:\.\d+)?\b)
    |(?P<word>\b(?:and|or|not|if|else|for|in|range|sum|min|max|abs|any|all|keep|_)\b)""",
    re.VERBOSE,
)
_PROSE = re.compile(r"(?i)(name|description|source) *:")
_ROLES = {"comment": "muted", "key": "accent", "number": "unsure", "word": "yes"}
# These bound the work for one line, however long the line or its block is.
_COLORED_COLUMNS = 2000
_LINES_LOOKED_BACK = 40


def tokens(line: str, is_prose: bool = False) -> Iterator[tuple[str, int, int]]:
    """Yield the kind, start and end of all that is coloured in a line.

    >>> [kind for kind, _, _ in tokens("flux: not x[1]  # or 2")]
    ['key', 'word', 'number', 'comment']
    """
    for match in _TOKEN.finditer(line[:_COLORED_COLUMNS]):
        kind = str(match.lastgroup)
        if kind in _ROLES and (not is_prose or kind == "comment" or not match.start()):
            yield kind, *match.span()


class ColoredText(TextArea, InOrder):
    def __init__(self, text: str, look: Look) -> None:
        self._look = look
        self._error: NccaError | None = None
        super().__init__(text, show_line_numbers=True, tab_behavior="indent", compact=True)
        self.cursor_blink = False
        # Its style would paint over the colours of the line that is being typed.
        self.highlight_cursor_line = False
        self.indent_width = 2

    def on_resize(self) -> None:
        """Keep the line that is being typed in sight, when the verdict below takes more room."""
        self.call_after_refresh(self.scroll_cursor_visible)

    def mark(self, error: NccaError | None) -> None:
        if error is not self._error:
            self._error = error
            self.notify_style_update()
            self.refresh()

    @property
    def error_place(self) -> tuple[int, int, int] | None:
        """Give the error's row, and the columns of the word that it quotes, if that is there."""
        if not (self._error and self._error.line):
            return None
        row = min(self._error.line, self.document.line_count) - 1
        quoted = re.search(r"'([^']+)'", self._error.cause)
        word = quoted and re.search(rf"(?<!\w){re.escape(quoted[1])}(?!\w)", self.document[row])
        return (row, *word.span()) if word else (row, 0, 0)

    def _is_prose(self, row: int) -> bool:
        above = (self.document[at] for at in range(row, max(-1, row - _LINES_LOOKED_BACK), -1))
        return bool(_PROSE.match(next((line for line in above if line[:1].strip()), "")))

    def get_line(self, line_index: int) -> Text:
        line = super().get_line(line_index)
        if not line.plain.isprintable():
            # One character for one, so that the cursor stays where the text is.
            shown = (c if c.isprintable() or c == "\t" else "?" for c in line.plain)
            line = Text("".join(shown), end="")
        colors = colors_of(self._look)
        for kind, start, end in tokens(line.plain, self._is_prose(line_index)):
            line.stylize(Style(color=colors[_ROLES[kind]], bold=kind == "key"), start, end)
        place = self.error_place
        if place and place[0] == line_index:
            line.stylize(Style(color=colors["no"], bold=True, underline=True))
            line.stylize("reverse", *place[1:])
        return line
