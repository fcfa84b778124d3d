"""What the terminal shows, beside what it should show, so that only the difference is sent.

Textual's frames are read into rows of cells. The difference can then go out a portion at a time,
text before pictures, and a newer frame simply replaces whatever has not gone yet.
"""

import itertools
import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rich.cells import cell_len

from ncca_tui.ui.terminal.pens import RESET, Pen, change_of_pen, pen_of

_FRAME = re.compile(r"(?:\x1b\[[0-9]+;[0-9]+H)(?:[^\x1b]++|\x1b\[[0-9;]*+[Hm])*+")
_PIECE = re.compile(r"\x1b\[([0-9;]*)([Hm])([^\x1b\n]*)")
_MAYBE_WIDE = re.compile(r"[^ -~─-◼·×←-↙✓✗…‖]")
_TEXT = re.compile(r"[^ ▀▄█](?:.*[^ ▀▄█])?")
# A run of cells that differ, with gaps that cost less to send again than to skip.
_CHANGED = re.compile(rb"\x01(?:\x00{0,6}\x01)*")
_UNKNOWN = Pen("unknown")

Span = tuple[int, int]


@dataclass
class _Row:
    """Wide or combining characters stay in one piece, which is followed by empty cells."""

    texts: list[str] = field(default_factory=list)
    pens: list[Pen] = field(default_factory=list)

    def pad(self, width: int, pen: Pen) -> None:
        self.pens += [pen] * (width - len(self.texts))
        self.texts += " " * (width - len(self.texts))

    def put(self, x: int, cells: list[str], pen: Pen) -> None:
        self.texts[x : x + len(cells)] = cells
        self.pens[x : x + len(cells)] = [pen] * len(cells)

    def cell(self, x: int) -> tuple[str, Pen]:
        return self.texts[x], self.pens[x]

    @property
    def has_pieces(self) -> bool:
        return "" in self.texts or len("".join(self.texts)) != len(self.texts)


def _cells(text: str) -> list[str]:
    if _MAYBE_WIDE.search(text) and any(cell_len(character) != 1 for character in text):
        return [text, *[""] * cell_len(text)][:-1]
    return list(text)


class Mirror:
    def __init__(self) -> None:
        self._wanted: dict[int, _Row] = {}
        self._shown: dict[int, _Row] = {}
        self._stale: set[int] = set()
        self._cursor = ""
        self._pen: Pen | None = None

    @property
    def behind(self) -> bool:
        return bool(self._stale)

    def forget(self, width: int, height: int) -> None:
        """The terminal may show anything now."""
        rows = self._wanted.items()
        self._wanted = {
            y: _Row(row.texts[:width], row.pens[:width]) for y, row in rows if y < height
        }
        self._shown = {}
        self._stale = set(self._wanted)

    def take(self, data: str) -> bool:
        """Note a frame. Anything else is left alone, and gives False."""
        if not _FRAME.fullmatch(data):
            return False
        pen = Pen()
        x = y = 0
        for parameters, kind, text in _PIECE.findall(data):
            if kind == "H":
                y, x = (int(number) - 1 for number in parameters.split(";"))
                self._cursor = f"\x1b[{parameters}H"
            else:
                pen = pen_of(parameters)
            if text:
                row = self._wanted.get(y) or self._wanted.setdefault(y, _Row())
                cells = _cells(text)
                row.pad(x, Pen())
                row.put(x, cells, pen)
                x += len(cells)
                self._stale.add(y)
        return True

    def portion(self, most: float) -> str:
        """Output of about so many bytes that brings the terminal nearer, or "" once it is there."""
        parts = []
        self._pen = None
        for code in self._codes(text_first=most < float("inf")):
            parts.append(code)
            most -= len(code.encode(errors="replace"))
            if most <= 0:
                return "".join(parts) + RESET
        return "".join(parts) + RESET + self._cursor if parts else ""

    def _codes(self, text_first: bool) -> Iterator[str]:
        if text_first:
            texts = [(y, span) for y in sorted(self._stale) for span in self._changed_text(y)]
            for y, span in sorted(texts, key=lambda item: item[1][1] - item[1][0]):
                yield from self._send(y, *span)
        for y in sorted(self._stale):
            for span in self._changed(y):
                yield from self._send(y, *span)
            self._stale.discard(y)

    def _changed(self, y: int) -> list[Span]:
        wanted = self._wanted[y]
        shown = self._shown.setdefault(y, _Row())
        shown.pad(len(wanted.texts), _UNKNOWN)
        if wanted == shown:
            return []
        # Terminals disagree on the width of some characters, so a row with any is sent whole.
        if wanted.has_pieces or shown.has_pieces:
            return [(0, len(wanted.texts))]
        differing = (
            map(operator.ne, wanted.texts, shown.texts),
            map(operator.ne, wanted.pens, shown.pens),
        )
        return [run.span() for run in _CHANGED.finditer(bytes(map(operator.or_, *differing)))]

    def _changed_text(self, y: int) -> Iterator[Span]:
        """The part of each changed span where text comes or goes."""
        for start, stop in self._changed(y):
            rows = (self._wanted[y], self._shown[y])
            if any(row.has_pieces for row in rows):
                yield start, stop
                continue
            found = (_TEXT.search("".join(row.texts), start, stop) for row in rows)
            if ends := [end for text in found if text for end in text.span()]:
                yield min(ends), max(ends)

    def _send(self, y: int, x: int, stop: int) -> Iterator[str]:
        """Each code counts as shown once it has been given out."""
        wanted = self._wanted[y]
        shown = self._shown[y]
        is_whole = wanted.has_pieces or shown.has_pieces
        # Beginning with a cell that differs makes sure that every portion gets further.
        while not is_whole and x < stop and wanted.cell(x) == shown.cell(x):
            x += 1
        code = f"\x1b[{y + 1};{x + 1}H"
        for pen, run in itertools.groupby(wanted.pens[x:stop]):
            cells = wanted.texts[x : x + len(list(run))]
            text = "".join(cells)
            change, self._pen = change_of_pen(self._pen, pen, not text.strip(" "))
            code += change + text
            shown.put(x, cells, pen)
            x += len(cells)
            if x == stop or not is_whole:
                yield code
                code = ""
