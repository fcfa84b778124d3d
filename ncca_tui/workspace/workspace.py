"""The current document, those that it came from, and editor text that was not taken up."""

import os
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.storage import library
from ncca_tui.workspace.document import Document, FileState, Origin
from ncca_tui.workspace.jobs import Jobs

_LONGEST_TRAIL = 200

Subject = Document | Path
"""What an editor is open on: a document, or a file that may be broken."""


class Workspace:
    def __init__(self, first: Document) -> None:
        self.trail = [first]
        self.drafts: dict[Subject, str] = {}
        self._drafted_from: dict[Subject, str] = {}
        """The text from which each draft began, unless it is from an earlier run."""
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

    def leave_measured_point(self) -> None:
        """Go back to the rule that was measured, if one of its points is the current rule."""
        while self.current.is_measured_point and self.back():
            pass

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
        if self.drafts.pop(subject, None) is None:
            self._drafted_from[subject] = original
        if text != original:
            self.drafts[subject] = text
        self.on_change()
        return text != original

    def edited(self, subject: Subject, rule: Rule, text: str, original: str) -> Document:
        """Make the document for an edit, which carries on whatever the old one held."""
        was_drafted = self.drafts.pop(subject, None) is not None
        began_from = self._drafted_from.pop(subject, None)
        changed = text != original
        if isinstance(subject, Path):
            path: Path | None = subject
            on_disk = began_from if was_drafted else original
        else:
            path = subject.path
            on_disk = subject.text_on_disk
            changed |= subject.unsaved
            subject.superseded = True
            rule, text = _renumbered(rule, text, subject.rule)
        return Document(rule, Origin.TYPED if changed else Origin.STORED, path, text, on_disk)

    def is_edited(self, document: Document) -> bool:
        """Tell whether reading its file again would undo something."""
        return document.origin is not Origin.STORED or self.draft_subject(document) is not None

    def draft_subject(self, document: Document) -> Subject | None:
        """Find what a draft is kept under: the document, or its file while that was broken."""
        return next((each for each in (document, document.own_file) if each in self.drafts), None)

    def save(
        self, document: Document, path: Path, overwrite: bool, progress: Progress
    ) -> str | None:
        """Save it. What that file held before stays in the trail, as an unsaved version."""
        warning = document.save(path, overwrite, progress)
        for other in (*self.trail, *self._undone) if document.path == path else ():
            if other is not document and _is_from(other, path):
                other.text_on_disk = document.text_on_disk
                other.file_state = FileState.AS_READ
                if other.origin is Origin.STORED and other.text != document.text:
                    other.origin = Origin.CONSTRUCTED
        return warning

    def latest_from(self, path: Path, preferred: Document) -> Document | None:
        """Find the document that was last read from a file."""
        documents = (preferred, *reversed(self.trail))
        return next((each for each in documents if _is_from(each, path)), None)

    def changed_file(self) -> Path | None:
        """Give the current document's file, once after each time that it changes on disk."""
        document = self.current
        if document.path is None or document.text_on_disk is None:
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
        self._set_trail([*self.trail[:-1], new])


def _is_from(document: Document, path: Path) -> bool:
    return document.path is not None and os.path.realpath(document.path) == os.path.realpath(path)


def _renumbered(rule: Rule, text: str, old: Rule) -> tuple[Rule, str]:
    """Rename an edited rule that would otherwise keep the number of the rule that it was."""
    if rule.name != old.name or not rule_text(old) or named_by_number(old).name != old.name:
        return rule, text
    name = named_by_number(rule).name if rule_text(rule) else f"{old.name}, edited"
    return replace(rule, name=name), text.replace(f"name: {old.name}\n", f"name: {name}\n", 1)
