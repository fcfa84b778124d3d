"""Densities, currents and profiles on the rule's own geometry."""

from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.measuring.points.measurement import Measurement, Point
from ncca_tui.engine.measuring.points.plan import Plan, growing_measurements
from ncca_tui.engine.measuring.points.setups import StartOptions
from ncca_tui.render.export import measured
from ncca_tui.render.page import Page
from ncca_tui.render.plots.of_measurement import profile_pictures, settings_text, sweep_pictures
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.render.text import Span
from ncca_tui.render.wording.measurement import doubts, method_sentence, values_of
from ncca_tui.ui.screens.measure.study import Choices, Study
from ncca_tui.workspace.document import MeasuredRun

_RUNS_IN_A_MAP = 4
_ROUGH_STEPS = 250


class SweepStudy(Study):
    selected: int
    """The number of a point."""

    def __init__(self, rule: Rule, choices: Choices) -> None:
        super().__init__(rule, choices)
        self._result: Measurement | None = None
        # The middle of each sweep is among the first points to be done.
        sizes = [len(sweep.values) for sweep in choices.sweeps] or [1]
        self.selected = int(np.ravel_multi_index([(size - 1) // 2 for size in sizes], sizes))
        self._drawn: tuple[object, list[Picture]] = (None, [])

    def work(self, progress: Progress) -> bool:
        choices = self.choices
        own = self.rule.initial
        seed = own.seed + choices.seed if choices.seed else None
        plan = Plan(
            choices.sweeps,
            profile=self.rule.states.weighed,
            runs=_RUNS_IN_A_MAP if choices.sweeps[1:] else Plan.runs,
            start=StartOptions(width=choices.width, seed=seed),
        )
        # The points of a curve step together, so none would be done before all are.
        rough = (
            [] if choices.sweeps[1:] else [replace(plan, warmup=_ROUGH_STEPS, steps=_ROUGH_STEPS)]
        )
        for each in (*rough, plan):
            for result in growing_measurements(self.rule, each, progress):
                if result.points:
                    self._show(result)
        return True

    def _show(self, result: Measurement) -> None:
        """Take newer points, and keep the older ones where there are none yet."""
        old = self._result or result
        slots = [new or own for new, own in zip(result.slots, old.slots, strict=True)]
        self._result = replace(result, slots=slots, witness=result.witness or old.witness)

    def _point(self) -> Point | None:
        return self._result.slots[self.selected] if self._result else None

    def pictures(self, for_paper: bool = False) -> list[Picture]:
        result = self._result
        if result is None:
            return []
        if result.slots[self.selected] is None:
            self.selected = result.slots.index(result.points[0])
        if self._drawn[0] != (result, for_paper):
            self._drawn = ((result, for_paper), sweep_pictures(result, borrowing=not for_paper))
        point = self._point()
        return self._drawn[1] + profile_pictures(result, [point or result.points[0]])

    def describe_head(self, page: Page) -> None:
        assert self._result
        point = self._point()
        if point is None:
            page.text("This point is not done.", "muted", Span("+ ", "key"))
            return
        values = ", ".join(
            " ".join(each) for each in values_of(self._result, point, page.look) if each[1] != "-"
        )
        doubt = "" if point.settled else " (not settled)"
        where = settings_text(point)
        lead = Span("+ ", "key") if where else None
        page.text(f"{where}: {values}{doubt}" if where else values + doubt, "strong", lead)

    def describe_foot(self, page: Page, stopped: bool) -> None:
        assert self._result
        result = replace(self._result, stopped=stopped)
        page.text(method_sentence(result), "muted")
        leak = ["The total leaks, so it has no current."] * bool(result.witness)
        page.text(" ".join([*doubts(result), *leak, *result.warnings]), "unsure")

    def move(self, across: int, down: int) -> None:
        """Go through the first sweep from left to right, and the second from the bottom up."""
        sweeps = self.choices.sweeps
        if not (self._result and sweeps):
            return
        sizes = [len(sweep.values) for sweep in sweeps]
        place = list(map(int, np.unravel_index(self.selected, sizes)))
        for axis, (sweep, step) in enumerate(zip(sweeps, (across, -down), strict=False)):
            order = sweep.rising
            here = order.index(place[axis])
            # Points that are not done yet are passed over.
            for value in order[here::step][1:] if step else ():
                at = int(np.ravel_multi_index([*place[:axis], value, *place[axis + 1 :]], sizes))
                if self._result.slots[at]:
                    self.selected = at
                    break

    def selected_run(self) -> MeasuredRun | None:
        point = self._point()
        return MeasuredRun(*point.first_run(self.rule), settings_text(point)) if point else None

    def csv(self) -> str:
        """Leave the profiles out of a sweep, where they were measured only to be looked at."""
        assert self._result
        slots = [each and replace(each, profile=None) for each in self._result.slots]
        result = replace(self._result, slots=slots) if self.choices.sweeps else self._result
        return measured.measurement_csv(result)

    def title(self) -> str:
        return measured.title_of(self.rule, (sweep.name for sweep in self.choices.sweeps))

    def width(self) -> int | None:
        return self._result.setups[0].shape[-1] if self._result else None
