"""The nearest conserving rule, running beside the one that does not conserve."""

from functools import partial

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.repair.repair import Repair, repair
from ncca_tui.engine.running.history import History
from ncca_tui.render.text import Line, Span, beside, facts
from ncca_tui.render.view import View
from ncca_tui.render.wording.constructions.repair import describe_changes, describe_repair
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.subviews import Subview


class RepairView(Subview):
    LABEL = "repair"
    BINDINGS = [
        key(
            "n", "repair", "Repair: take the nearest conserving rule, and compare their runs", LABEL
        )
    ]

    @property
    def fills_open_entries(self) -> bool:
        return self.rule.uniform and self.rule.body.has_open_entries

    def draw(self, width: int, height: int) -> list[Line]:
        pane = self.pane
        job = pane.job("repair", partial(repair, self.rule))
        result = job.result
        if result is None:
            return pane.unfinished(job, width, height)
        pane.on_enter_do("use it", lambda: pane.adopt(result.rule, "diagram", keep_start=True))
        page = pane.page(width - 2)
        describe_repair(page, result)
        describe_changes(page, result)
        room = max(1, min(len(page.lines), height // 3))
        head = pane.scrolled([line for line in page.lines if line], room)
        return head + self._both_runs(result, width, height - len(head))

    def _both_runs(self, result: Repair, width: int, height: int) -> list[Line]:
        pane = self.pane
        rules = {"Repaired": result.rule}
        if not self.fills_open_entries:
            rules["Original"] = self.rule
        wide = max(1, (width + 2) // len(rules) - 2)
        tall = max(1, height - 2)
        if not pane.views:
            cells = pane.first_cells(wide, tall)
            runs = [View(History(rule, cells), pane.look) for rule in rules.values()]
            pane.begin(runs, wide, tall)
        lines: list[Line] = []
        for name, view in zip(rules, pane.views, strict=True):
            title = [Span(f" {name} ", "heading"), pane.total_item(view)]
            block = [title, *pane.picture(view, wide, tall)]
            lines = beside(block, wide, lines) if lines else block
        status = facts([pane.clock_item(), pane.views[0].painter.legend(width - 14)], width)
        return [*lines, [Span(" "), *status]]

    def require(self, action: str) -> None:
        self.rule.require_uniform("repair")
        if self.fills_open_entries:
            raise InputError("This is the repair, since a rule with open entries has no verdict")
        limits.PARTICLES.enforce(max(self.rule.states.heights()))
        verdict = self.pane.verdict_job().result
        if verdict:
            raise InputError("This rule conserves already, so there is nothing to repair")
        if verdict is None or verdict.conserving is None:
            raise InputError("Repair is for a rule that is known not to conserve")
        with located("This table is too large to repair"):
            limits.PROGRAM_ENTRIES.enforce(self.rule.body.entries)

    def action_repair(self) -> None:
        self.pane.toggle(self)
