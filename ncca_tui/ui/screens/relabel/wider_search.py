"""The invariants that read several cells, or alternate in place and time."""

from functools import partial

from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.invariants.search import invariants, scope_of
from ncca_tui.engine.invariants.windows import Scope
from ncca_tui.engine.relabel.alternatives import alternating
from ncca_tui.render.sideplot import sums_of
from ncca_tui.render.text import Line, Span, fit, printable
from ncca_tui.render.wording.laws import invariants as wording
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.pane import Pane, Part


class WiderSearch(Part[Pane]):
    BINDINGS = [
        key("[", "widen(-1)", "Go back to a shorter range", "range"),
        key("]", "widen(1)", "Look for invariants of a longer range", "range"),
        key("a", "alternate", "Look also for sums that alternate in place and time", "alternating"),
    ]

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self._range = 1
        self._alternates = False
        self.selected = 0
        self.law: Invariant | None = None

    def reset(self) -> None:
        self._range = 1
        self._alternates = False
        self.selected = 0

    @property
    def is_open(self) -> bool:
        return self._range > 1 or self._alternates

    def _scope(self) -> Scope:
        scope = scope_of(self.rule, self._range)
        return alternating(scope) if self._alternates else scope

    def draw(self, width: int, height: int) -> list[Line]:
        pane = self.pane
        scope = self._scope()
        job = pane.job(scope, partial(invariants, self.rule, scope))
        page = pane.text_page(width)
        title = f"Range {size_text(scope.window)}{', alternating' * self._alternates}"
        keys = " ".join(map(pane.key_for, ("widen(-1)", "widen(1)", "alternate")))
        page.lines.append([Span(title, "heading"), Span(f"  {keys}", "key")])
        basis = job.result
        self.law = None
        if basis is None:
            pane.describe_unfinished(page, job)
            return pane.scrolled(page.lines, height)
        wording.describe_dimension(page, basis, scope)
        page.blank()
        if not basis:
            pane.offer(page, "widen(1)", "try a longer range")
            return pane.scrolled(page.lines, height)
        self.selected = max(0, min(self.selected, len(basis) - 1))
        self.law = basis[self.selected]
        pane.on_enter_do("plot it", partial(self._plot, self.law))
        page.lines += self._choices(basis, page.width, max(1, height - len(page.lines)))
        return pane.scrolled(page.lines, height)

    def _choices(self, basis: list[Invariant], width: int, height: int) -> list[Line]:
        """List the invariants one to a line, and write the selected one out in full."""
        chosen = self.pane.page(width)
        law = basis[self.selected]
        wording.describe_invariant(
            chosen, law, Span(f"▸ {wording.range_label(law)}", "key"), "strong"
        )
        others = max(0, height - len(chosen.lines))
        first = max(0, min(self.selected - others // 2, len(basis) - 1 - others))
        lines: list[Line] = []
        for other in basis[first : first + others + 1]:
            label = Span(f"  {wording.range_label(other)}", "muted")
            brief = fit([label, Span(printable(wording.formula(other)[:width]))], width)
            lines += chosen.lines[:height] if other is law else [brief]
        return lines

    def _plot(self, law: Invariant) -> None:
        self.pane.document.plotted = sums_of(law)
        self.shell.show("diagram")

    def _search_again(self) -> None:
        self.pane.document.jobs.drop_unfinished()
        self.selected = 0
        self.pane.first_line = 0

    def action_widen(self, change: int) -> None:
        if self._range + change < 1:
            raise InputError("One cell is the shortest range")
        self._range += change
        self._search_again()

    def action_alternate(self) -> None:
        self._alternates = not self._alternates
        self._search_again()
