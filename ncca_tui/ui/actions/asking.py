"""Questions to the user. Dialogs are imported on first use, so that the app starts sooner."""

import os
import re
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.text import Span
from ncca_tui.storage import files
from ncca_tui.ui.shell import Shell
from ncca_tui.workspace.jobs import Result

Write = Callable[[Path, bool, Progress], str | None]
"""Writes a file, replacing an existing one only if told to. It may return a warning."""
Question = Callable[[Path], str | None]
"""Words the question before a file is replaced, if the usual one will not do."""


def file_stem(rule: Rule) -> str:
    return re.sub(r"\W+", "-", rule.name.lower().replace("'", ""))[:60].strip("-") or "rule"


def figure_hint(offer: str) -> str:
    """Offer a figure, or say before any name is typed what must be installed for one."""
    from ncca_tui.engine.base.extras import require_library

    try:
        require_library("matplotlib", "figures", "A figure with axes")
    except InputError as error:
        return str(error)
    return offer


async def ask(
    shell: Shell,
    title: str,
    hint: str,
    text: str,
    work: Callable[[str, Progress], Result],
    then: Callable[[Result], Any],
    suggestions: Sequence[str] | None = None,
) -> None:
    from ncca_tui.ui.dialogs.prompt import Prompt

    await shell.show_dialog(Prompt(title, hint, text, work, then, suggestions))


async def confirm(shell: Shell, title: str, question: str, then: Callable[[], None]) -> None:
    from ncca_tui.ui.dialogs.prompt import Confirm

    await shell.show_dialog(Confirm(title, question, then))


async def ask_path(
    shell: Shell,
    title: str,
    hint: str,
    suggested: str,
    write: Write,
    question: Question = lambda _: None,
) -> None:
    """Ask where to write, and ask again before replacing a file."""

    def attempt(text: str, progress: Progress) -> Span | Path:
        path = files.expand(text.strip())
        if not path.name or os.path.isdir(path) or "\n" in text.strip():
            raise InputError("type the name of a file")
        path = path if path.suffix else Path(f"{path}{Path(suggested).suffix}")
        return _written(write, path, False, progress)

    follow_up = partial(_report_or_ask, shell, title, write, question)
    await ask(shell, title, hint, suggested, attempt, follow_up, suggestions=())


async def write_or_ask(
    shell: Shell,
    title: str,
    path: Path,
    write: Write,
    may_replace: Callable[[], bool],
    question: Question,
) -> None:
    """Write to a known path, and ask first unless its file may be replaced."""
    job = shell.jobs.launch(lambda progress: _written(write, path, may_replace(), progress))
    await shell.jobs.see_through(job, partial(_report_or_ask, shell, title, write, question), True)


def _written(write: Write, path: Path, overwrite: bool, progress: Progress) -> Span | Path:
    """Write and give the message for it, or give the path if a file is in the way."""
    try:
        warning = write(path, overwrite, progress)
    except files.ExistsError:
        return path
    return Span(f"Saved {path}. {warning}.", "unsure") if warning else Span(f"Saved {path}", "yes")


async def _report_or_ask(
    shell: Shell, title: str, write: Write, question: Question, outcome: Span | Path
) -> None:
    if isinstance(outcome, Span):
        shell.workspace.on_change()
        shell.say(outcome.text, outcome.role)
        return

    def replace_it() -> None:
        job = shell.jobs.launch(partial(_written, write, outcome, True))
        shell.jobs.follow(job, partial(_report_or_ask, shell, title, write, question), True)

    await confirm(shell, title, question(outcome) or f"{outcome} exists. Replace it?", replace_it)
