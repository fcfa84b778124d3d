"""The Conservation screen."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.conservation import flow
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.flux import Flux
from ncca_tui.engine.conservation.motion import motion
from ncca_tui.engine.conservation.polynomial import latex, polynomial
from ncca_tui.engine.conservation.trend import trend
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.loading import text as texts
from ncca_tui.render.export import tables
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span
from ncca_tui.render.wording.conservation import describe_answer, describe_evidence, shows_jumps
from ncca_tui.render.wording.flow import describe_flow
from ncca_tui.render.wording.jumps import Account, describe_jumps
from ncca_tui.render.wording.motion import describe_motion, trend_sentence
from ncca_tui.storage import files
from ncca_tui.ui.actions.asking import ask, ask_path, file_stem
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.widgets.pane import Pane
from ncca_tui.workspace.jobs import Job

_MOVES_BESIDE_THE_FLUX = 6


class ConservationPane(Pane):
    TITLE = "Conservation"
    HELP = """Does the sum of the cells stay the same, on every ring or torus?

    A yes in one dimension comes with the flux: how much crosses a cell boundary in one step. The
    motion says the same in terms of particles, and the flow is their traffic law. Other rules show
    the jumps that their particles make, and the patterns that cause them.

    A no comes with a configuration whose total changes, and {take} opens that in the diagram. In
    one dimension it also says whether the total can only rise or only fall.

    The line under the verdict says how it is known. Random trials never count as a yes."""
    BINDINGS = [
        key("f", "flow", "Plot the steady flow against density", "flow"),
        key("m", "motion", "List every move of the particles", "motion"),
        key("p", "polynomial", "Write a two-state flux as a polynomial", "polynomial"),
        key("x", "export", "Export the flux, or the flow", "export"),
        key("b", "branches", "Add the flow from evenly spread and from jammed starts"),
        key("w", "ask_width", "Set the width of the flow's rings"),
        key("r", "reseed", "Measure the flow on other random rings"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._detail = ""
        self._plan = flow.FlowPlan()
        self._curves: dict[flow.FlowPlan, flow.Curve] = {}

    def reset(self) -> None:
        super().reset()
        self._detail = ""
        self._curves = {}
        self._plan = flow.FlowPlan()

    def escape(self) -> bool:
        shown = bool(self._detail)
        self._detail = ""
        return shown

    @property
    def _flux(self) -> Flux | None:
        verdict = self.verdict_job().result
        return verdict.flux if verdict else None

    def content(self, width: int, height: int) -> list[Line]:
        job = self.verdict_job()
        verdict = job.result
        if verdict is None:
            return self.unfinished(job, width, height)
        self.on_enter_do("watch it", lambda: self.shell.show("diagram"))
        if self._detail == "flow":
            page = self.page(width - 2)
            self._flow(page, height)
            return self.scrolled(page.lines, height)
        page = self.text_page(width)
        describe_answer(page, verdict)
        if verdict.witness:
            self._counterexample(page, verdict, verdict.witness)
        elif self._detail == "polynomial" and verdict.flux:
            page.heading("Flux across the boundary between x0 and x1; xm1 is the cell before x0")
            job_of_forms = self.job("polynomial", partial(_polynomial_forms, verdict.flux))
            self._when_done(page, job_of_forms, page.fields)
        else:
            self._evidence(page, verdict)
        return self.scrolled(page.lines, height)

    def _when_done(self, page: Page, job: Job[Any], write: Callable[[Any], None]) -> None:
        if job.result is not None:
            write(job.result)
        elif job.error:
            page.text(f"Not shown: {job.error}.", "unsure")
        else:
            self.describe_unfinished(page, job)

    def _evidence(self, page: Page, verdict: Verdict) -> None:
        if shows_jumps(verdict) and self._detail != "motion":
            account = self.job("jumps", partial(Account.of, self.rule))
            self._when_done(page, account, partial(describe_jumps, page))
        elif verdict.flux:
            job = self.job("motion", partial(motion, self.rule))
            if self._detail == "motion":
                page.blank()
                self._when_done(page, job, partial(describe_motion, page, self.rule.states))
                return
            if job.result and len(job.result) <= _MOVES_BESIDE_THE_FLUX:
                describe_motion(page, self.rule.states, job.result)
        describe_evidence(page, verdict)

    def _counterexample(self, page: Page, verdict: Verdict, witness: Witness) -> None:
        describe_evidence(page, verdict)
        if self.rule.dimension == 1 and self.rule.uniform:
            page.heading("Does it go one way only?")
            job = self.job("trend", partial(trend, self.rule))
            self._when_done(page, job, lambda found: page.text(trend_sentence(found)))
        page.blank()
        self.offer(page, "take", "open the counterexample in the diagram")
        self.offer(page, "show('relabel')", "see whether something else is conserved", aligned=True)
        self.on_enter_do("open counterexample", lambda: self._open(witness))

    def _open(self, witness: Witness) -> None:
        self.document.counterexample = Start(witness.cells, snug=True)
        self.shell.show("diagram")

    def _flow_job(self) -> tuple[Job[flow.Curve], flow.Curve | None]:
        """The job, and the curve as far as it has got."""
        name = self._plan
        curves = self._curves

        def work(rule: Rule, progress: Progress) -> flow.Curve:
            for curve in flow.growing_curves(rule, name, progress):
                curves[name] = curve
            return curves[name]

        job = self.job(name, partial(work, self.rule))
        return job, job.result or curves.get(name)

    def _flow(self, page: Page, height: int) -> None:
        job, curve = self._flow_job()
        if curve is None or job.error:
            self.describe_unfinished(page, job)
            return
        describe_flow(page, curve, height)
        if job.result is None:
            state = f"{self.key_for('escape')} stops" if job.running else "stopped"
            page.lines[0].append(Span(f"  step {curve.steps:,}, {state}", "unsure"))

    def hints(self) -> list[Hint]:
        back = [self.hint("back", "escape")] if self._detail else []
        if self._detail != "flow":
            return back + super().hints()
        labels = {
            "export CSV": "export",
            "branches": "branches",
            "width": "ask_width",
            "reseed": "reseed",
        }
        return back + [self.hint(label, action) for label, action in labels.items()]

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action in ("ask_width", "reseed", "branches"):
            return self._detail == "flow"
        if action not in ("flow", "motion", "export", "polynomial"):
            return True
        if not (self.rule.states.weighed and self.verdict_job().result):
            return False
        if action == "flow" or (action == "export" and self._detail == "flow"):
            return True
        return bool(self._flux) and (action != "polynomial" or self.rule.q == 2)

    def action_flow(self) -> None:
        self.action_detail("flow")

    def action_motion(self) -> None:
        self.action_detail("motion")

    def action_detail(self, detail: str) -> None:
        self._detail = "" if detail == self._detail else detail
        self.first_line = 0

    def action_polynomial(self) -> None:
        self.action_detail("polynomial")

    def _measure_again(self, **changes: Any) -> None:
        self.document.jobs.drop_unfinished()
        self._plan = replace(self._plan, **changes)

    def action_reseed(self) -> None:
        self._measure_again(seed=self._plan.seed + 1)

    def action_branches(self) -> None:
        self._measure_again(start="random" if self._plan.start == "all" else "all")

    async def action_ask_width(self) -> None:
        await ask(
            self.shell,
            "Width",
            "The number of cells along each axis.",
            str(self._plan.shape(self.rule)[-1]),
            lambda text, _: texts.integer(text, "the width", least=1),
            lambda width: self._measure_again(width=width),
        )

    async def action_export(self) -> None:
        flux = self._flux
        curve = self._flow_job()[1] if self._detail == "flow" else None
        if not (curve or flux):
            raise InputError("There is no curve to export yet")

        def write(path: Path, overwrite: bool, _: Progress) -> None:
            if curve:
                files.write_text(path, tables.flow_file(curve, path), overwrite)
            elif flux:
                files.write_text(path, tables.flux_file(flux, path), overwrite)

        what = "flux"
        hint = "A table as .csv; for two states, .txt for SymPy or .tex for LaTeX."
        if curve:
            what = "flow"
            hint = "A .csv file, with one line for each density."
        suffix = ".tex" if self._detail == "polynomial" else ".csv"
        name = f"{file_stem(self.rule)}-{what}{suffix}"
        await ask_path(self.shell, f"Export the {what}", hint, name, write)


def _polynomial_forms(flux: Flux, progress: Progress) -> list[tuple[str, str]]:
    return [("SymPy", str(polynomial(flux))), ("LaTeX", latex(flux))]
