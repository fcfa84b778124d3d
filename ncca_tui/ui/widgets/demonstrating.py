"""A screen that builds a rule from the current one, or from an example if it cannot."""

from functools import cached_property
from typing import Any, ClassVar

from ncca_tui.engine.base.errors import NccaError, NotApplicableError
from ncca_tui.render.text import Line, Span
from ncca_tui.storage import library
from ncca_tui.ui.widgets.illustrated import Illustrated
from ncca_tui.workspace.document import Document
from ncca_tui.workspace.jobs import Job

_LEAST_LINES = 16


class Demonstrating(Illustrated):
    PURPOSE: ClassVar[str]
    """What the screen is for, in one line of plain words."""
    EXAMPLE: ClassVar[str]
    """A rule of the library that the screen can take."""
    _refusal: tuple[Document, NccaError] | None = None

    @cached_property
    def _example(self) -> Document:
        return Document.from_file(library.bundled_folder() / f"{self.EXAMPLE}.yaml")

    @property
    def document(self) -> Document:
        current = super().document
        return self._example if self._refusal and self._refusal[0] is current else current

    def subject(self) -> Document:
        return super().document

    def construction(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def try_again(self) -> None:
        """Go back to the current rule, which another method may take."""
        self._refusal = None
        self.discard_run()

    def unfinished(self, job: Job[Any], width: int, height: int) -> list[Line]:
        if isinstance(job.error, NotApplicableError) and self.document is self.subject():
            self._refusal = (self.document, job.error)
        return super().unfinished(job, width, height)

    def content(self, width: int, height: int) -> list[Line]:
        page = self.page(width - 2)
        if height >= _LEAST_LINES:
            page.text(self.PURPOSE, "muted")
        if self.document is self.subject():
            lines = self.construction(width, height - len(page.lines))
            if self.document is self.subject():
                return _indented(page.lines) + lines
            self._drawn_for = self.document
            self.reset()
        assert self._refusal
        self.explain(page, self._refusal[1])
        way_on = self._enter_does
        self._is_refused = height < _LEAST_LINES
        if self._is_refused:
            return self.scrolled(page.lines, height)
        page.lines = [line for line in page.lines if line]
        page.heading(f"An example that it can take: {self.rule.name}")
        lines = self.construction(width, max(1, height - len(page.lines)))
        self._enter_does = way_on
        return _indented(page.lines) + lines


def _indented(lines: list[Line]) -> list[Line]:
    return [[Span(" "), *line] for line in lines]
