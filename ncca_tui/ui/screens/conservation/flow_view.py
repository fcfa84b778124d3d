"""Flow against density."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading import text as texts
from ncca_tui.engine.measuring import flow
from ncca_tui.render.export.tables import export_flow
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span
from ncca_tui.render.wording.flow import describe_flow
from ncca_tui.ui.actions.asking import ask, ask_path, file_stem
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.subviews import Subview, SubviewPane
from ncca_tui.workspace.jobs import Job


class FlowView(Subview):
    LABEL = "flow"
    BINDINGS = [
        key("f", "flow", "Plot the steady flow against density", LABEL),
        key("b", "branches", "Add the flow from evenly spread and from jammed starts", "branches"),
        key("w", "ask_width", "Set the width of the flow's rings", "width"),
        key("r", "reseed", "Measure the flow on other random rings", "reseed"),
    ]

    def __init__(self, pane: SubviewPane) -> None:
        super().__init__(pane)
        self._plan = flow.FlowPlan()
        self._curves: dict[flow.FlowPlan, flow.Curve] = {}

    def reset(self) -> None:
        super().reset()
        self._curves = {}
        self._plan = flow.FlowPlan()

    def _measurement(self) -> tuple[Job[flow.Curve], flow.Curve | None]:
        """Return the job, and the curve as far as it has got."""
        plan = self._plan
        curves = self._curves

        def work(rule: Rule, progress: Progress) -> flow.Curve:
            for curve in flow.growing_curves(rule, plan, progress):
                curves[plan] = curve
            return curves[plan]

        job = self.pane.job(plan, partial(work, self.rule))
        return job, job.result or curves.get(plan)

    def draw(self, width: int, height: int) -> list[Line]:
        self.pane.on_enter_do("watch it", lambda: self.shell.show("diagram"))
        page = self.pane.page(width - 2)
        self.describe(page, height)
        return self.pane.scrolled(page.lines, height)

    def describe(self, page: Page, height: int) -> None:
        job, curve = self._measurement()
        if curve is None or job.error:
            self.pane.describe_unfinished(page, job)
            return
        describe_flow(page, curve, height)
        if job.result is None:
            state = f"{self.pane.key_for('escape')} stops" if job.running else "stopped"
            page.lines[0].append(Span(f"  step {curve.steps:,}, {state}", "unsure"))

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action == "flow":
            return self.rule.states.weighed and bool(self.pane.verdict_job().result)
        return self.is_open

    def action_flow(self) -> None:
        self.pane.toggle(self)

    def _measure_again(self, plan: flow.FlowPlan) -> None:
        self.pane.document.jobs.drop_unfinished()
        self._plan = plan

    def action_reseed(self) -> None:
        self._measure_again(replace(self._plan, seed=self._plan.seed + 1))

    def action_branches(self) -> None:
        is_branched = self._plan.start == "all"
        self._measure_again(replace(self._plan, start="random" if is_branched else "all"))

    async def action_ask_width(self) -> None:
        def widened(text: str, _: object) -> flow.FlowPlan:
            return replace(self._plan, width=texts.integer(text, "the width", least=1))

        curve = self._curves.get(self._plan)
        current = str(curve.width if curve else self._plan.shape(self.rule)[-1])
        hint = "The number of cells along each axis."
        await ask(self.shell, "Width", hint, current, widened, self._measure_again)

    async def action_export(self) -> None:
        rule = self.rule
        _, curve = self._measurement()
        if curve is None:
            raise InputError("There is no curve to export yet")

        def write(path: Path, overwrite: bool, _: Progress) -> str:
            return "; ".join(export_flow(curve, rule, path, overwrite))

        hint = "The points as .csv, or a figure as .pdf, .svg or .png."
        await ask_path(self.shell, "Export the flow", hint, f"{file_stem(rule)}-flow.csv", write)
