"""A screen that shows runs of the current rule as evidence beside its text."""

from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.relabel.invariants import Invariant, counting
from ncca_tui.engine.running.history import History
from ncca_tui.render.sideplot import SidePlot
from ncca_tui.render.text import Line, Span, beside, facts
from ncca_tui.render.view import View
from ncca_tui.ui.widgets.player import Player

ROOMY_WIDTH = 130
"""From here on, a screen of text has a run beside it."""
_TOTALS_COMPARED = 16


class Illustrated(Player):
    @property
    def screenful(self) -> int:
        """A grid's start shows nothing of the rule, so it runs for a step to each line."""
        return super().screenful if len(self.views[0].shape) == 1 else self.picture_size[1] - 1

    def first_cells(self, width: int, height: int, seed: int | None) -> Cells:
        """The document's start, on a torus that fills so many columns and lines."""
        rule = self.rule
        rows = self.rows_in(height)
        room = {1: (width,), 2: (rows, width)}.get(
            rule.dimension, (*[4] * (rule.dimension - 1), 16)
        )
        shape = tuple(
            max(side, size - size % side)
            for size, side in zip(room, rule.schedule.tile, strict=True)
        )
        start = self.document.start.adjusted(shape[-1], min(shape[:-1], default=None), seed=seed)
        return start.build_on(rule.states, shape, rule.schedule.tile)

    def run_with_totals(self, width: int, height: int, law: Invariant | None = None) -> list[Line]:
        """The current rule's run. Beside it, its total or another sum is plotted."""
        rule = self.rule
        wide = max(1, width - width // 4)
        tall = max(1, height - 2)
        if not self.views:
            history = History(
                rule, self.first_cells(wide, tall, None), seed=self.document.start.seed
            )
            self.begin([View(history, self.look)], wide, tall)
        view = self.views[0]
        lines = self.picture(view, wide, tall)
        law = law or (counting(rule.states, rule.states.weights()) if rule.states.weighed else None)
        totals: Line = []
        if law:
            plot = SidePlot(law, view.history)
            drawn = plot.beside(view, self.time, (width - wide, tall), self.sweeps)
            lines = beside(lines, wide, drawn, gap=0)
            totals = plot.legend(self.time, width)
        return [*lines, totals, facts([self.clock_item(), view.painter.legend(width - 12)], width)]

    def total_item(self, view: View) -> Span:
        history = view.history
        first, now = (
            history.rule.states.total(cells) for cells in (history.start, history[self.time])
        )
        recent = range(max(history.first, self.time - _TOTALS_COMPARED), self.time)
        if now == first and any(history.rule.states.total(history[time]) != now for time in recent):
            return Span(f"total {now:,}, but it varies", "no")
        if now == first:
            return Span(f"total {now:,}, as at the start", "muted")
        return Span(f"total {now:,}, but {first:,} at the start", "no")
