"""The Conservation screen."""

from functools import partial
from pathlib import Path
from typing import Any

from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.trend import trend
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.particles.motion import Motion, moves_on_line
from ncca_tui.engine.particles.polynomial import latex, polynomial
from ncca_tui.engine.relabel.alternatives import weighted, whatever_is_conserved
from ncca_tui.render.export import tables
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, beside
from ncca_tui.render.wording.conservation import describe_answer, describe_evidence, shows_jumps
from ncca_tui.render.wording.jumps import describe_jumps
from ncca_tui.render.wording.motion import describe_motion, trend_sentence
from ncca_tui.render.wording.relabel import other_laws_sentence
from ncca_tui.storage import files
from ncca_tui.ui.actions.asking import ask_path, file_stem
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.screens.conservation.table_keys import TableKeys
from ncca_tui.ui.widgets.illustrated import ROOMY_WIDTH

_MOVES_BESIDE_THE_FLUX = 6


class ConservationPane(TableKeys):
    TITLE = "Conservation"
    HELP = """Does the sum of the cells stay the same, on every ring or torus?

    A yes in one dimension comes with the flux: how much crosses a cell boundary in one step. The
    motion says the same in terms of particles, and the flow is their traffic law. Other rules show
    the jumps that their particles make, and the patterns that cause them.

    A no comes with a configuration whose total changes, and {take} opens that in the diagram.
    Below it stands whatever else is conserved. {repair} finds the nearest conserving rule.

    {table} shows the rule's own table, where one entry can be changed at a time.

    The line under the verdict says how it is known. Random trials never count as a yes."""
    BINDINGS = [
        key("m", "motion", "List every move of the particles", "motion"),
        key("p", "polynomial", "Write a two-state flux as a polynomial", "polynomial"),
        key("x", "export", "Export the flux, the flow or the table", "export"),
        key("c", "follow_law", "Go on to what a rule does conserve"),
    ]

    @property
    def _flux(self) -> Flux | None:
        verdict = self.verdict_job().result
        return verdict.flux if verdict else None

    def content(self, width: int, height: int) -> list[Line]:
        if self.is_open or self.detail == "repair":
            return self.repair_lines(width, height)
        if self.detail == "table":
            return self.table_lines(width, height)
        job = self.verdict_job()
        verdict = job.result
        if verdict is None:
            return self.unfinished(job, width, height)
        self.on_enter_do("watch it", lambda: self.shell.show("diagram"))
        if self.detail == "flow":
            page = self.page(width - 2)
            self.describe_flow(page, height)
            return self.scrolled(page.lines, height)
        if width < ROOMY_WIDTH:
            return self._text(verdict, width, height)
        half = width // 2
        page = self.page(half - 2)
        if verdict and self.rule.dimension == 1 and height >= 30:
            self.describe_flow(page, height // 2)
        curve = [[Span(" "), *line] for line in page.lines[: height // 2]]
        room = height - len(curve)
        text = self._text(verdict, half, room - bool(curve))
        text += self.table_preview(half, room - bool(curve) - len(text))
        text += [[]] * (room - len(text))
        return beside(text + curve, half, [[], *self.run_with_totals(width - half - 3, height - 1)])

    def _text(self, verdict: Verdict, width: int, height: int) -> list[Line]:
        page = self.text_page(width)
        describe_answer(page, verdict)
        if verdict.witness:
            self._counterexample(page, verdict, verdict.witness)
        elif self.detail == "polynomial" and verdict.flux:
            page.heading("Flux across the boundary between x0 and x1; xm1 is the cell before x0")
            job_of_forms = self.job("polynomial", partial(_polynomial_forms, verdict.flux))
            self.when_done(page, job_of_forms, page.fields)
        else:
            self._evidence(page, verdict)
        return self.scrolled(page.lines, height)

    def _evidence(self, page: Page, verdict: Verdict) -> None:
        if shows_jumps(verdict) and self.detail != "motion":
            account = self.job("jumps", partial(Motion.of, self.rule))
            self.when_done(page, account, partial(describe_jumps, page))
        elif verdict.flux:
            job = self.job("motion", partial(moves_on_line, self.rule))
            if self.detail == "motion":
                page.blank()
                self.when_done(page, job, partial(describe_motion, page, self.rule.states))
                return
            if job.result and len(job.result) <= _MOVES_BESIDE_THE_FLUX:
                describe_motion(page, self.rule.states, job.result)
        describe_evidence(page, verdict)

    def _counterexample(self, page: Page, verdict: Verdict, witness: Witness) -> None:
        describe_evidence(page, verdict)
        if self.rule.dimension == 1 and self.rule.uniform:
            job = self.job("trend", partial(trend, self.rule))
            self.when_done(page, job, lambda found: page.text(trend_sentence(found)))
        page.heading("What it does conserve")
        laws = self.job("what else", partial(whatever_is_conserved, self.rule))
        self.when_done(page, laws, lambda found: page.text(other_laws_sentence(found)))
        page.blank()
        self.offer(page, "take", "open the counterexample in the diagram")
        if self.check_action("repair", ()):
            self.offer(page, "repair", "repair it: find the nearest conserving rule", aligned=True)
        if laws.result and laws.result.invariant:
            self.offer(page, "follow_law", "watch that quantity beside the diagram", aligned=True)
        elif laws.result and laws.result.law:
            self.offer(page, "follow_law", "take that up as the total", aligned=True)
        else:
            self.offer(page, "show('relabel')", "look further", aligned=True)
        self.on_enter_do("open counterexample", lambda: self._open(witness))

    def action_follow_law(self) -> None:
        found = self.document.jobs["what else"].result
        assert found is not None
        if found.law:
            self.adopt(weighted(self.rule, found.law), keep_start=True)
        else:
            self.document.plotted = found.invariant
            self.shell.show("diagram")

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action == "follow_law":
            job = self.document.jobs.get("what else")
            return bool(job and job.result and (job.result.law or job.result.invariant))
        if self.detail == "table" and action == "export":
            return True
        if action not in ("flow", "motion", "export", "polynomial"):
            return super().check_action(action, parameters)
        if not (self.rule.states.weighed and self.verdict_job().result):
            return False
        if self.detail == "flow":
            return action in ("export", "flow")
        return action == "flow" or (
            bool(self._flux) and (action != "polynomial" or self.rule.q == 2)
        )

    def hints(self) -> list[Hint]:
        hints = [hint for hint in super().hints() if hint.label != self.detail]
        first = [hint for hint in hints if hint.label == "flow"]
        if not (self.detail or self.is_open):
            first.append(self.hint("table", "table"))
        return [*hints[:1], *first, *(hint for hint in hints[1:] if hint not in first)]

    def _open(self, witness: Witness) -> None:
        self.document.counterexample = Start(witness.cells, snug=True)
        self.shell.show("diagram")

    def action_motion(self) -> None:
        self.action_detail("motion")

    def action_polynomial(self) -> None:
        self.action_detail("polynomial")

    async def action_export(self) -> None:
        if self.detail == "table":
            await self.export_table()
            return
        rule = self.rule
        flux = self._flux
        curve = self.flow_job()[1] if self.detail == "flow" else None
        if not (curve or flux):
            raise InputError("There is no curve to export yet")

        def write(path: Path, overwrite: bool, _: Progress) -> str | None:
            if curve:
                return "; ".join(tables.export_flow(curve, rule, path, overwrite))
            if flux:
                files.write_text(path, tables.flux_file(flux, path), overwrite)
            return None

        what = "flux"
        hint = "A table as .csv; for two states, .txt for SymPy or .tex for LaTeX."
        if curve:
            what = "flow"
            hint = "The points as .csv, or a figure as .pdf, .svg or .png."
        suffix = ".tex" if self.detail == "polynomial" else ".csv"
        name = f"{file_stem(self.rule)}-{what}{suffix}"
        await ask_path(self.shell, f"Export the {what}", hint, name, write)


def _polynomial_forms(flux: Flux, progress: Progress) -> list[tuple[str, str]]:
    return [("SymPy", str(polynomial(flux))), ("LaTeX", latex(flux))]
