"""What the editor finds out about its text: the rule, a small run, the verdict and its scene."""

import math
from typing import TYPE_CHECKING

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.running.history import History
from ncca_tui.render.coloring import lanes_of
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.painter import Painter
from ncca_tui.render.text import Line, Span
from ncca_tui.render.view import View
from ncca_tui.render.wording import terms
from ncca_tui.workspace.jobs import Job

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.verdict import Verdict


class Trial:
    """Its job sets the attributes one by one, so that each shows as soon as it is known."""

    def __init__(self, text: str, name: str, room: tuple[int, int], look: Look) -> None:
        self._text = text
        self._name = name
        self._look = look
        self.room = room
        """The columns and lines of the run, with its caption."""
        self.rule: Rule | None = None
        self.picture: list[Line] | None = None
        self._verdict: Verdict | None = None
        self._evidence: dict[int, list[Line]] = {}
        self._has_evidence = False
        self.job = Job(self._work)

    def _work(self, progress: Progress) -> None:
        from ncca_tui.engine.conservation.quantities import check_quantities

        with budget.allowing(limits.EDITOR_SECONDS.most):
            self.rule = rule = read_yaml(self._text, None, self._name)
            try:
                self.picture = _small_run(rule, self.room, self._look, progress)
            except NccaError as error:
                page = Page(self.room[0], self._look)
                page.text(f"No run: {error}", "muted")
                self.picture = page.lines
            self._verdict = verdict = check_quantities(rule, progress)
            progress("Looking for a scene", None)
            if verdict.witness:
                # It is cached, so drawing will not wait for it.
                _ = verdict.witness.scene
                self._has_evidence = True

    @property
    def fault(self) -> NccaError | None:
        """Give what is wrong with the text, which the check may find after it has loaded."""
        error = self.job.error
        return error if error and (self.rule is None or isinstance(error, InputError)) else None

    def describe(self, page: Page) -> None:
        if self.fault:
            page.answer(False, str(self.fault), "")
        elif self._verdict is not None:
            _describe_verdict(page, self._verdict)
        elif self.job.error:
            page.answer(None, "It loads, but has no verdict.", str(self.job.error))
        else:
            page.text("Checking whether it conserves…" if self.rule else "Checking…", "muted")
        for warning in self.rule.warnings[:2] if self.rule else ():
            page.text(warning, "unsure", Span("! ", "unsure"))
        if self._has_evidence:
            page.lines += self._evidence_lines(page.width)
        elif self.rule and not self.fault:
            page.text(terms.shape(self.rule), "muted", Span("  "))

    def _evidence_lines(self, width: int) -> list[Line]:
        from ncca_tui.render.wording.conservation import describe_witness
        from ncca_tui.render.wording.scene import describe_scene

        witness = None if self._verdict is None else self._verdict.witness
        if witness and width not in self._evidence:
            page = Page(width, self._look)
            if witness.scene is None:
                describe_witness(page, witness)
            else:
                describe_scene(page, witness.scene, brief=True)
            self._evidence[width] = list(filter(None, page.lines))
        return self._evidence.get(width, [])


def _describe_verdict(page: Page, verdict: "Verdict") -> None:
    from ncca_tui.engine.conservation.evidence import Undecided
    from ncca_tui.engine.conservation.quantities import Verdicts
    from ncca_tui.render.wording.conservation import grounds, scope_of_yes
    from ncca_tui.render.wording.laws.quantities import by_name

    answer = verdict.conserving
    headline = {True: "Conserves", False: "Does not conserve", None: "Undecided"}[answer]
    if isinstance(verdict, Verdicts):
        names = terms.listing(name for name, each in by_name(verdict) if each.conserving is answer)
        headline += f"{' for' * (answer is None)} {names}"
    if answer is None:
        seconds = limits.EDITOR_SECONDS.most
        advice = f"The solver has {seconds} s here, and longer once you use the rule."
        is_too_large = isinstance(verdict.evidence, Undecided) and verdict.evidence.is_too_large
        why = advice if is_too_large else grounds(verdict)
        page.answer(None, f"{headline}. This is not a yes.", why)
    else:
        page.answer(
            answer, f"{headline}{scope_of_yes(verdict)}.", grounds(verdict) if answer else ""
        )


def _small_run(rule: Rule, room: tuple[int, int], look: Look, progress: Progress) -> list[Line]:
    """Draw a diagram, or a grid after a step for each row, with the total under it."""
    width, height = room[0], room[1] - 1
    if width < 1 or height < 1:
        return []
    rule.require_whole()
    rows = height * Painter.for_rule(rule, look).rows_per_line
    sizes = {1: (width,), 2: (lanes_of(rule) or rows, width)}
    wanted = sizes.get(rule.dimension, (*[4] * (rule.dimension - 1), width))
    tile = tuple(math.lcm(side, 2) for side in rule.schedule.stagger_with_marks[1:])
    shape = tuple(max(side, size - size % side) for size, side in zip(wanted, tile, strict=True))
    start = rule.initial.adjusted(shape[-1], min(shape[:-1], default=None))
    history = History(rule, start.build_on(rule.states, shape, tile), seed=start.seed)
    view = View(history, look)
    steps = view.rows_in(height) - 1
    while history.last < steps:
        progress("Running", None)
        history.extend()
    caption = [Span(f"t=0..{steps}" if rule.dimension == 1 else f"t={steps}", "muted")]
    if rule.states.weighed:
        first, last = (rule.states.total(cells) for cells in (history.start, history[steps]))
        is_lost = first != last and not (rule.boundary or rule.quantities)
        caption.append(Span(f" total {first}→{last}", "no" if is_lost else "muted"))
    return [*view.lines(steps, width, height), caption]
