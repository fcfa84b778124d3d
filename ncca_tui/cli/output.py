"""Where a command's results, warnings and progress go."""

import json
import os
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from ncca_tui.cli.streams import silence
from ncca_tui.engine.base.errors import LimitError, NccaError, NotApplicableError
from ncca_tui.engine.base.results import Result
from ncca_tui.render.ansi import line_text
from ncca_tui.render.look import detect_look
from ncca_tui.render.page import Page
from ncca_tui.render.results import describe
from ncca_tui.render.text import Line, printable

if TYPE_CHECKING:
    from rich.progress import Progress

YES, NO, BAD_INPUT, UNDECIDED, FAULT = range(5)
STATUS_OF_ANSWER = {True: YES, False: NO, None: UNDECIDED}
_QUIET_SECONDS = 0.5
_LOG_EVERY_SECONDS = 10


def status_of_error(error: NccaError) -> int:
    return UNDECIDED if isinstance(error, LimitError) else BAD_INPUT


def complain(message: str) -> None:
    try:
        print(f"ncca: {printable(message)}", file=sys.stderr, flush=True)
    except OSError:
        # A message that cannot be delivered must not change the answer.
        silence(sys.stderr)


class Output:
    def __init__(self, as_json: bool, ascii_only: bool) -> None:
        self.as_json = as_json
        self.look = detect_look(sys.stdout, ascii_only)
        self.is_terminal = sys.stdout.isatty()
        self.width = (self.is_terminal and os.get_terminal_size(sys.stdout.fileno()).columns) or 80
        self._shows_bar = sys.stderr.isatty()
        self._patience = _QUIET_SECONDS if self._shows_bar else _LOG_EVERY_SECONDS
        self._bar: Progress | None = None
        self._next_report = time.monotonic() + self._patience
        self.failure_to_save: int | None = None
        """The exit status, if a file could not be written."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self._clear_progress()
        if isinstance(error, NotApplicableError) and error.lacks == "numbers":
            error.cause += (
                "; give them some with --values a=0,b=1 or --weights, "
                "or let 'ncca relabel' find them"
            )

    def result(self, result: Result, answer: bool | None = True) -> int:
        """Print a result as JSON or in words, and return the exit status for this answer."""
        if self.as_json:
            self.json(result.as_json())
        else:
            self.words(result)
        return STATUS_OF_ANSWER[answer]

    def words(self, result: Result) -> None:
        """Print a result, giving what is known so far before each further analysis."""
        page = self.page()
        shown = 0

        def progress(stage: str, done: float | None) -> None:
            nonlocal shown
            if page.lines[shown:]:
                self.show(page.lines[shown:])
                sys.stdout.flush()
                shown = len(page.lines)
            self.progress(stage, done)

        describe(page, result, progress)
        self.show(page.lines[shown:])

    @contextmanager
    def saving(self, path: Path) -> Iterator[None]:
        """Report on the writing of a file. If that fails, the result is still printed."""
        try:
            yield
        except NccaError as error:
            self.note(str(error))
            self.failure_to_save = status_of_error(error)
        else:
            self.note(f"saved {path}")

    def page(self) -> Page:
        return Page(self.width, self.look)

    def show(self, lines: Iterable[Line]) -> None:
        for line in lines:
            self.write(line_text(line, self.look) + "\n")

    def json(self, result: Mapping[str, Any]) -> None:
        self.write(json.dumps(result) + "\n")

    def write(self, text: str) -> None:
        self._clear_progress()
        sys.stdout.write(text)

    def note(self, message: str) -> None:
        self._clear_progress()
        complain(message)

    def warn(self, message: str) -> None:
        self.note(f"warning: {message}")

    def progress(self, stage: str, done: float | None) -> None:
        """Show a bar on a terminal once the work has taken a while, or log a line now and then."""
        now = time.monotonic()
        if now < self._next_report:
            return
        if not self._shows_bar:
            self._next_report = now + _LOG_EVERY_SECONDS
            complain(stage if done is None else f"{stage}: {done:.0%}")
            return
        if self._bar is None:
            self._bar = _start_bar()
        self._next_report = now + 0.1
        task = self._bar.task_ids[0]
        with suppress(OSError):
            self._bar.update(task, description=stage, completed=done or 0, refresh=True)

    def _clear_progress(self) -> None:
        if self._bar is not None:
            # After a hang-up there is no terminal left to clear.
            with suppress(OSError):
                self._bar.stop()
            self._bar = None
        self._next_report = time.monotonic() + self._patience


class JsonList:
    """A JSON object whose first value is a long list, which is printed as its items come."""

    def __init__(self, output: Output, key: str) -> None:
        self._output = output
        self._opening = f'{{"{key}": ['

    def extend(self, items: list[Any]) -> None:
        if items:
            self._output.write((self._opening or ", ") + json.dumps(items)[1:-1])
            self._opening = ""

    def close(self, **others: object) -> None:
        rest = "".join(f', "{key}": {json.dumps(value)}' for key, value in others.items())
        self._output.write(f"{self._opening}]{rest}}}\n")


def _start_bar() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (TextColumn("{task.description}", markup=False), BarColumn(), TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    bar.add_task("", total=1)
    bar.start()
    return bar
