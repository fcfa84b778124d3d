"""The Completion screen."""

from dataclasses import replace
from functools import partial

import numpy as np

from ncca_tui.engine.base.errors import InputError, LimitError, NccaError
from ncca_tui.engine.completion.by_surplus import example_ring
from ncca_tui.engine.completion.completion import Completion, Method, complete, with_new_states
from ncca_tui.engine.running.history import History
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, beside, facts
from ncca_tui.render.view import View
from ncca_tui.render.wording.constructions.completion import (
    describe_completion,
    explain_stage,
    stage_lines,
)
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.widgets.demonstrating import Demonstrating


class CompletionPane(Demonstrating):
    TITLE = "Completion"
    PURPOSE = "Fills gaps in a rule's numbers: 0, 1, 3 gains a 2, and the total still holds."
    EXAMPLE = "convoys"
    HELP = """A conserving rule may skip some numbers: its cells hold 0, 1 or 3 particles, say, but
    never 2. This screen adds the missing states, so that the rule still conserves and runs as
    before on the old ones. (Theorem 3)

    The original runs on the left. The completed rule runs on the right, from the same start with
    some cells of its right half in new states. {take} makes it the current rule.

    The flux method keeps the neighbourhood. The surplus method is the paper's own procedure,
    repaired; {walk} walks through its five steps on a small ring. In more dimensions, an integer
    program fills the gaps."""
    MAIN_KEYS = ("take", "play", "walk", "method", "reseed")
    BINDINGS = [
        key("w", "walk", "Walk through the paper's five steps, or stop", "paper's steps"),
        key("m", "method", "Switch between the flux and surplus methods", "method"),
        key("r", "reseed", "Try another random start"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._method: Method = "flux"
        self._seed: int | None = None
        self._stage: int | None = None
        self._has_no_gaps = False

    def reset(self) -> None:
        super().reset()
        self._seed = self._stage = None

    def escape(self) -> bool:
        walking = self._stage is not None
        self._stage = None
        return walking or super().escape()

    def construction(self, width: int, height: int) -> list[Line]:
        method: Method = self._method if self._stage is None else "surplus"
        method = method if self.rule.dimension == 1 else "flux"
        job = self.job(method, partial(complete, self.rule, method))
        result = job.result
        self._has_no_gaps = result is not None and not result.gaps
        if result is None:
            return self.unfinished(job, width, height)
        if not result.gaps:
            self._stage = None
            return self._no_gaps(result, width, height)
        if self._stage is not None:
            return self._walk(result, self._stage, width, height)
        self.on_enter_do("use it", lambda: self.adopt(result.rule, "diagram"))
        page = self.page(width - 2)
        describe_completion(page, result)
        head = self.scrolled(page.lines[: max(1, height // 3)], height)
        return head + self._side_by_side(result, width, height - len(head))

    def explain(self, page: Page, error: NccaError) -> None:
        super().explain(page, error)
        if isinstance(error, LimitError) and self._method == "flux" and self.rule.dimension == 1:
            self.offer(page, "method", "try the surplus method", aligned=True)

    def _no_gaps(self, result: Completion, width: int, height: int) -> list[Line]:
        page = self.text_page(width)
        describe_completion(page, result)
        page.blank()
        if result.offset or self.rule.q == 1:
            self.offer(page, "take", "use the rule with its states counted from 0")
            self.on_enter_do("use it", lambda: self.adopt(result.rule, "diagram"))
        else:
            doubled = self.rule.with_values(2 * value for value in self.rule.states.weights())
            doubled = replace(doubled, name=f"{doubled.name}, doubled")
            self.offer(page, "take", "double the values, which opens a gap between each two states")
            self.on_enter_do("open gaps", lambda: self.adopt(doubled, keep_start=True))
        advice = "pick a rule that has gaps, such as convoys or charges"
        self.offer(page, "show('rules')", advice, aligned=True)
        return self.scrolled(page.lines, height)

    def _side_by_side(self, result: Completion, width: int, height: int) -> list[Line]:
        half = max(1, (width - 2) // 2)
        tall = max(1, height - 2)
        heights = [value + result.offset for value in self.rule.states.weights()]
        if not self.views:
            old = self.first_cells(half, tall, self._seed)
            new = with_new_states(result.original, old, self._seed or 0)
            runs = (History(result.rule.on_torus(), new), History(self.rule.on_torus(), old))
            self.begin([View(run, self.look) for run in runs], half, tall)
        completed, original = self.views
        right = self.picture(completed, half, tall)
        # The old states keep their colours on both sides.
        original.recolor(completed.cell_painter, np.array(heights))
        left = self.picture(original, half, tall)
        left = [self._title("Original", original, result.offset), *left]
        right = [self._title("Completed, other start", completed), *right]
        status = facts([self.clock_item(), completed.painter.legend(width - 14)], width)
        return [*beside(left, half, right), [Span(" "), *status]]

    def _title(self, name: str, view: View, offset: int = 0) -> Line:
        cells = view.history[self.time]
        total = view.history.rule.states.total(cells) + offset * cells.size
        name += f", values {offset:+}" if offset else ""
        return [Span(f" {name} ", "heading"), Span(f"total {total}", "muted")]

    def _walk(self, result: Completion, reached: int, width: int, height: int) -> list[Line]:
        body = result.procedure()
        length = max(3, min(16, (width - 30) // (len(str(2 * body.top)) + 2)))
        stages = list(body.stages(example_ring(body, length, self._seed or 0)))
        self._stage = min(reached, len(stages) - 1)
        page = self.page(width - 2)
        page.text("Theorem 3: one step of the completed rule, as the paper builds it", "heading")
        page.blank()
        rows = stage_lines(result, stages[: self._stage + 1], page)
        page.lines += rows[-max(2, height - 7) :]
        page.blank()
        page.text(explain_stage(result, stages[self._stage]))
        if self._stage < len(stages) - 1:
            self.on_enter_do("next step", lambda: self.action_step(1))
        else:
            self.on_enter_do("use this rule", lambda: self.adopt(result.rule, "diagram"))
        return self.scrolled(page.lines, height)

    def hints(self) -> list[Hint]:
        if self._stage is None:
            return super().hints()
        steps = self.hint("forward, back", "step(1)", "step(-1)")
        others = [self.hint("other ring", "reseed"), self.hint("leave", "escape")]
        return [*super().hints()[:1], steps, *others]

    def require(self, action: str) -> None:
        if action in ("walk", "method"):
            self.rule.require_1d("the paper's surplus method")
        if self._stage is not None:
            if action in ("speed", "rewind", "method"):
                raise InputError(
                    f"Not during the paper's steps, which {self.key_for('escape')} leaves"
                )
            return
        if action in ("walk", "method", "reseed") and self._has_no_gaps:
            raise InputError("This rule's numbers have no gaps to fill")
        if action in ("walk", "reseed"):
            self.require_run()
        super().require(action)

    def action_walk(self) -> None:
        self.leave()
        self.discard_run()
        self._stage = 0 if self._stage is None else None

    def action_step(self, steps: int) -> None:
        if self._stage is None:
            super().action_step(steps)
        else:
            self._stage = max(0, self._stage + steps)

    def action_play(self) -> None:
        if self._stage is None:
            super().action_play()
        else:
            self.action_step(1)

    def action_move(self, across: int, down: int) -> None:
        if self._stage is not None and across:
            self.action_step(across)
        else:
            super().action_move(across, down)

    def action_method(self) -> None:
        self._method = "surplus" if self._method == "flux" else "flux"
        self.try_again()

    def action_reseed(self) -> None:
        self._seed = (self._seed or self.document.start.seed) + 1
        self._stage = self._stage and 0
        self.discard_run()
