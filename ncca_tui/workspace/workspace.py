"""The current document, those that it came from, and editor text that was not taken up."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.cells.start import Start
from ncca_tui.storage import library
from ncca_tui.workspace.document import Document, Origin
from ncca_tui.workspace.jobs import Jobs

_LONGEST_TRAIL = 200

Subject = Document | Path
"""What an editor is open on: a document, or a file that may be broken."""


class Workspace:
    def __init__(self, first: Document) -> None:
        self.trail = [first]
        self.drafts: dict[Subject, str] = {}
        self.on_change: Callable[[], None] = lambda: None
        self._undone: list[Document] = []

    @property
    def current(self) -> Document:
        return self.trail[-1]

    def _set_trail(self, trail: list[Document]) -> None:
        self.current.jobs.drop_unfinished()
        self.trail = trail[-_LONGEST_TRAIL:]
        # After an undo, no later document carries this one's work on.
        self.current.superseded = False
        self.on_change()

    def open(self, document: Document) -> None:
        self._set_trail([*self.trail, document])

    def back(self) -> bool:
        if len(self.trail) == 1:
            return False
        self._undone = [*self._undone[-_LONGEST_TRAIL:], self.current]
        self._set_trail(self.trail[:-1])
        return True

    def forward(self) -> bool:
        """Return to the document that was last gone back from."""
        if not self._undone:
            return False
        self.open(self._undone.pop())
        return True

    def vary(self, rule: Rule) -> None:
        """Take up a rule that chance made. Only the latest of a chain of them is kept safe."""
        old = self.current
        old.superseded |= old.origin is Origin.CHANCE
        self.open(Document(replace(rule, initial=old.start), Origin.CHANCE))

    def choose_start(self, start: Start, keep_old: bool = True) -> bool:
        """Set the start, and tell whether it left handmade cells one step back in the trail."""
        old = self.current
        stepped = keep_old and old.has_own_cells and old.start.cells is not start.cells
        if stepped:
            self.open(replace(old, jobs=Jobs()))
        self.current.chosen_start = start
        self.current.counterexample = None
        self.current.measured_run = None
        self.current.superseded = False
        self.on_change()
        return stepped

    def keep_draft(self, subject: Subject, text: str, original: str) -> bool:
        """Keep the text if it differs from the original, and say whether it does."""
        self.drafts.pop(subject, None)
        if text != original:
            self.drafts[subject] = text
        self.on_change()
        return text != original

    def edited(self, subject: Subject, rule: Rule, text: str, changed: bool) -> Document:
        """Make the document for an edit, which carries on whatever the old one held."""
        self.drafts.pop(subject, None)
        if isinstance(subject, Path):
            path: Path | None = subject
        else:
            path = subject.path
            changed |= subject.unsaved
            subject.superseded = True
            rule, text = _renumbered(rule, text, subject.rule)
        if changed:
            return Document(rule, Origin.TYPED, path, text)
        return Document(rule, Origin.STORED, path, text, library.stamp(path) if path else None)

    def changed_file(self) -> Path | None:
        """Give the current document's file, once after each time that it changes on disk."""
        document = self.current
        if not (document.path and document.stamp):
            return None
        stamp = library.stamp(document.path)
        if stamp in (document.stamp, None):
            return None
        document.stamp = stamp
        return document.path

    def reload(self, new: Document) -> None:
        """Put a fresh reading of its file in the place of the current document."""
        old = self.current
        if (new.rule.q, new.rule.dimension) == (old.rule.q, old.rule.dimension):
            new.chosen_start = old.chosen_start
            new.saved_start = None if old.has_own_cells else old.chosen_start
        if old in self.drafts:
            self.drafts[new] = self.drafts.pop(old)
        self._set_trail([*self.trail[:-1], new])


def _renumbered(rule: Rule, text: str, old: Rule) -> tuple[Rule, str]:
    """Rename an edited rule that would otherwise keep the number of the rule that it was."""
    if rule.name != old.name or not rule_text(old) or named_by_number(old).name != old.name:
        return rule, text
    name = named_by_number(rule).name if rule_text(rule) else f"{old.name}, edited"
    return replace(rule, name=name), text.replace(f"name: {old.name}\n", f"name: {name}\n", 1)
