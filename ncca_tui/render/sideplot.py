"""Sums over the cells, plotted beside a diagram with time going down."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.measuring.sums import Summing
from ncca_tui.engine.running.history import History
from ncca_tui.render.text import Line, Role, Span, facts, printable, shorten
from ncca_tui.render.view import View, swept
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.laws.invariants import count_of

_ROLES: tuple[Role, ...] = ("yes", "key", "unsure", "muted")
_MARKS = [Span(mark, role) for mark, role in zip("●▲■○", _ROLES, strict=True)]


class Sums(NamedTuple):
    names: Sequence[str]
    at: Callable[[History, int], list[int]]


def named_sums(quantities: Mapping[str, Quantity]) -> Sums:
    shown = dict(list(quantities.items())[: len(_MARKS)])

    @lru_cache(1)
    def summing(history: History) -> Summing:
        return Summing(history.rule, shown.values(), 0)

    def at(history: History, time: int) -> list[int]:
        return summing(history)(history.snapshot(time))

    return Sums(list(shown), at)


def sums_of(law: Invariant) -> Sums:
    """Give its sum, a straight line, and its terms, which wander. The last adds up the rest."""
    if law.staggers:
        return named_sums({"sum": law.quantity})
    last = len(_MARKS) - 2
    names = [terms.combination([(k, count_of(law.states, w))]) for (_, w), k in law.counts.items()]
    if names[last + 1 :]:
        names[last:] = ["the rest"]

    def at(history: History, time: int) -> list[int]:
        parts = law.term_sums(history[time], last)
        return [sum(parts), *(parts if parts[1:] else [])]

    return Sums(["sum", *names] if names[1:] else names, at)


class SidePlot:
    def __init__(self, sums: Sums, history: History) -> None:
        self.sums = sums
        self._history = history
        self._values = lru_cache(512)(lambda time: sums.at(history, time))
        self._low = 0
        self._high = 1

    def beside(self, view: View, time: int, size: tuple[int, int], sweep: bool) -> list[Line]:
        """Plot level with a diagram's rows. Beside a grid, each line is one of the last steps."""
        width, height = size
        if len(view.shape) == 1:
            times = view.row_times(time, height)[:: view.painter.rows_per_line]
            return view.arrange(self._lines(times, width), time, height, sweep)
        first = max(self._history.first, time - height + 1)
        steps: list[int | None] = [*range(first, time + 1)]
        turn = -first % height if sweep and len(steps) == height else 0
        return self._lines(swept(steps, turn, None), width)

    def _lines(self, times: list[int | None], width: int) -> list[Line]:
        seen = [value for time in times if time is not None for value in self._values(time)]
        # The scale only grows, and by leaps, so that the lines on the screen seldom change.
        if seen and (min(seen) < self._low or max(seen) > self._high):
            self._low = min(self._low, min(seen) * 5 // 4)
            self._high = max(self._high, max(seen) * 5 // 4)
        return [self._line(time, width) for time in times]

    def _line(self, time: int | None, width: int) -> Line:
        cells = [Span(" ")] * max(width - 1, 1)
        marks = zip([] if time is None else self._values(time), _MARKS, strict=False)
        for value, mark in reversed(list(marks)):
            cells[(value - self._low) * (len(cells) - 1) // (self._high - self._low)] = mark
        return [Span("│", "muted"), *cells]

    def legend(self, time: int, width: int) -> Line:
        items = [
            [mark, Span(f" {shorten(printable(name), 24)} = {value}")]
            for mark, name, value in zip(_MARKS, self.sums.names, self._values(time), strict=False)
        ]
        return facts([*items, [Span(f"scale {self._low}..{self._high}", "muted")]], width)
