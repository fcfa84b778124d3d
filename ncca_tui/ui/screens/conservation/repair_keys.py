"""The nearest conserving rule, running beside the one that does not conserve."""

from functools import partial
from typing import Any

from ncca_tui.engine.repair.repair import Repair, repair
from ncca_tui.engine.running.history import History
from ncca_tui.render.text import Line, Span, beside, facts
from ncca_tui.render.view import View
from ncca_tui.render.wording.repair import describe_changes, describe_repair
from ncca_tui.ui.keys import key
from ncca_tui.ui.screens.conservation.flow_keys import FlowKeys


class RepairKeys(FlowKeys):
    BINDINGS = [key("n", "repair", "Repair: find the nearest conserving rule", "repair")]

    @property
    def is_open(self) -> bool:
        return self.rule.uniform and self.rule.body.has_open_entries

    def repair_lines(self, width: int, height: int) -> list[Line]:
        job = self.job("repair", partial(repair, self.rule))
        result = job.result
        if result is None:
            return self.unfinished(job, width, height)
        self.on_enter_do("use it", lambda: self.adopt(result.rule, "diagram", keep_start=True))
        page = self.page(width - 2)
        describe_repair(page, result)
        describe_changes(page, result)
        head = self.scrolled(
            [line for line in page.lines if line], max(1, min(len(page.lines), height // 3))
        )
        return head + self._both_runs(result, width, height - len(head))

    def _both_runs(self, result: Repair, width: int, height: int) -> list[Line]:
        rules = {"Repaired": result.rule} | ({} if self.is_open else {"Original": self.rule})
        part = max(1, (width + 2) // len(rules) - 2)
        tall = max(1, height - 2)
        if not self.views:
            cells = self.first_cells(part, tall, None)
            self.begin(
                [View(History(rule, cells), self.look) for rule in rules.values()], part, tall
            )
        lines: list[Line] = []
        for name, view in zip(rules, self.views, strict=True):
            block = [
                [Span(f" {name} ", "heading"), self.total_item(view)],
                *self.picture(view, part, tall),
            ]
            lines = beside(block, part, lines) if lines else block
        status = facts([self.clock_item(), self.views[0].painter.legend(width - 14)], width)
        return [*lines, [Span(" "), *status]]

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action == "repair":
            verdict = self.verdict_job().result
            return self.rule.uniform and verdict is not None and verdict.conserving is False
        return super().check_action(action, parameters)

    def action_repair(self) -> None:
        self.action_detail("repair")
