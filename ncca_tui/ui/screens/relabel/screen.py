"""The Relabel screen."""

from collections.abc import Sequence
from functools import partial

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.invariants.invariant import Invariant, counting
from ncca_tui.engine.loading.adjusting import with_states, with_values, with_weights
from ncca_tui.engine.relabel.alternatives import weighted
from ncca_tui.engine.relabel.decision import Relabelling, relabel
from ncca_tui.render.text import Line, Span, beside, shorten
from ncca_tui.render.wording.laws.relabel import describe_relabelling, describe_sources, law_text
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import key
from ncca_tui.ui.screens.relabel.wider_search import WiderSearch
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

    {widen(1)} widens the search to sums that read several cells at once, and {alternate} to those
    that alternate in place and time. {take} plots one beside the diagram. {name_it} takes any law
    up as a named quantity, which is checked from then on and saved with the rule."""
    MAIN_KEYS = ("take", "widen(1)", "name_it", "type_values", "type_weights")
    BINDINGS = [
        *WiderSearch.BINDINGS,
        key("N", "name_it", "Take the chosen law up as a named quantity", "name it"),
        key("v", "type_values", "Type numbers for the states yourself", "own numbers"),
        key("w", "type_weights", "Type weights for the states yourself", "weights"),
        key("K", "restrict", "Keep only a closed subset of the states", "closed subset"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._choice_count = 0
        self._law: Invariant | None = None
        """What is plotted beside the run."""
        self._selected = 0
        self._wider = WiderSearch(self)
        self.parts = [self._wider]

    def reset(self) -> None:
        super().reset()
        self._selected = 0

    def escape(self) -> bool:
        was_open = self._wider.is_open
        self._wider.reset()
        return was_open

    def content(self, width: int, height: int) -> list[Line]:
        self._law = None
        half = width if width < ROOMY_WIDTH else width // 2
        lines = (self._wider.draw if self._wider.is_open else self._decision)(half, height)
        self._law = self._wider.law if self._wider.is_open else self._law
        if width < ROOMY_WIDTH:
            return lines
        self.rule.require_whole()
        run = self.run_with_totals(width - half - 3, height - 1, self._law)
        return beside(lines, half, [[], *run])

    def require(self, action: str) -> None:
        super().require(action)
        if action == "name_it" and self._law is None:
            raise InputError("There is no law here to name")

    def action_move(self, across: int, down: int) -> None:
        if self._wider.is_open:
            self._wider.selected += down
        elif 0 <= self._selected + down < self._choice_count:
            self._selected += down
        else:
            self.first_line += down

    async def action_name_it(self) -> None:
        from ncca_tui.engine.loading.formats.yaml.naming import with_quantity

        rule = self.rule
        assert self._law is not None
        formula = self._law.formula
        hint = f"A name for the sum of {shorten(formula, 200)}"
        suggested = f"law {len(rule.quantities) + 1}"

        def named(text: str, _: Progress) -> Rule:
            return with_quantity(rule, text.strip(), formula)

        await ask(self.shell, "Name the quantity", hint, suggested, named, self._apply)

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
            self._law = counting(self.rule.states, weights, self.rule.dimension)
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
