"""A screen that shows runs of the current rule as evidence beside its text."""

import math

from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.invariants.invariant import Invariant, counting
from ncca_tui.engine.running.history import History
from ncca_tui.render.coloring import lanes_of
from ncca_tui.render.sideplot import SidePlot, named_sums, sums_of
from ncca_tui.render.text import Line, Span, beside, facts
from ncca_tui.render.view import View
from ncca_tui.ui.widgets.player import Player

ROOMY_WIDTH = 130
"""From here on, a screen of text has a run beside it."""
_TOTALS_COMPARED = 16


class Illustrated(Player):
    @property
    def screenful(self) -> int:
        """Run a grid for a step to each line, since its start shows nothing of the rule."""
        return super().screenful if len(self.views[0].shape) == 1 else self.picture_size[1] - 1

    def first_cells(self, width: int, height: int, seed: int | None = None) -> Cells:
        """Build the document's start on a torus that fills so many columns and lines."""
        rule = self.rule
        tile = tuple(math.lcm(side, 2) for side in rule.schedule.tile)
        rooms = {1: (width,), 2: (lanes_of(rule) or self.rows_in(height), width)}
        room = rooms.get(rule.dimension, (*[4] * (rule.dimension - 1), 16))
        shape = tuple(max(side, size - size % side) for size, side in zip(room, tile, strict=True))
        start = self.document.start.adjusted(shape[-1], min(shape[:-1], default=None), seed=seed)
        return start.build_on(rule.states, shape, tile)

    def run_with_totals(self, width: int, height: int, law: Invariant | None = None) -> list[Line]:
        """Draw the current rule's run, and plot its total or another sum beside it."""
        rule = self.rule
        wide = max(1, width - width // 4)
        tall = max(1, height - 2)
        if not self.views:
            history = History(rule, self.first_cells(wide, tall), seed=self.document.start.seed)
            self.begin([View(history, self.look)], wide, tall)
        view = self.views[0]
        lines = self.picture(view, wide, tall)
        if law is None and rule.states.weighed and not rule.quantities:
            law = counting(rule.states, rule.states.weights(), rule.dimension)
        totals: Line = []
        if law or rule.quantities:
            plot = SidePlot(sums_of(law) if law else named_sums(rule.quantities), view.history)
            drawn = plot.beside(view, self.time, (width - wide, tall), self.sweeps)
            lines = beside(lines, wide, drawn, gap=0)
            totals = plot.legend(self.time, width)
        return [*lines, totals, facts([self.clock_item(), view.painter.legend(width - 12)], width)]

    def total_item(self, view: View) -> Span:
        history = view.history
        total = history.rule.states.total
        first = total(history.start)
        now = total(history[self.time])
        recent = range(max(history.first, self.time - _TOTALS_COMPARED), self.time)
        if now == first and any(total(history[time]) != now for time in recent):
            return Span(f"total {now:,}, but it varies", "no")
        if now == first:
            return Span(f"total {now:,}, as at the start", "muted")
        return Span(f"total {now:,}, but {first:,} at the start", "no")
