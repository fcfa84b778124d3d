"""The actions that vary the current rule and keep its start, or star it."""

import random
from collections.abc import Callable
from functools import partial

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import Progress
from ncca_tui.storage import library
from ncca_tui.ui.actions import documents
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import with_keys
from ncca_tui.ui.widgets.pane import Part
from ncca_tui.ui.widgets.player import Player
from ncca_tui.workspace.document import Document


class RuleChanger(Part[Player]):
    def require(self, action: str) -> None:
        if action in ("star", "compare"):
            return
        self.pane.require_run()
        work = "a small conserving change" if action == "mutate" else "a random conserving rule"
        self.rule.require_uniform_1d(work)
        if action == "mutate":
            self.pane.require_conserving(work)
        ((low, high),) = self.rule.neighborhood.bounds
        if action == "random_rule":
            # Past 64 cells the count is far over the limit anyway, and slow to work out.
            limits.CENSUS_ENTRIES.enforce(self.rule.q ** min(high - low + 1, 64))

    def action_star(self) -> None:
        documents.star(self.shell, self.rule)

    async def action_compare(self) -> None:
        old = self.pane.document

        def compared(text: str, _: Progress) -> tuple[Document, str]:
            new = Document.named(text)
            alike = (new.rule.q, new.rule.dimension) == (old.rule.q, old.rule.dimension)
            if alike and new.rule.schedule.tile == old.rule.schedule.tile:
                new.chosen_start = new.saved_start = old.start
            if new.rule == old.rule:
                return new, "They are the same rule."
            start = "the same start" if new.chosen_start else "its own start, as their cells differ"
            return new, f"This one runs from {start}."

        def show(outcome: tuple[Document, str]) -> None:
            self.shell.open(outcome[0])
            advice = "{go_back} and {go_forward} change between the two."
            self.shell.say(f"{outcome[1]} {with_keys(advice, self.pane.all_keys)}")

        names = [entry.id for entry in library.all_entries()]
        hint = "A file, a bundled name or a number."
        await ask(self.shell, "Compare with", hint, "", compared, show, names)

    async def action_mutate(self) -> None:
        from ncca_tui.engine.census.variation import mutated

        await self._vary(partial(mutated, self.rule, self.pane.views[0].history.start))

    async def action_random_rule(self) -> None:
        from ncca_tui.engine.census.variation import random_like

        await self._vary(partial(random_like, self.rule))

    async def _vary(self, make: Callable[[int, Progress], Rule]) -> None:
        origin = self.pane.document

        def take(rule: Rule) -> None:
            if self.pane.document is origin:
                self.pane.leave()
                self.shell.workspace.vary(rule)

        job = self.shell.jobs.launch(partial(make, random.getrandbits(32)))
        await self.shell.jobs.see_through(job, take, announce=True)
