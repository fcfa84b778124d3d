"""The Conservation screen."""

from functools import partial

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.quantities import Verdicts
from ncca_tui.engine.conservation.trend import trend
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.relabel.alternatives import weighted, whatever_is_conserved
from ncca_tui.engine.rewriting.inverse import inverse
from ncca_tui.engine.rewriting.reversibility import can_be_reversed, check_reversible
from ncca_tui.render.page import Page
from ncca_tui.render.sideplot import named_sums, sums_of
from ncca_tui.render.text import Line, beside
from ncca_tui.render.wording.census import reversibility_line
from ncca_tui.render.wording.conservation import describe_answer, describe_ends, describe_evidence
from ncca_tui.render.wording.laws.quantities import describe_verdicts
from ncca_tui.render.wording.laws.relabel import describe_alternative
from ncca_tui.render.wording.motion import trend_sentence
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.screens.conservation.flux_views import Describe, MotionView, PolynomialView
from ncca_tui.ui.screens.conservation.repair_view import RepairView
from ncca_tui.ui.screens.conservation.table_view import TableView
from ncca_tui.ui.widgets.illustrated import ROOMY_WIDTH
from ncca_tui.ui.widgets.subviews import SubviewPane


class ConservationPane(SubviewPane):
    TITLE = "Conservation"
    HELP = """Does the sum of the cells stay the same, on every ring or torus?

    A yes in one dimension comes with the flux: how much crosses a cell boundary in one step. The
    motion says the same in terms of particles, and the flow is their traffic law. Other rules show
    the jumps that their particles make, and the patterns that cause them.

    A no comes with a configuration whose total changes, and {take} opens that in the diagram.
    Below it stands whatever else is conserved. {repair} finds the nearest conserving rule.

    A rule that names quantities gets a verdict for each. {inverse} opens the inverse of one that
    is reversible.

    {table} shows the rule's own table, where one entry can be changed at a time.

    The line under the verdict says how it is known. Random trials never count as a yes."""
    MAIN_KEYS = ("take", "flow", "repair", "table", "motion")
    BINDINGS = [
        *MotionView.BINDINGS,
        *PolynomialView.BINDINGS,
        key("x", "export", "Export the flux or the table", "export"),
        key("#", "follow_law", "Go on to what a rule does conserve"),
        *TableView.BINDINGS,
        *RepairView.BINDINGS,
        key("I", "inverse", "Open the inverse of a reversible rule"),
        key("f", "flow", "Go on to the flow against density", "flow"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._table = TableView(self)
        self._repair = RepairView(self)
        self._motion = MotionView(self, self._verdict_with)
        polynomial = PolynomialView(self, self._verdict_with)
        self.parts = [self._table, self._repair, self._motion, polynomial]

    def content(self, width: int, height: int) -> list[Line]:
        subview = self._repair if self._repair.fills_open_entries else self.subview
        if subview:
            return subview.draw(width, height)
        return self._verdict_with(self._evidence, width, height)

    def _verdict_with(self, describe: Describe, width: int, height: int) -> list[Line]:
        """Draw the verdict above what `describe` writes, and fill a roomy screen with pictures."""
        job = self.verdict_job() if self.subview else self.answer_job()
        verdict = job.result
        if verdict is None:
            return self.unfinished(job, width, height)
        self.on_enter_do("watch it", lambda: self.shell.show("diagram"))
        half = width // 2
        page = self.text_page(width if width < ROOMY_WIDTH else half)
        if isinstance(verdict, Verdicts):
            self._quantities(page, verdict)
        else:
            describe_answer(page, verdict)
            describe(page, verdict)
        if not self.subview:
            self._reversibility(page)
        if width < ROOMY_WIDTH:
            return self.scrolled(page.lines, height)
        text = self.scrolled(page.lines, height)
        text += self._table.preview(half, height - len(text))
        return beside(text, half, [[], *self.run_with_totals(width - half - 3, height - 1)])

    def _quantities(self, page: Page, verdicts: Verdicts) -> None:
        describe_verdicts(page, verdicts)
        if witness := verdicts.witness:
            self.on_enter_do("open counterexample", lambda: self._open(witness))
        else:
            self.on_enter_do("watch them", self._watch_quantities)
        if verdicts.total:
            self._evidence(page, verdicts.total)

    def _watch_quantities(self) -> None:
        self.document.plotted = named_sums(self.rule.quantities)
        self.shell.show("diagram")

    def _reversibility(self, page: Page) -> None:
        if not can_be_reversed(self.rule):
            return
        found = self.job("reversible", partial(check_reversible, self.rule)).result
        if found is not None:
            page.blank()
            page.text(f"Reversible: {reversibility_line(found)}.", "" if found else "muted")
        if found:
            self.offer(page, "inverse", "open its inverse")

    async def action_inverse(self) -> None:
        job = self.shell.jobs.launch(partial(inverse, self.rule))
        await self.shell.jobs.see_through(job, partial(self.adopt, show="diagram"), True)

    def _evidence(self, page: Page, verdict: Verdict) -> None:
        if verdict.witness:
            self._counterexample(page, verdict, verdict.witness)
        else:
            if self.rule.boundary:
                ends = self.job("ends", verdict.passages)
                self.when_done(page, ends, partial(describe_ends, page, verdict))
            self._motion.describe_briefly(page, verdict)
            describe_evidence(page, verdict)

    def _counterexample(self, page: Page, verdict: Verdict, witness: Witness) -> None:
        describe_evidence(page, verdict)
        if self.rule.dimension == 1 and self.rule.uniform:
            job = self.job("trend", partial(trend, self.rule))
            self.when_done(page, job, lambda found: page.text(trend_sentence(found)))
        page.heading("What it does conserve")
        look = partial(whatever_is_conserved, self.rule, seconds=limits.APP_GLANCE_SECONDS.most)
        laws = self.job("what else", look)
        self.when_done(page, laws, partial(describe_alternative, page))
        page.blank()
        self.offer(page, "take", "play what goes wrong in the diagram")
        if self.owner_of("repair"):
            self.offer(page, "repair", "repair it: find the nearest conserving rule", aligned=True)
        if laws.result and laws.result.invariant:
            self.offer(page, "follow_law", "watch that quantity beside the diagram", aligned=True)
        elif laws.result and laws.result.law:
            self.offer(page, "follow_law", "take that up as the total", aligned=True)
        else:
            self.offer(page, "show('relabel')", "look further", aligned=True)
        self.on_enter_do("open counterexample", lambda: self._open(witness))

    def action_flow(self) -> None:
        self.shell.show("measure")

    def action_follow_law(self) -> None:
        found = self.document.jobs["what else"].result
        assert found is not None
        if found.law:
            self.adopt(weighted(self.rule, found.law), keep_start=True)
        else:
            self.document.plotted = sums_of(found.invariant)
            self.shell.show("diagram")

    def require(self, action: str) -> None:
        super().require(action)
        if action == "flow":
            self.require_conserving("A flow")
        if action == "follow_law":
            job = self.document.jobs.get("what else")
            if not (job and job.result and (job.result.law or job.result.invariant)):
                raise InputError(
                    "No other conserved quantity is shown here; Relabel looks for some"
                )

    def hints(self) -> list[Hint]:
        hints = super().hints()
        first = [hint for hint in hints if hint.label == "flow"]
        if not (self.subview or self._repair.fills_open_entries):
            first.append(self.hint("table", "table"))
        return [*hints[:1], *first, *(hint for hint in hints[1:] if hint not in first)]

    def _open(self, witness: Witness) -> None:
        witness = witness.scene or witness
        self.document.measured_run = None
        self.document.witness = witness
        self.document.counterexample = Start(witness.cells, snug=True)
        self.shell.show("diagram")
