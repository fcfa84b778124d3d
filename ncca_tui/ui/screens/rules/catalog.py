"""What the Rules screen knows about each file, gathered in the background."""

from functools import cached_property
from typing import NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.text import Span
from ncca_tui.render.wording import terms
from ncca_tui.storage import library, rule_files
from ncca_tui.storage.library import Entry

# Browsing should not set off the longest checks; opening the rule does.
_SOLVER_SECONDS = 2
_LARGEST_CHECKED = 2**24
_MOST_INPUTS_CHECKED = 100
_VERDICTS = {
    True: Span("✓ conserves", "yes"),
    False: Span("✗ does not", "no"),
    None: Span("· unchecked", "muted"),
}


class Card(NamedTuple):
    verdict: Span
    words: str
    """What the filter searches, besides the file's name."""


class Catalog:
    def __init__(self) -> None:
        self.entries = library.all_entries()
        self.cards: dict[Entry, Card] = {}

    def rescan(self) -> bool:
        """List the folders again, and say whether anything changed."""
        before = self.entries
        self.entries = library.all_entries()
        return before != self.entries

    def matching(self, query: str) -> list[Entry]:
        """Return the entries that hold every word, with matches in the name first."""
        words = query.casefold().split()

        def holds(text: str) -> bool:
            return all(word in text.casefold() for word in words)

        found = [
            entry
            for entry in self.entries
            if holds(f"{entry.path.name} {self.cards[entry].words if entry in self.cards else ''}")
            and ("conserves" not in words or self._conserves(entry))
        ]
        found.sort(key=lambda entry: not holds(entry.id))
        return found + [
            entry for entry in (self._golly if words else ()) if holds(f"golly {entry.id}")
        ]

    @cached_property
    def _golly(self) -> list[Entry]:
        """Golly's rules are many, so they are listed only for a filter, and are not checked."""
        return library.golly_entries()

    def verdict_of(self, entry: Entry) -> Span:
        if entry in self.cards:
            return self.cards[entry].verdict
        return _VERDICTS[None] if entry.shelf == "golly" else Span("…", "muted")

    def _conserves(self, entry: Entry) -> bool:
        """Check the verdict, since the description may mention "conserves" either way."""
        return entry in self.cards and self.cards[entry].verdict == _VERDICTS[True]

    def fill(self, progress: Progress) -> bool:
        for entry in self.entries:
            progress("Reading the rules", None)
            if entry not in self.cards:
                self.cards[entry] = _card(entry, progress)
        return True


def _card(entry: Entry, progress: Progress) -> Card:
    try:
        rule = rule_files.load_file(entry.path)
        verdict = _verdict(rule, progress)
    except NccaError:
        return Card(Span("! broken", "no"), "broken")
    return Card(verdict, f"{rule.name} {rule.description} {terms.shape(rule)} {verdict.text}")


def _verdict(rule: Rule, progress: Progress) -> Span:
    from ncca_tui.engine.conservation.claim import Claim
    from ncca_tui.engine.conservation.examples.search import smallest_failure
    from ncca_tui.engine.conservation.quantities import check_quantities

    if rule.uniform and rule.body.has_open_entries:
        return Span("· open entries", "muted")
    if not (rule.states.weighed or rule.quantities):
        return Span("· no numbers", "muted")
    if rule.schedule.suits_solver or rule.quantities or not rule.schedule.every_draw_occurs:
        if rule.n > _MOST_INPUTS_CHECKED:
            return _VERDICTS[None]
        with budget.allowing(_SOLVER_SECONDS):
            return _VERDICTS[check_quantities(rule, progress).conserving]
    if rule.schedule.tabulable and rule.schedule.entries > _LARGEST_CHECKED:
        failure = smallest_failure(Claim.of(rule), progress)
        return _VERDICTS[None if failure is None else False]
    return _VERDICTS[check_quantities(rule, progress).conserving]
