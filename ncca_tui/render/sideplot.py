"""An invariant and its terms, plotted beside a diagram with time going down."""

from functools import lru_cache

from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.running.history import History
from ncca_tui.render.text import Line, Role, Span, facts, printable, shorten
from ncca_tui.render.view import View, swept
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.invariants import count_of

_SUM = Span("●", "yes")
_ROLES: tuple[Role, ...] = ("key", "unsure", "muted")
_TERMS = [Span(mark, role) for mark, role in zip("▲■○", _ROLES, strict=True)]


class SidePlot:
    """The sum is a straight line, while its terms wander. The last mark adds up the rest."""

    def __init__(self, law: Invariant, history: History) -> None:
        self.law = law
        self._history = history
        self._values = lru_cache(512)(self._values_at)
        self._low = 0
        self._high = 1

    def _values_at(self, time: int) -> list[int]:
        parts = self.law.parts(self._history[time])
        last = len(_TERMS) - 1
        shown = [*parts[:last], sum(parts[last:])] if parts[last:] else parts
        return [sum(parts), *(shown if parts[1:] else [])]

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
        marks = zip([] if time is None else self._values(time), (_SUM, *_TERMS), strict=False)
        for value, mark in reversed(list(marks)):
            cells[(value - self._low) * (len(cells) - 1) // (self._high - self._low)] = mark
        return [Span("│", "muted"), *cells]

    def legend(self, time: int, width: int) -> Line:
        law = self.law
        values = self._values(time)
        names = [terms.combination([(k, count_of(law.states, w))]) for w, k in law.counts.items()]
        if len(names) > len(_TERMS):
            names[len(_TERMS) - 1 :] = ["the rest"]
        names.insert(0, "sum" if names[1:] else names[0])
        items = [
            [mark, Span(f" {shorten(printable(name), 24)} = {value}")]
            for mark, name, value in zip((_SUM, *_TERMS), names, values, strict=False)
        ]
        return facts([*items, [Span(f"scale {self._low}..{self._high}", "muted")]], width)
