"""What the terminal shows, beside what it should show, so that only the difference is sent.

Textual's frames are read into rows of cells. The difference can then go out a portion at a time,
text before pictures, and a newer frame simply replaces whatever has not gone yet.
"""

import itertools
import operator
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from rich.cells import cell_len

from ncca_tui.ui.terminal.pens import RESET, Pen, change_of_pen, pen_of

_FRAME = re.compile(r"(?:\x1b\[[0-9]+;[0-9]+H)(?:[^\x1b]++|\x1b\[[0-9;]*+[Hm])*+")
_PIECE = re.compile(r"\x1b\[([0-9;]*)([Hm])([^\x1b\n]*)")
_MAYBE_WIDE = re.compile(r"[^ -~─-◼·×←-↙✓✗…‖]")
_TEXT = re.compile(r"[^ ▀▄█](?:.*[^ ▀▄█])?")
# A run of cells that differ, with gaps that cost less to send again than to skip.
_CHANGED = re.compile(rb"\x01(?:\x00{0,6}\x01)*")
_UNKNOWN = Pen("unknown")

_SKIP_BYTES = 5
_RUNS_IN_A_BAND = 200

Span = tuple[int, int]


class _Run(NamedTuple):
    """Cells of one row that share a pen."""

    pen: Pen
    y: int
    start: int
    stop: int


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

    def part(self, run: _Run) -> tuple[list[str], list[Pen]]:
        return self.texts[run.start : run.stop], self.pens[run.start : run.stop]

    @property
    def has_pieces(self) -> bool:
        return "" in self.texts or len("".join(self.texts)) != len(self.texts)


def _cells(text: str) -> list[str]:
    if _MAYBE_WIDE.search(text) and any(cell_len(character) != 1 for character in text):
        return [text, *[""] * cell_len(text)][:-1]
    return list(text)


def _cheapest_order(runs: list[_Run]) -> list[_Run]:
    """Sort the runs by pen, if skipping cells then costs less than changing pens would."""
    pens = {run.pen for run in runs}
    saved = (len(runs) - len(pens)) * max((len(pen.paper) for pen in pens), default=0)
    return sorted(runs) if saved > _SKIP_BYTES * len(runs) else runs


def _move(old: tuple[int, int] | None, new: tuple[int, int]) -> str:
    y, x = new
    if old is None or old[0] != y or old[1] > x:
        return f"\x1b[{y + 1};{x + 1}H"
    return f"\x1b[{x - old[1]}C" if x > old[1] else ""


class Mirror:
    def __init__(self) -> None:
        self._wanted: dict[int, _Row] = {}
        self._shown: dict[int, _Row] = {}
        self._stale: set[int] = set()
        self._cursor = ""
        self._pen: Pen | None = None
        self._place: tuple[int, int] | None = None

    @property
    def behind(self) -> bool:
        return bool(self._stale)

    def forget(self, width: int, height: int) -> None:
        """Forget what the terminal shows, so that every row is sent again."""
        rows = self._wanted.items()
        self._wanted = {
            y: _Row(row.texts[:width], row.pens[:width]) for y, row in rows if y < height
        }
        self._shown = {}
        self._stale = set(self._wanted)

    def take(self, data: str) -> bool:
        """Record the data as the wanted screen if it is a frame, and say whether it was."""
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
        """Return about so many bytes of the changes still to send, or "" if there are none."""
        parts = []
        self._pen = self._place = None
        for code in self._codes(text_first=most < float("inf")):
            parts.append(code)
            most -= len(code.encode(errors="replace"))
            if most <= 0:
                return "".join(parts) + RESET
        return "".join(parts) + RESET + self._cursor if parts else ""

    def _codes(self, text_first: bool) -> Iterator[str]:
        rows = []
        for y in sorted(self._stale):
            shown = self._shown.setdefault(y, _Row())
            shown.pad(len(self._wanted[y].texts), _UNKNOWN)
            if shown == self._wanted[y]:
                self._stale.discard(y)
            elif self._has_pieces(y):
                yield self._whole_row(y)
                self._stale.discard(y)
            else:
                rows.append(y)
        if text_first:
            texts = [(y, span) for y in rows for span in self._changed_text(y)]
            for y, span in sorted(texts, key=lambda item: item[1][1] - item[1][0]):
                yield from self._send(list(self._runs(y, [span])))
        band: list[_Run] = []
        for y in rows:
            band += self._runs(y, self._changed(y))
            if len(band) >= _RUNS_IN_A_BAND or y == rows[-1]:
                yield from self._send(band)
                band = []
        self._stale.clear()

    def _changed(self, y: int) -> list[Span]:
        wanted = self._wanted[y]
        shown = self._shown[y]
        texts = map(operator.ne, wanted.texts, shown.texts)
        pens = map(operator.ne, wanted.pens, shown.pens)
        return [run.span() for run in _CHANGED.finditer(bytes(map(operator.or_, texts, pens)))]

    def _changed_text(self, y: int) -> Iterator[Span]:
        """Yield the part of each changed span where text comes or goes."""
        for start, stop in self._changed(y):
            rows = (self._wanted[y], self._shown[y])
            found = (_TEXT.search("".join(row.texts), start, stop) for row in rows)
            ends = [end for text in found if text for end in text.span()]
            if ends:
                yield min(ends), max(ends)

    def _runs(self, y: int, spans: list[Span]) -> Iterator[_Run]:
        pens = self._wanted[y].pens
        for x, stop in spans:
            for pen, cells in itertools.groupby(pens[x:stop]):
                end = x + len(list(cells))
                yield _Run(pen, y, x, end)
                x = end

    def _has_pieces(self, y: int) -> bool:
        return self._wanted[y].has_pieces or self._shown[y].has_pieces

    def _send(self, runs: list[_Run]) -> Iterator[str]:
        """Yield the codes that draw these runs, and record each as shown."""
        for run in _cheapest_order(runs):
            # Sending only what differs makes sure that every portion gets further.
            if self._wanted[run.y].part(run) != self._shown[run.y].part(run):
                yield self._write(run)

    def _whole_row(self, y: int) -> str:
        """Write a row in one go, since terminals disagree on the width of some characters."""
        return "".join(map(self._write, self._runs(y, [(0, len(self._wanted[y].texts))])))

    def _write(self, run: _Run) -> str:
        y = run.y
        cells = self._wanted[y].texts[run.start : run.stop]
        text = "".join(cells)
        move = _move(self._place, (y, run.start))
        change, self._pen = change_of_pen(self._pen, run.pen, not text.strip(" "))
        self._shown[y].put(run.start, cells, run.pen)
        self._place = (y, run.stop)
        return move + change + text
