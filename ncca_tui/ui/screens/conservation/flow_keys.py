"""Flow against density, on the Conservation screen."""

from dataclasses import replace
from functools import partial
from typing import Any

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading import text as texts
from ncca_tui.engine.measuring import flow
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span
from ncca_tui.render.wording.flow import describe_flow
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import key
from ncca_tui.ui.screens.conservation.details import Details
from ncca_tui.workspace.jobs import Job


class FlowKeys(Details):
    BINDINGS = [
        key("f", "flow", "Plot the steady flow against density", "flow"),
        key("b", "branches", "Add the flow from evenly spread and from jammed starts", "branches"),
        key("w", "ask_width", "Set the width of the flow's rings", "width"),
        key("r", "reseed", "Measure the flow on other random rings", "reseed"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._plan = flow.FlowPlan()
        self._curves: dict[flow.FlowPlan, flow.Curve] = {}

    def reset(self) -> None:
        super().reset()
        self._curves = {}
        self._plan = flow.FlowPlan()

    def flow_job(self) -> tuple[Job[flow.Curve], flow.Curve | None]:
        """The job, and the curve as far as it has got."""
        name = self._plan
        curves = self._curves

        def work(rule: Rule, progress: Progress) -> flow.Curve:
            for curve in flow.growing_curves(rule, name, progress):
                curves[name] = curve
            return curves[name]

        job = self.job(name, partial(work, self.rule))
        return job, job.result or curves.get(name)

    def describe_flow(self, page: Page, height: int) -> None:
        job, curve = self.flow_job()
        if curve is None or job.error:
            self.describe_unfinished(page, job)
            return
        describe_flow(page, curve, height)
        if job.result is None:
            state = f"{self.key_for('escape')} stops" if job.running else "stopped"
            page.lines[0].append(Span(f"  step {curve.steps:,}, {state}", "unsure"))

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action in ("ask_width", "reseed", "branches"):
            return self.detail == "flow"
        return super().check_action(action, parameters)

    def action_flow(self) -> None:
        self.action_detail("flow")

    def _measure_again(self, **changes: Any) -> None:
        self.document.jobs.drop_unfinished()
        self._plan = replace(self._plan, **changes)

    def action_reseed(self) -> None:
        self._measure_again(seed=self._plan.seed + 1)

    def action_branches(self) -> None:
        self._measure_again(start="random" if self._plan.start == "all" else "all")

    async def action_ask_width(self) -> None:
        curve = self._curves.get(self._plan)
        await ask(
            self.shell,
            "Width",
            "The number of cells along each axis.",
            str(curve.width if curve else self._plan.shape(self.rule)[-1]),
            lambda text, _: texts.integer(text, "the width", least=1),
            lambda width: self._measure_again(width=width),
        )
