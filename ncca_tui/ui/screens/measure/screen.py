"""The Measure screen."""

from collections.abc import Hashable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NotApplicableError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading import text as texts
from ncca_tui.render.text import Line, Span, fit, line_width
from ncca_tui.ui.actions import documents
from ncca_tui.ui.actions.asking import ask, ask_path, figure_hint, file_stem
from ncca_tui.ui.keys import ARROWS, Hint, key
from ncca_tui.ui.widgets.pane import Pane
from ncca_tui.workspace.document import Document, MeasuredRun, Origin
from ncca_tui.workspace.jobs import Job, Jobs

if TYPE_CHECKING:
    from ncca_tui.engine.measuring.views import View
    from ncca_tui.render.plots.pictures import Picture
    from ncca_tui.render.plots.styling import Styling
    from ncca_tui.ui.screens.measure.study import Choices, Study

_LEAST_PLOT_LINES = 8
_MOST_KEPT = 7
_SCALES = ("", "y", "xy", "x")


class MeasurePane(Pane):
    TITLE = "Measure"
    HELP = """What does the rule do in the long run? On a ring this plots the flow against density.
    With open ends it sweeps the chances that drive them, which gives the phase diagram.

    The arrows pick a point, and {take} watches a run of it after its warm-up. {picture(1)} goes
    through the other pictures. The last ones are views of the picked point: its profile, histogram,
    series and correlation. {pin} keeps a point in those views, beside the next that you pick.

    {ask_observable} takes what to observe, such as x[1] where x[0]. {ask_theory} draws a formula
    beside the curves, and {scale} makes axes logarithmic.

    {parameters} sets parameters, and sweeps those that are given several values, as in
    p=0,0.25,0.5 or p=0..1:21. It takes density, total and width too. {flow} changes between the
    flow and the rule's own start and ends.

    Values are estimates, unless an orbit closed. Twice the error covers the truth 19 times in 20.
    A × marks a point that has not settled. {escape} stops, and keeps what there is."""
    MAIN_KEYS = ("take", "parameters", "picture(1)", "ask_observable", "export")
    BINDINGS = [
        key("v", "picture(1)", "Show the next picture", "picture"),
        key("V", "picture(-1)", "Show the picture before"),
        key("O", "ask_observable", "Choose what to observe", "observe"),
        key("x", "export", "Export what is shown, as a table or a figure", "export"),
        key("space", "pin", "Keep this point in the views, or let it go", "keep"),
        key("=", "ask_theory", "Draw a formula beside the curves", "theory"),
        key("L", "scale", "Go through the logarithmic axes"),
        key("f", "flow", "Change between the flow and the rule's own geometry", "flow"),
        key("b", "branches", "Add the flow from evenly spread and from jammed starts", "branches"),
        key("w", "ask_width", "Set the width that is measured", "width"),
        key("S", "ask_steps", "Set the steps that are measured", "steps"),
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
        self._studies: dict[Hashable, Study] = {}
        self._jobs = Jobs()
        self._picture = 0
        self._view: View | None = None
        """The view of the picked points that is shown in place of a picture of all."""
        self._stylings: dict[Hashable, Styling] = {}
        """The scales and the theory of each picture."""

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
            self._view = None
            self._stylings = {}
        self._measured = self.document
        self._studies = {}
        self._jobs.drop(*self._jobs)

    @property
    def _measured_rule(self) -> Rule:
        assert self._measured
        return replace(self._measured.rule, initial=self._measured.start)

    def _job(self, study: "Study") -> Job[bool]:
        job = self.shell.jobs.request(self._jobs, study, study.work)
        # The current document stops it, when another rule is opened.
        self.document.jobs[study] = job
        return job

    @property
    def _study(self) -> "Study":
        """The study of all points."""
        from ncca_tui.ui.screens.measure.study import Study

        choices = self._choices
        choices = choices._replace(observed=()) if choices.is_flow else choices
        if choices not in self._studies:
            self._studies[choices] = Study(self._measured_rule, choices)
        return self._studies[choices]

    @property
    def _shown(self) -> "Study":
        """The study whose picture is shown."""
        from ncca_tui.ui.screens.measure.study import Study

        whole = self._study
        if whole.report is None or (self._view is None and whole.pictures()):
            return whole
        self._view = self._view or self._views[0]
        # An image of a grid has room for one point.
        is_image = self.rule.dimension > 1 and self._view == self._views[0]
        kept = (each for each in whole.pinned if each != whole.picked and not is_image)
        keys = (*kept, whole.picked)
        name = (self._choices, self._view, keys)
        if name not in self._studies:
            rule = self._measured_rule
            choices = self._choices
            choices = choices._replace(observed=choices.observed or (*rule.observables,)[:1])
            self._studies[name] = Study(
                rule, choices, self._view, list(map(whole.report.chosen, keys))
            )
        return self._studies[name]

    @property
    def _views(self) -> "list[View]":
        from ncca_tui.ui.screens.measure.choosing import views_for

        report = self._study.report
        can_view = self.rule.states.weighed or self.rule.observables or self._choices.observed
        return views_for(self.rule, report.width) if report and can_view else []

    @property
    def _styling(self) -> "Styling":
        from ncca_tui.render.plots.styling import Styling

        return self._stylings.get(self._picture_name, Styling())

    @property
    def _picture_name(self) -> Hashable:
        return self._view or (self._choices.is_flow, self._picture)

    def _styled(self, pictures: "list[Picture]") -> "tuple[list[Picture], list[str]]":
        """Take the pictures that are shown from those of their study."""
        from ncca_tui.render.plots.styling import styled

        at = -1 if self._view else min(self._picture, len(pictures) - 1)
        return styled(pictures[at:][:1], self._styling)

    def content(self, width: int, height: int) -> list[Line]:
        from ncca_tui.render.plots.drawing import add_picture
        from ncca_tui.render.plots.pictures import HeatMap
        from ncca_tui.render.wording.measurement import stored_sentence
        from ncca_tui.ui.screens.measure.choosing import densities

        error = self._job(self._study).error
        if isinstance(error, NotApplicableError) and error.lacks == "conservation":
            self._choices = self._choices._replace(is_flow=False, sweeps=(densities(self.rule),))
        whole = self._study
        job = self._job(whole)
        if job.error and self._choices.observed:
            page = self.text_page(width)
            page.text(str(job.error), "unsure")
            self.offer(page, "ask_observable", "observe something else")
            return self.scrolled(page.lines, height)
        if job.error or whole.report is None:
            return self.unfinished(job, width, height)
        shown = self._shown
        job = self._job(shown)
        if shown is not whole:
            whole.waits_for = job
        self.on_enter_do("watch it", self._watch)
        page = self.page(width - 2)
        if job.error or shown.report is None:
            whole.report.describe_point(page, whole.picked)
            page.blank()
            self.describe_unfinished(page, job)
            return self.scrolled(page.lines, height)
        # A view has the picked point last.
        shown.report.describe_point(
            page, whole.picked if shown is whole else shown.report.last_key()
        )
        pictures, notes = self._styled(shown.pictures())
        foot = self.page(width - 2)
        shown.report.describe_method(foot, job.stopped)
        foot.text(" ".join((*notes, stored_sentence(shown.report.stored))), "muted")
        room = max(height - len(page.lines) - len(foot.lines), _LEAST_PLOT_LINES)
        first = len(page.lines)
        for picture in pictures:
            if job.running and isinstance(picture, HeatMap):
                # Most points settle only in the longer runs, and their crosses would hide the map.
                picture = picture._replace(unsettled=None)
            add_picture(page, picture, room, whole.picked if shown is whole else None)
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
        if choices.is_flow != self._choices.is_flow:
            self._picture = 0
            self._view = None
        self._choices = choices

    def _leave_view(self) -> None:
        """Stop measuring a view that is about to be out of sight."""
        shown = self._shown
        if shown is not self._study and shown in self._jobs and self._jobs[shown].result is None:
            self._jobs.drop(shown)

    async def _watch(self) -> None:
        from ncca_tui.engine.running.plane import first_cells
        from ncca_tui.engine.running.runs import advance

        assert self._study.report
        rule, start, warmup, label = self._study.report.run_at(self._study.picked)
        running = rule.on_torus() if self._choices.is_flow else rule

        def warmed_up(progress: Progress) -> MeasuredRun:
            cells = advance(
                running, first_cells(start, running, (1, 1)), warmup, progress, start.seed
            )
            return MeasuredRun(running, Start(cells, seed=start.seed, snug=True), warmup, label)

        def show(run: MeasuredRun) -> None:
            # The measuring goes on while one of its runs is watched.
            for study in self._studies.values():
                self.document.jobs.pop(study, None)
            self.shell.workspace.leave_measured_point()
            if rule.parameters != self.rule.parameters:
                self._watched = Document(rule, Origin.CONSTRUCTED, is_measured_point=True)
                self.shell.open(self._watched)
            self.document.counterexample = None
            self.document.measured_run = run
            self.shell.show("diagram")

        self._leave_view()
        job = self._study.waits_for = self.shell.jobs.launch(warmed_up)
        await self.shell.jobs.see_through(job, show, announce=True)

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
        if action in ("picture", "pin", "ask_theory", "scale", "export") and not self._study.report:
            raise InputError("No point is done yet")
        if action == "branches" and not self._choices.is_flow:
            raise InputError(f"Branches belong to the flow, which {self.key_for('flow')} shows")
        if action == "flow" and not self._choices.is_flow:
            weighed = self.rule.states.weighed
            verdict = self.verdict_job().result if weighed else None
            if not weighed or (verdict is not None and verdict.witness):
                raise InputError("A flow needs a total that the rule conserves")

    def action_move(self, across: int, down: int) -> None:
        self._leave_view()
        self._study.move(across, down)

    def action_page(self, down: int) -> None:
        self.first_line += down * max(1, self.area[1] - 2)

    def action_picture(self, step: int) -> None:
        self._leave_view()
        count = len(self._study.pictures())
        views = self._views
        at = count + views.index(self._view) if self._view in views else self._picture
        at = (at + step) % (count + len(views))
        self._picture = at if at < count else 0
        self._view = None if at < count else views[at - count]

    def action_pin(self) -> None:
        self._leave_view()
        study = self._study
        if study.picked in study.pinned:
            study.pinned.remove(study.picked)
            self.shell.say("This point is no longer kept in the views")
        elif len(study.pinned) >= _MOST_KEPT:
            self.shell.say(f"A view has room for {_MOST_KEPT} kept points")
        else:
            study.pinned.append(study.picked)
            self.shell.say(
                f"Kept. Pick another point, and {self.key_for('picture(1)')} goes to their views"
            )

    def action_scale(self) -> None:
        styling = self._styling
        log = _SCALES[(_SCALES.index(styling.log) + 1) % len(_SCALES)]
        self._stylings[self._picture_name] = replace(styling, log=log)

    async def action_ask_theory(self) -> None:
        from ncca_tui.render.plots.pictures import Chart

        charts = [
            each for each in self._styled(self._shown.pictures())[0] if isinstance(each, Chart)
        ]
        if not charts:
            raise InputError(f"A theory needs curves, which {self.key_for('picture(1)')} goes to")
        variables = charts[0].variables
        names = {*variables, *charts[0].series[0].parameters}

        def typed(text: str, _: Progress) -> "Styling":
            styling = replace(self._styling, theories=(text,) if text.strip() else ())
            styling.require_known(names)
            return styling

        def use(styling: "Styling") -> None:
            self._stylings[self._picture_name] = styling

        hint = f"A formula in {' or '.join(variables)} and the parameters, or nothing for none."
        await ask(self.shell, "Theory", hint, "".join(self._styling.theories), typed, use)

    async def action_ask_observable(self) -> None:
        from ncca_tui.engine.measuring.points.subjects import Asked, Subjects
        from ncca_tui.ui.screens.measure.choosing import densities

        rule = self._measured_rule

        def typed(text: str, _: Progress) -> "Choices":
            choices = self._choices._replace(observed=(text.strip(),) if text.strip() else ())
            Subjects.of(rule, Asked(observables=choices.observed))
            if choices.is_flow and choices.observed and not self._view:
                return choices._replace(is_flow=False, sweeps=(densities(rule),))
            return choices

        def use(choices: "Choices") -> None:
            self._choose(choices)
            self._picture = 0

        names = ["density"] * rule.states.weighed + [*rule.observables]
        hint = "A formula, averaged over the cells that meet its 'where', as in x[1] where x[0]."
        hint += f" Or a name: {', '.join(names)}." * bool(names)
        await ask(self.shell, "Observe", hint, "".join(self._choices.observed), typed, use, names)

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

        report = self._study.report
        current = str(report.width) if report else ""
        await ask(
            self.shell, "Width", "The number of cells in a row.", current, widened, self._choose
        )

    async def action_ask_steps(self) -> None:
        def typed(text: str, _: object) -> "Choices":
            steps = texts.integer(text, "the number of steps", 1) if text.strip() else None
            return self._choices._replace(steps=steps)

        hint = "The steps of each run, or nothing to let them suit the rule."
        await ask(self.shell, "Steps", hint, str(self._choices.steps or ""), typed, self._choose)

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
        hint = "Give one value, or a sweep: p=0,0.25,0.5 or p=0..1:21. Also density, total, width."
        await ask(self.shell, "Parameters", hint, ", ".join((fixed | swept).values()), typed, use)

    async def action_export(self) -> None:
        from ncca_tui.render.export.measured import export_plot

        report = self._shown.report
        if report is None:
            raise InputError("There is nothing to export yet")
        pictures, _ = self._styled(report.all_pictures())
        styling = self._styling

        def write(path: Path, overwrite: bool, _: Progress) -> str:
            return " ".join(
                export_plot(path, overwrite, report.csv, pictures, report.title(), styling)
            )

        hint = "Its numbers as .csv. " + figure_hint("This picture as .pdf, .svg or .png.")
        kind = self._view.name if self._view else "flow" if self._choices.is_flow else "measured"
        await ask_path(self.shell, "Export", hint, f"{file_stem(self.rule)}-{kind}.csv", write)
