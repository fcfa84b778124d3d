"""What a screen, a dialog or an action may ask of the app."""

from contextlib import AbstractContextManager
from typing import Protocol

from textual.screen import Screen

from ncca_tui.render.look import Look
from ncca_tui.render.text import Role
from ncca_tui.ui.job_runner import JobRunner
from ncca_tui.ui.terminal.link import Link
from ncca_tui.workspace.document import Document
from ncca_tui.workspace.workspace import Workspace


class Shell(Protocol):
    workspace: Workspace
    jobs: JobRunner
    link: Link
    look: Look
    as_glyphs: bool
    came_from: str | None
    """The screen that sent the user to this one for something that it lacked."""

    @property
    def sweeps(self) -> bool: ...

    def repaint(self) -> None: ...

    def say(self, text: str, role: Role = "") -> None: ...

    def show(self, name: str, came_from: str | None = None) -> None: ...

    def open(self, document: Document) -> None:
        """Make a rule the current one. From the list of rules, this goes on to show it."""

    async def show_dialog(self, dialog: Screen[None]) -> None: ...

    def terminal_handed_over(self) -> AbstractContextManager[None]: ...
