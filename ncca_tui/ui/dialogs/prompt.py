"""Asking for one line of text, or for a yes."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from inspect import isawaitable
from itertools import takewhile
from typing import Any, Generic

from textual.app import ComposeResult
from textual.suggester import Suggester
from textual.widgets import Input

from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.page import Page
from ncca_tui.render.text import printable
from ncca_tui.ui.dialogs.dialog import Dialog, InOrder, Note
from ncca_tui.ui.keys import declared, hint_line, hints_of, key
from ncca_tui.ui.pasting import in_lines
from ncca_tui.workspace.jobs import Job, Result

_MOST_LISTED = 24


class _Field(Input, InOrder):
    """The line of text."""


class _Names(Suggester):
    """Completes one of the given names, or else a path."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._names = names

    async def get_suggestion(self, value: str) -> str | None:
        found = self.matches(value)
        return found[0] if len(found) == 1 else None

    def matches(self, value: str) -> list[str]:
        folder, begun = os.path.split(value)
        found = (
            []
            if folder
            else [name for name in self._names if name.lower().startswith(value.lower())]
        )
        with suppress(OSError, ValueError), os.scandir(os.path.expanduser(folder or ".")) as there:
            found += sorted(
                value + entry.name[len(begun) :] + "/" * entry.is_dir()
                for entry in there
                if entry.name.startswith(begun) and (begun or entry.name[0] != ".")
            )
        return list(dict.fromkeys(filter(str.isprintable, found)))


class Prompt(Dialog, Generic[Result]):
    """`work` turns the text into a result for `then`. On an error the text stays, to be mended."""

    BINDINGS = [
        key("enter", "submit", "Accept", "accept"),
        key("escape", "close", "Cancel", "cancel"),
        key("tab", "complete", "Complete a name, and list those that match", "complete"),
    ]

    def __init__(
        self,
        title: str,
        hint: str,
        text: str,
        work: Callable[[str, Progress], Result],
        then: Callable[[Result], Any],
        suggestions: Sequence[str] | None = None,
    ) -> None:
        super().__init__()
        self._title = title
        self._hint = hint
        self._work = work
        self._then = then
        self._names = None if suggestions is None else _Names(suggestions)
        self._listed: tuple[str, list[str]] | None = None
        """The text that tab left, and its matches."""
        suggester = self._names if suggestions else None
        self._input = _Field(printable(text), suggester=suggester, compact=True)
        self._input.cursor_blink = False
        self._job: Job[Result] | None = None

    def compose(self) -> ComposeResult:
        with self.frame(self._title):
            yield self._input
            yield Note(self._describe)

    def on_mount(self) -> None:
        self._input.select_all()
        self.set_focus(self._input)

    def _describe(self, page: Page) -> None:
        job = self._job
        if self._listed and self._listed[0] == self._input.value:
            self._list(page, self._listed[1])
        elif job and job.error:
            page.text(str(job.error), "no")
        elif job and job.running:
            page.text(f"{job.stage}…" + (f" {job.done:.0%}" if job.done else ""), "unsure")
        else:
            page.text(self._hint, "muted")
        bindings = [each for each in declared(Prompt) if self._names or each.action != "complete"]
        page.lines.append(hint_line(hints_of(bindings), page.width))

    def _list(self, page: Page, matches: list[str]) -> None:
        names = [match[len(os.path.dirname(match.rstrip("/"))) :].lstrip("/") for match in matches]
        more = len(names) - _MOST_LISTED
        text = ", ".join(names[:_MOST_LISTED]) + f" and {more} more" * (more > 0)
        page.text(text or "There is no name to complete this to.", "" if names else "unsure")

    async def action_complete(self) -> None:
        await self._input.caught_up()
        typed = self._input.value
        matches = self._names.matches(typed) if self._names else []
        letters = zip(*(match.lower() for match in matches), strict=False)
        shared = len(list(takewhile(lambda column: len(set(column)) == 1, letters)))
        if len(matches) == 1 or shared > len(typed):
            self._input.value = matches[0][:shared]
        self._input.cursor_position = len(self._input.value)
        self._listed = None if len(matches) == 1 else (self._input.value, matches)
        self.shell.repaint()

    async def action_submit(self) -> None:
        await self._input.caught_up()
        self._listed = None
        if not (self._job and self._job.running):
            self._job = Job(partial(self._work, in_lines(self._input.value))).start()
            await self.shell.jobs.see_through(self._job, self._accept)

    async def _accept(self, result: Result) -> None:
        await self.action_close()
        outcome = self._then(result)
        if isawaitable(outcome):
            await outcome

    def on_unmount(self) -> None:
        if self._job:
            self._job.stop()


class Confirm(Dialog):
    BINDINGS = [key("y", "agree", "Yes", "yes"), key("n", "close", "No", "no")]

    def __init__(self, title: str, question: str, then: Callable[[], None]) -> None:
        super().__init__()
        self._title = title
        self._question = question
        self._then = then

    def compose(self) -> ComposeResult:
        with self.frame(self._title):
            yield Note(self._describe)

    def _describe(self, page: Page) -> None:
        page.text(self._question)
        self.add_hints(page)

    async def action_agree(self) -> None:
        await self.action_close()
        self._then()
        self.shell.repaint()
