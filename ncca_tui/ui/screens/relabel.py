"""The Relabel screen."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.adjusting import with_states, with_values, with_weights
from ncca_tui.engine.relabel.alternatives import weighted
from ncca_tui.engine.relabel.decision import Relabelling, relabel
from ncca_tui.engine.invariants.invariant import Invariant, counting, invariants
from ncca_tui.render.text import Line, Span, beside, fit, printable
from ncca_tui.render.wording.invariants import NOTATION, describe_dimension, formula
from ncca_tui.render.wording.relabel import describe_relabelling, describe_sources, law_text
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import key
from ncca_tui.ui.widgets.illustrated import ROOMY_WIDTH, Illustrated

_LAWS_SHOWN = 8
_MOST_LINES = 120


class RelabelPane(Illustrated):
    TITLE = "Relabel"
    HINTS_AT_STEPPING = False
    HELP = """Can distinct numbers on the states make the rule conserve? (Theorem 5)

    Every configuration gives a linear equation for those numbers. The solutions are the rule's
    conservation laws. If two states agree in all of them they are forced equal, and the answer
    is no. Otherwise {take} applies the smallest labelling.

    Weights may repeat, so every law can be used all the same. Choose one with the arrows, and
    {take} takes it up as the weights.

    In one dimension, {widen(1)} widens the range to quantities that read several cells at once.
    Choose one with the arrows, and {take} plots it beside the diagram."""
    BINDINGS = [
        key("[", "widen(-1)", "Go back to a shorter range", "range"),
        key("]", "widen(1)", "Look for invariants of a longer range", "range"),
        key("v", "type_values", "Type numbers for the states yourself", "own numbers"),
        key("w", "type_weights", "Type weights for the states yourself", "weights"),
        key("c", "restrict", "Keep only a closed subset of the states", "closed subset"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._choice_count = 0
        self._law: Invariant | None = None
        """What is plotted beside the run."""
        self._range = 1
        self._selected = 0

    def reset(self) -> None:
        super().reset()
        self._range = 1
        self._selected = 0

    def escape(self) -> bool:
        widened = self._range > 1
        self._range = 1
        return widened

    def content(self, width: int, height: int) -> list[Line]:
        text = self._invariants if self._range > 1 else self._decision
        self._law = None
        if width < ROOMY_WIDTH:
            return text(width, height)
        self.rule.require_whole()
        half = width // 2
        lines = text(half, height)
        run = self.run_with_totals(width - half - 3, height - 1, self._law)
        return beside(lines, half, [[], *run])

    def _invariants(self, width: int, height: int) -> list[Line]:
        job = self.job(self._range, partial(invariants, self.rule, self._range))
        page = self.text_page(width)
        keys = Span(f"  {self.key_for('widen(-1)')} {self.key_for('widen(1)')}", "key")
        page.lines.append([Span(f"Range {self._range}", "heading"), keys])
        basis = job.result
        if basis is None:
            self.describe_unfinished(page, job)
            return self.scrolled(page.lines, height)
        describe_dimension(page, basis, self._range)
        page.blank()
        if not basis:
            self.offer(page, "widen(1)", "try a longer range")
            return self.scrolled(page.lines, height)
        self._selected = max(0, min(self._selected, len(basis) - 1))
        self._law = basis[self._selected]
        self.on_enter_do("plot it", partial(self._plot, basis[self._selected]))
        page.lines += self._choices(basis, page.width, max(1, height - len(page.lines) - 2))
        page.blank()
        page.text(NOTATION, "muted")
        return self.scrolled(page.lines, height)

    def _choices(self, basis: list[Invariant], width: int, height: int) -> list[Line]:
        """List the invariants one to a line, and write the selected one out in full."""
        chosen = self.page(width)
        law = basis[self._selected]
        chosen.text(formula(law), "strong", Span(f"▸ range {law.range:<3}", "key"))
        others = max(0, height - len(chosen.lines))
        first = max(0, min(self._selected - others // 2, len(basis) - 1 - others))
        lines: list[Line] = []
        for other in basis[first : first + others + 1]:
            brief = [Span(f"  range {other.range:<3}", "muted"), Span(printable(formula(other)))]
            lines += chosen.lines[:height] if other is law else [fit(brief, width)]
        return lines

    def _plot(self, law: Invariant) -> None:
        self.document.plotted = law
        self.shell.show("diagram")

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action == "widen":
            return self.rule.dimension == 1 and self.rule.uniform
        return super().check_action(action, parameters)

    def action_widen(self, change: int) -> None:
        self.document.jobs.drop_unfinished()
        self._range = max(1, self._range + change)
        self._selected = 0
        self.first_line = 0

    def action_move(self, across: int, down: int) -> None:
        if self._range > 1 or 0 <= self._selected + down < self._choice_count:
            self._selected += down
        else:
            self.first_line += down

    def _decision(self, width: int, height: int) -> list[Line]:
        job = self.job("relabel", partial(_decide, self.rule))
        result = job.result
        if result is None:
            return self.unfinished(job, width, height)
        page = self.text_page(width)
        laws = result.found.basis if result.laws else ()
        # Where there are labels they come first, and the laws are below them.
        above = 1 if result.rule else 0
        self._choice_count = above + len(laws)
        self._selected = max(0, min(self._selected, self._choice_count - 1))
        chosen = self._selected - above if laws else -1
        law_lines = self._law_lines(laws, chosen, page.width) if laws else None
        describe_relabelling(page, result, law_lines)
        if laws:
            weights = result.rule.states.weights() if result.rule and chosen < 0 else laws[chosen]
            self._law = counting(self.rule.states, weights)
        if chosen >= 0 and laws[chosen] != self.rule.weights:
            law = laws[chosen]
            self.on_enter_do("use as weights", lambda: self._apply(weighted(self.rule, law)))
        elif chosen >= 0 or result.rule is self.rule:
            self.on_enter_do("see the evidence", lambda: self.shell.show("conservation"))
        elif result.rule:
            page.blank()
            instead = ", in place of their weights" if self.rule.states.own_weights else ""
            self.offer(page, "take", f"give the states these numbers{instead}")
            self.on_enter_do("apply these numbers", partial(self._apply, result.rule))
        elif self.rule.dimension == 1 and self.rule.uniform:
            self.on_enter_do("run it in a conserving host", lambda: self.shell.show("simulation"))
        else:
            self.on_enter_do("watch it", lambda: self.shell.show("diagram"))
        describe_sources(page, result, _MOST_LINES)
        return self.scrolled(page.lines, height)

    def _law_lines(self, laws: Sequence[tuple[int, ...]], chosen: int, width: int) -> list[Line]:
        page = self.page(width)
        first = max(0, min(chosen - _LAWS_SHOWN // 2, len(laws) - _LAWS_SHOWN))
        for index, law in enumerate(laws[first : first + _LAWS_SHOWN], start=first):
            lead = Span("▸ " if index == chosen else "  ", "key")
            page.text(law_text(self.rule.states, law), "strong" if index == chosen else "", lead)
        if len(laws) > _LAWS_SHOWN:
            page.text(f"{first + 1} to {first + _LAWS_SHOWN} of {len(laws):,}", "muted", Span("  "))
        return page.lines

    def _apply(self, rule: Rule) -> None:
        self.adopt(rule, self.shell.came_from or "conservation", keep_start=True)

    async def action_type_weights(self) -> None:
        rule = self.rule
        hint = "What each state adds to the total: a=1,b=1, or 0,1,1, or a formula such as s > 0."
        current = ",".join(map(str, rule.weights or ()))
        await ask(
            self.shell,
            "Weights",
            hint,
            current,
            lambda text, _: with_weights(rule, text),
            self._apply,
        )

    async def action_type_values(self) -> None:
        rule = self.rule
        pairs = zip(rule.states.labels, rule.states.values or range(rule.q), strict=True)
        title = "Numbers for the states"
        hint = "Each state needs a whole number of its own."
        current = ",".join(f"{label}={value}" for label, value in pairs)
        await ask(
            self.shell, title, hint, current, lambda text, _: with_values(rule, text), self._apply
        )

    async def action_restrict(self) -> None:
        hint = "Such as 0,1,3 or 0..15. The rule must never lead out of them."
        restricted = partial(with_states, self.rule)
        await ask(
            self.shell, "States to keep", hint, "", restricted, partial(self.adopt, show="relabel")
        )


def _decide(rule: Rule, progress: Progress) -> Relabelling:
    result = relabel(rule, progress)
    progress("Reducing the equations", None)
    # Worked out here and cached, so that drawing does not wait for SymPy.
    result.reduced_equations  # noqa: B018
    return result
