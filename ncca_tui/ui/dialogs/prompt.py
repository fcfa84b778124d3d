"""Asking for one line of text, or for a yes."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from inspect import isawaitable
from typing import Any, Generic

from textual.app import ComposeResult
from textual.binding import Binding
from textual.suggester import Suggester
from textual.widgets import Input

from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.page import Page
from ncca_tui.render.text import printable
from ncca_tui.ui.dialogs.dialog import Dialog, InOrder, Note
from ncca_tui.ui.keys import declared, hint_line, hints_of, key
from ncca_tui.ui.pasting import in_lines
from ncca_tui.workspace.jobs import Job, Result


class _Field(Input, InOrder):
    BINDINGS = [Binding("tab", "cursor_right", "Take the suggestion", tooltip="complete")]


class _Names(Suggester):
    """Completes one of the given names, or else a path."""

    def __init__(self, names: Sequence[str]) -> None:
        super().__init__(use_cache=False, case_sensitive=True)
        self._names = names

    async def get_suggestion(self, value: str) -> str | None:
        folder, begun = os.path.split(value)
        found = [] if folder else [name for name in self._names if name.startswith(value)]
        with suppress(OSError, ValueError), os.scandir(os.path.expanduser(folder or ".")) as there:
            found += sorted(
                value + entry.name[len(begun) :] + "/" * entry.is_dir()
                for entry in there
                if entry.name.startswith(begun) and (begun or entry.name[0] != ".")
            )
        return next(filter(str.isprintable, found), None)


class Prompt(Dialog, Generic[Result]):
    """`work` turns the text into a result for `then`. On an error the text stays, to be mended."""

    BINDINGS = [
        key("enter", "submit", "Accept", "accept"),
        key("escape", "close", "Cancel", "cancel"),
    ]

    def __init__(
        self,
        title: str,
        hint: str,
        text: str,
        work: Callable[[str, Progress], Result],
        then: Callable[[Result], Any],
        suggestions: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self._title = title
        self._hint = hint
        self._work = work
        self._then = then
        suggester = _Names(suggestions) if suggestions else None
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
        if job and job.error:
            page.text(str(job.error), "no")
        elif job and job.running:
            page.text(f"{job.stage}…" + (f" {job.done:.0%}" if job.done else ""), "unsure")
        else:
            page.text(self._hint, "muted")
        bindings = declared(Prompt) + (declared(_Field) if self._input.suggester else [])
        page.lines.append(hint_line(hints_of(bindings), page.width))

    async def action_submit(self) -> None:
        await self._input.caught_up()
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
