"""The Measure screen."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ncca_tui.engine.base.errors import InputError, NotApplicableError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading import text as texts
from ncca_tui.render.text import Line, Span, fit, line_width
from ncca_tui.ui.actions import documents
from ncca_tui.ui.actions.asking import ask, ask_path, figure_hint, file_stem
from ncca_tui.ui.keys import ARROWS, Hint, key
from ncca_tui.ui.widgets.pane import Pane
from ncca_tui.workspace.document import Document, Origin
from ncca_tui.workspace.jobs import Job, Jobs

if TYPE_CHECKING:
    from ncca_tui.render.plots.pictures import Picture
    from ncca_tui.ui.screens.measure.study import Choices, Study

_LEAST_PLOT_LINES = 8


class MeasurePane(Pane):
    TITLE = "Measure"
    HELP = """What does the rule do in the long run? On a ring this plots the flow against density.
    With open ends it sweeps the chances that drive them, which gives the phase diagram.

    The arrows pick a point, and {take} watches that very run. {picture} goes through the other
    pictures: currents, densities, and the profile of the point that is picked.

    {parameters} sets parameters, and sweeps those that are given several values, as in
    p=0,0.25,0.5 or p=0..1:21. It takes density and width too. {flow} changes between the flow and
    the rule's own start and ends.

    Values are estimates with a standard error, unless an orbit closed. A × marks a point that has
    not settled. {escape} stops, and keeps what there is."""
    MAIN_KEYS = ("take", "parameters", "flow", "picture", "export")
    BINDINGS = [
        key("v", "picture", "Show the next picture", "picture"),
        key("x", "export", "Export the points or the figure", "export"),
        key("f", "flow", "Change between the flow and the rule's own geometry", "flow"),
        key("b", "branches", "Add the flow from evenly spread and from jammed starts", "branches"),
        key("w", "ask_width", "Set the width that is measured", "width"),
        key("r", "reseed", "Measure again with other seeds", "reseed"),
        key("left h", "move(-1, 0)", "Pick the point to the left"),
        key("right l", "move(1, 0)", "Pick the point to the right"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._measured: Document | None = None
        self._watched: Document | None = None
        """The rule at one point, which was opened from here and leaves the picture as it is."""
        self._choices: Choices
        self._studies: dict[Choices, Study] = {}
        self._jobs = Jobs()
        self._picture = 0

    def reset(self) -> None:
        from ncca_tui.ui.screens.measure.choosing import first_choices

        super().reset()
        if self.document in (self._measured, self._watched):
            return
        old = self._measured and self._measured.rule.model
        new = self.rule.model
        if not (old and new and new.document and old.document is new.document):
            self._choices = first_choices(self.rule)
            self._picture = 0
        self._measured = self.document
        self._studies = {}
        self._jobs.drop(*self._jobs)

    def _study(self) -> "tuple[Study, Job[bool]]":
        from ncca_tui.ui.screens.measure.flow_study import FlowStudy
        from ncca_tui.ui.screens.measure.sweep_study import SweepStudy

        document = self._measured
        assert document
        choices = self._choices
        if choices not in self._studies:
            rule = replace(document.rule, initial=document.start)
            self._studies[choices] = (FlowStudy if choices.is_flow else SweepStudy)(rule, choices)
        study = self._studies[choices]
        job = self.shell.jobs.request(self._jobs, study, study.work)
        # The current document stops it, when another rule is opened.
        self.document.jobs["measuring"] = job
        return study, job

    def _shown(self, for_paper: bool = False) -> "tuple[Picture | None, int]":
        """Give the picture that is shown, and how many there are."""
        pictures = self._study()[0].pictures(for_paper)
        return pictures[self._picture % len(pictures)] if pictures else None, len(pictures)

    def content(self, width: int, height: int) -> list[Line]:
        from ncca_tui.render.plots.drawing import add_picture
        from ncca_tui.ui.screens.measure.choosing import DENSITIES

        study, job = self._study()
        if isinstance(job.error, NotApplicableError) and job.error.lacks == "conservation":
            self._choices = self._choices._replace(is_flow=False, sweeps=(DENSITIES,))
            study, job = self._study()
        picture, _ = self._shown()
        if job.error or picture is None:
            return self.unfinished(job, width, height)
        self.on_enter_do("watch it", self._watch)
        page = self.page(width - 2)
        foot = self.page(width - 2)
        study.describe_foot(foot, job.stopped)
        study.describe_head(page)
        room = max(height - len(page.lines) - len(foot.lines), _LEAST_PLOT_LINES)
        first = len(page.lines)
        add_picture(page, picture, room, study.selected)
        if job.result is None and page.lines[first:]:
            page.lines[first] = self._with_progress(page.lines[first], job, page.width)
        return self.scrolled(page.lines + foot.lines, height)

    def _with_progress(self, line: Line, job: Job[bool], width: int) -> Line:
        share = "" if job.done is None else f" {job.done:.0%}"
        text = f" working{share}, {self.key_for('escape')} stops" if job.running else " stopped"
        state = [Span(text, "unsure")]
        return [*fit(line, max(0, width - line_width(state))), *state]

    def start_again(self) -> None:
        self._jobs.drop_unfinished()

    def _choose(self, choices: "Choices") -> None:
        self.start_again()
        self._picture *= choices.is_flow == self._choices.is_flow
        self._choices = choices

    def _watch(self) -> None:
        run = self._study()[0].selected_run()
        if run is None:
            raise InputError("This point has not been run yet")
        if run.rule.parameters != self.rule.parameters:
            self._watched = Document(run.rule, Origin.CONSTRUCTED)
            self._watched.jobs["measuring"] = self.document.jobs.pop("measuring")
            self.shell.open(self._watched)
        self.document.counterexample = None
        self.document.measured_run = run
        self.shell.show("diagram")

    def hints(self) -> list[Hint]:
        hints = super().hints()
        if self._measured is None or self._is_refused:
            return hints
        pick = [self.hint("pick", *ARROWS)] * bool(self._choices.is_flow or self._choices.sweeps)
        return [*hints[:1], *pick, *hints[1:]]

    def require(self, action: str) -> None:
        super().require(action)
        if self._measured is None:
            raise InputError("Nothing has been measured yet")
        if action == "picture" and self._shown()[1] < 2:
            raise InputError(f"There is one picture; {self.key_for('flow')} measures more")
        if action == "branches" and not self._choices.is_flow:
            raise InputError(f"Branches belong to the flow, which {self.key_for('flow')} shows")
        if action == "flow" and not self._choices.is_flow:
            weighed = self.rule.states.weighed
            verdict = self.verdict_job().result if weighed else None
            if not weighed or (verdict is not None and verdict.witness):
                raise InputError("A flow needs a total that the rule conserves")

    def action_move(self, across: int, down: int) -> None:
        self._study()[0].move(across, down)

    def action_page(self, down: int) -> None:
        self.first_line += down * max(1, self.area[1] - 2)

    def action_picture(self) -> None:
        self._picture += 1

    def action_flow(self) -> None:
        from ncca_tui.ui.screens.measure.choosing import first_choices

        first = first_choices(self.rule)
        is_flow = not self._choices.is_flow
        self._choose(
            first if first.is_flow == is_flow else first._replace(is_flow=is_flow, sweeps=())
        )

    def action_branches(self) -> None:
        self._choose(self._choices._replace(branches=not self._choices.branches))

    def action_reseed(self) -> None:
        self._choose(self._choices._replace(seed=self._choices.seed + 1))

    async def action_ask_width(self) -> None:
        def widened(text: str, _: object) -> "Choices":
            sweeps = tuple(sweep for sweep in self._choices.sweeps if sweep.name != "width")
            return self._choices._replace(width=texts.integer(text, "the width", 1), sweeps=sweeps)

        current = str(self._study()[0].width() or "")
        await ask(
            self.shell, "Width", "The number of cells in a row.", current, widened, self._choose
        )

    async def action_parameters(self) -> None:
        from ncca_tui.ui.screens.measure.choosing import sweep_text, with_typed

        old = self._measured
        assert old

        def typed(text: str, _: Progress) -> "tuple[Choices, Document]":
            choices, values = with_typed(self._choices, old.rule, text)
            return choices, documents.with_values(old, values)

        def use(outcome: "tuple[Choices, Document]") -> None:
            self._choose(outcome[0])
            if outcome[1] is not old:
                self.shell.open(outcome[1])

        swept = {sweep.name: sweep_text(sweep) for sweep in self._choices.sweeps}
        fixed = {
            name: f"{name}={text}" for name, text in documents.plain_parameters(old.rule).items()
        }
        hint = (
            "Give each one value, or sweep it: p=0,0.25,0.5 or p=0..1:21. Also density and width."
        )
        await ask(self.shell, "Parameters", hint, ", ".join((fixed | swept).values()), typed, use)

    async def action_export(self) -> None:
        from ncca_tui.render.export.measured import export_plot

        study, _ = self._study()
        picture, _ = self._shown(for_paper=True)
        if picture is None:
            raise InputError("There is nothing to export yet")

        def write(path: Path, overwrite: bool, _: Progress) -> str:
            return "; ".join(export_plot(path, overwrite, study.csv(), [picture], study.title()))

        hint = "The points as .csv. " + figure_hint("This picture as .pdf, .svg or .png.")
        kind = "flow" if self._choices.is_flow else "measured"
        await ask_path(self.shell, "Export", hint, f"{file_stem(self.rule)}-{kind}.csv", write)
