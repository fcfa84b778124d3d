"""Something that is measured in the background, and can be shown before it is done."""

import time
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.measuring.flow.curve import FlowPlan
from ncca_tui.engine.measuring.flow.overlays import growing_overlays, subjects_of
from ncca_tui.engine.measuring.points.measurement import Measurement
from ncca_tui.engine.measuring.points.plan import Plan, growing_measurements
from ncca_tui.engine.measuring.points.setups import Chosen, StartOptions
from ncca_tui.engine.measuring.points.subjects import Asked
from ncca_tui.engine.measuring.points.sweeps import Sweep
from ncca_tui.engine.measuring.views import View
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.render.reports import FlowReport, MeasurementReport, Report
from ncca_tui.storage.point_store import PointStore
from ncca_tui.workspace.jobs import Job

_RUNS_IN_A_MAP = 4
_ROUGH_STEPS = 256
_SERIES_STEPS = 1000
_WAITING_SECONDS = 0.05


class Choices(NamedTuple):
    """All that the keys of the screen set. Equal choices give the same study."""

    is_flow: bool
    sweeps: tuple[Sweep, ...] = ()
    width: int | None = None
    seed: int = 0
    branches: bool = False
    observed: tuple[str, ...] = ()
    steps: int | None = None


class Study:
    """Its job replaces its report as that grows. The screen only reads it."""

    def __init__(
        self, rule: Rule, choices: Choices, view: View | None = None, at: Sequence[Chosen] = ()
    ) -> None:
        """Measure what the choices say, or else one view at some of those points."""
        self._rule = rule
        self._choices = choices
        self._view = view
        self._at = tuple(at)
        self.report: Report | None = None
        self._picked: Hashable = None
        self.pinned: list[Hashable] = []
        """The points whose views are drawn beside those of the picked one."""
        self.waits_for: Job[Any] | None = None
        """A shorter job, which would crawl if it had to share the interpreter with this one."""
        self._drawn: tuple[Report | None, list[Picture]] = (None, [])

    def work(self, report_progress: Progress) -> bool:
        def progress(stage: str, done: float | None) -> None:
            report_progress(stage, done)
            while self.waits_for and self.waits_for.running:
                time.sleep(_WAITING_SECONDS)
                report_progress(stage, done)

        is_flow = self._choices.is_flow and not self._view
        for report in self._flows(progress) if is_flow else self._measurements(progress):
            self.report = report
        return True

    def _flows(self, progress: Progress) -> Iterator[Report]:
        choices = self._choices
        start = "all" if choices.branches else "random"
        plan = FlowPlan(
            choices.width, seed=choices.seed, steps=choices.steps, start=start, store=PointStore()
        )
        subjects = subjects_of([(self._rule.name, self._rule, plan)], choices.sweeps)
        return map(FlowReport, growing_overlays(subjects, progress))

    def _measurements(self, progress: Progress) -> Iterator[Report]:
        choices = self._choices
        rule = self._rule.on_torus() if choices.is_flow else self._rule
        sweeps = () if self._view else choices.sweeps
        seed = rule.initial.seed + choices.seed if choices.seed else None
        plan = Plan(
            sweeps,
            Asked(observables=choices.observed, views=(self._view,) if self._view else ()),
            runs=_RUNS_IN_A_MAP if sweeps[1:] else Plan.runs,
            steps=choices.steps,
            start=StartOptions(width=choices.width, seed=seed),
            at=self._at,
            store=PointStore(),
        )
        # The points of a curve step together, so none would be done before all are.
        rough = replace(plan, warmup=_ROUGH_STEPS, steps=_ROUGH_STEPS)
        if plan.begins_at_once:
            plan = replace(plan, steps=choices.steps or _SERIES_STEPS)
        shown: Measurement | None = None
        for each in (plan,) if sweeps[1:] or plan.begins_at_once else (rough, plan):
            for result in growing_measurements(rule, each, progress):
                if result.points:
                    shown = _on_top_of(shown or result, result)
                    yield MeasurementReport(
                        replace(shown, finished=result.finished and each is plan)
                    )

    def pictures(self) -> list[Picture]:
        """List what there is so far, the most telling first."""
        report = self.report
        if report and self._drawn[0] is not report:
            self._drawn = (report, report.all_pictures(borrowing=True))
        return self._drawn[1]

    @property
    def picked(self) -> Hashable:
        """The key of the point that the arrows have picked."""
        assert self.report
        return self.report.first_key() if self._picked is None else self._picked

    def move(self, across: int, down: int) -> None:
        """Pick the next point that is done."""
        if not self.report:
            return
        rows = self.report.grid()
        picked = self.picked
        row = next(at for at, keys in enumerate(rows) if picked in keys)
        column = rows[row].index(picked)
        while 0 <= row + down < len(rows) and 0 <= column + across < len(rows[row]):
            row += down
            column = min(column + across, len(rows[row]) - 1)
            if rows[row][column] is not None:
                self._picked = rows[row][column]
                return


def _on_top_of(old: Measurement, new: Measurement) -> Measurement:
    """Take newer points, and keep the older ones where there are none yet."""
    slots = [newer or older for newer, older in zip(new.slots, old.slots, strict=True)]
    return replace(new, slots=slots, witness=new.witness or old.witness)
