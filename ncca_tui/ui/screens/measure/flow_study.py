"""Flow against density, for one rule or for each value of its parameters."""

from functools import partial
from math import nan

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.measuring.curves import Curves, growing_overlays, subjects_of
from ncca_tui.engine.measuring.flow import FlowPlan
from ncca_tui.engine.running.chance import OneOfBatch
from ncca_tui.render.export import measured
from ncca_tui.render.page import Page
from ncca_tui.render.plots.of_flow import labels_of, overlay_chart
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.render.text import Span
from ncca_tui.render.wording import flow
from ncca_tui.render.wording.measurement import spelled, with_error
from ncca_tui.ui.screens.measure.study import Choices, Study
from ncca_tui.workspace.document import MeasuredRun


class FlowStudy(Study):
    selected: tuple[int, int] | None
    """A curve and a point of it."""

    def __init__(self, rule: Rule, choices: Choices) -> None:
        super().__init__(rule, choices)
        self._result: Curves | None = None

    def work(self, progress: Progress) -> bool:
        choices = self.choices
        plan = FlowPlan(
            choices.width, seed=choices.seed, start="all" if choices.branches else "random"
        )
        subjects = subjects_of([(self.rule.name, self.rule, plan)], choices.sweeps)
        for result in growing_overlays(subjects, progress):
            self._result = result
        return True

    def pictures(self, for_paper: bool = False) -> list[Picture]:
        return [overlay_chart(self._result)] if self._result else []

    def _place(self) -> tuple[int, int]:
        """Give the selected point, or else the peak of the first curve."""
        assert self._result
        flows = list(map(abs, self._result.curves[0].flow))
        number, point = self.selected or (0, flows.index(max(flows)))
        number = min(number, len(self._result.curves) - 1)
        return number, min(point, len(self._result.curves[number].density) - 1)

    def describe_head(self, page: Page) -> None:
        assert self._result
        number, _ = self._place()
        label = labels_of(self._result)[number]
        peak = flow.peak_text(self._result.curves[number])
        page.text(f"{label}: {peak}" if label else peak, lead=Span("Flow  ", "heading"))

    def describe_foot(self, page: Page, stopped: bool) -> None:
        assert self._result
        if self.selected:
            number, point = self._place()
            curve = self._result.curves[number]
            errors = curve.errors[point] or [0 if curve.closed[point] else nan] * len(curve.shape)
            currents = spelled(", ".join(map(with_error, curve.current[point], errors)), page.look)
            kind = (
                "exact for that run"
                if curve.closed[point]
                else "not settled" * (not curve.settled[point])
            )
            words = (
                f"density {curve.density[point]:.4g}: flow {currents}",
                kind,
                f"{curve.start[point]} start",
            )
            page.text(", ".join(filter(None, words)), "strong", Span("+ ", "key"))
        flow.describe_methods(page, self._result.curves)

    def move(self, across: int, down: int) -> None:
        """Go along a curve, or to the same density on the next branch or curve."""
        if not self._result:
            return
        number, point = self._place()
        curves = self._result.curves
        branches = len(set(curves[number].start))
        length = len(curves[number].density) // branches
        row = (number * branches + point // length + down) % (len(curves) * branches)
        column = min(max(point % length + across * bool(self.selected), 0), length - 1)
        self.selected = (row // branches, row % branches * length + column)

    def selected_run(self) -> MeasuredRun | None:
        if not self._result:
            return None
        number, point = self._place()
        curve = self._result.curves[number]
        rule = self._result.subjects[number].rule
        chance = partial(OneOfBatch, rule.on_torus(), curve.seed, point, len(curve.tori))
        start = Start(curve.tori[point], seed=curve.seed, snug=True)
        return MeasuredRun(rule, start, f"density {curve.density[point]:.4g}", chance)

    def csv(self) -> str:
        assert self._result
        return measured.flow_csv(self._result)

    def title(self) -> str:
        assert self._result
        return measured.overlay_title(self._result)

    def width(self) -> int | None:
        return self._result.curves[0].width if self._result else None
