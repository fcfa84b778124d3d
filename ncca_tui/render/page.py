"""A page of styled lines, laid out for one width. All text is made printable on the way in."""

import textwrap
from collections.abc import Iterable, Sequence

from ncca_tui.render.look import Look
from ncca_tui.render.text import Line, Role, Span, printable, shorten, width_of

MARKS: dict[bool | None, Span] = {
    True: Span("✓", "yes"),
    False: Span("✗", "no"),
    None: Span("?", "unsure"),
}
_LONGEST_PROSE = 110


class Page:
    def __init__(self, width: int, look: Look, most_items: int = 64) -> None:
        self.width = max(width, 10)
        self.look = look
        self.most_items = most_items
        """How much of a long list to show."""
        self.lines: list[Line] = []

    def text(self, text: str, role: Role = "", lead: Span | None = None) -> None:
        """Add a wrapped paragraph that hangs from `lead`."""
        indent = width_of(lead.text) if lead else 0
        room = max(min(self.width, _LONGEST_PROSE) - indent, 4)
        text = printable(text)
        if width_of(text) > len(text):
            room //= 2
        for index, part in enumerate(textwrap.wrap(text, room, break_on_hyphens=False)):
            margin = lead if lead and not index else Span(" " * indent)
            self.lines.append([margin, Span(part, role)])

    def answer(self, yes: bool | None, headline: str, grounds: str) -> None:
        """Add a verdict, and under it how the verdict is known."""
        mark = MARKS[yes]
        self.text(headline, mark.role, Span(f"{mark.text} ", mark.role))
        self.text(grounds, "muted", Span("  "))

    def offer(self, key: str, action: str) -> None:
        self.text(action, lead=Span(f"{key}  ", "key"))

    def blank(self) -> None:
        if self.lines and self.lines[-1]:
            self.lines.append([])

    def heading(self, text: str) -> None:
        self.blank()
        self.text(text, "heading")

    def fields(self, rows: Sequence[tuple[str, str]], role: Role = "muted") -> None:
        """Add names in one column, with wrapped text beside each."""
        names = [printable(name) for name, _ in rows]
        room = min(max(map(width_of, names), default=0), self.width // 2)
        for name, (_, text) in zip(names, rows, strict=True):
            name = shorten(name, room)
            self.text(text, lead=Span(name + " " * (room + 2 - width_of(name)), role))

    def columns(self, items: Iterable[str], count: int) -> None:
        """Add the first few of `count` short items, in as many columns as fit."""
        shown = [printable(item) for item, _ in zip(items, range(self.most_items), strict=False)]
        room = max(map(width_of, shown), default=0) + 4
        across = max(1, (self.width + 2) // room)
        for start in range(0, len(shown), across):
            row = shown[start : start + across]
            if across == 1:
                self.text(row[0], lead=Span("  "))
            else:
                padded = "".join(item + " " * (room - width_of(item)) for item in row)
                self.lines.append([Span("  " + padded.rstrip())])
        if count > len(shown):
            self.text(f"and {count - len(shown):,} more", "muted", Span("  "))
