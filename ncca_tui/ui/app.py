"""The app: screens around one workspace."""

import asyncio
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

from textual import events
from textual.app import App, ComposeResult, SuspendNotSupported
from textual.command import Provider
from textual.filter import LineFilter
from textual.screen import Screen

from ncca_tui.engine.base.errors import NccaError
from ncca_tui.render.look import Look
from ncca_tui.render.text import Role
from ncca_tui.storage import library
from ncca_tui.ui.actions import documents, editing, recovery, saving
from ncca_tui.ui.app_keys import APP_KEYS, TITLES
from ncca_tui.ui.job_runner import JobRunner
from ncca_tui.ui.keys import with_keys
from ncca_tui.ui.pasting import on_one_line
from ncca_tui.ui.screens import new_pane
from ncca_tui.ui.terminal.link import Link
from ncca_tui.ui.terminal.signals import signals_for_others, stop_until_resumed
from ncca_tui.ui.theme import AsciiOnly, Colorless, registered_theme
from ncca_tui.ui.widgets.bars import Header, KeyBar, Notice, Tabs
from ncca_tui.ui.widgets.canvas import Canvas
from ncca_tui.ui.widgets.pane import Pane
from ncca_tui.workspace.autosave import Autosave
from ncca_tui.workspace.document import Document
from ncca_tui.workspace.workspace import Workspace

_POLL_SECONDS = 1
_FIRST_RESULTS_SECONDS = 0.05
_AUTOSAVE_SECONDS = 0.4


def _palette_commands() -> type[Provider]:
    from ncca_tui.ui.command_palette import Commands

    return Commands


class Explorer(App[None], inherit_bindings=False):
    """It is the `Shell` of every screen."""

    TITLE = "ncca"
    CSS_PATH = "styles.tcss"
    COMMANDS = {_palette_commands}
    BINDINGS = [*APP_KEYS]

    def __init__(
        self,
        document: Document | Path | None = None,
        look: Look = Look(),  # noqa: B008
        draw: str | None = None,
        **options: Any,
    ) -> None:
        """A path in place of a document is that of a broken file, which opens in the editor."""
        self._to_mend = document if isinstance(document, Path) else None
        document = None if isinstance(document, Path) else document
        self.link = Link()
        self.look = look
        self.as_glyphs = False
        self._draw = draw
        self._own_filters = [AsciiOnly()] * look.ascii + [Colorless()] * (not look.colors)
        super().__init__(**options)
        # Neither is used, and their widgets would delay the first frame.
        self._disable_tooltips = self._disable_notifications = True
        # Rule 184 stands in for its file in the library, which is read after the first frame.
        self._has_stand_in = document is None
        self.workspace = Workspace(document or Document.named("184"))
        self.workspace.on_change = self._autosave_soon
        self.autosave = Autosave(self.workspace)
        self._autosave_due = self._autosave_failed = False
        self.jobs = JobRunner(self, self.repaint, self.say)
        self.hung_up = False
        self.farewell = ""
        """What to tell the user in the shell, once the app has closed."""
        self.pane = new_pane("diagram" if document else "rules")
        self.panes = {str(self.pane.id): self.pane}
        self._mounting = asyncio.Lock()
        self.came_from: str | None = None
        self._notice = Notice()
        # Setting the theme in the usual way would parse the stylesheet twice.
        self.set_reactive(App.theme, registered_theme(self, self.look))
        self.update_classes({"-dark-mode": look.dark, "-light-mode": not look.dark}, update=False)
        self.stylesheet.set_variables(self.get_css_variables())

    def compose(self) -> ComposeResult:
        yield Header()
        yield Tabs(lambda: self.pane.TITLE)
        yield self.pane
        yield KeyBar(lambda: self.pane, lambda: bool(self.autosave.on_offer))
        yield self._notice

    def on_mount(self) -> None:
        self.show(str(self.pane.id))
        documents.announce_warnings(self)
        self.autosave.look_for_earlier_work()
        if self.autosave.on_offer:
            self.say(recovery.offer_text(self.autosave), "unsure", in_key_bar=True)
        self.set_interval(_POLL_SECONDS, self.poll)
        if self._to_mend:
            self.call_later(self._mend, self._to_mend)
        self.repaint()

    async def _mend(self, path: Path) -> None:
        self._finish_starting()
        await self._guarded(partial(editing.edit, self, path))

    def _finish_starting(self) -> None:
        """Start the work that loads more code, after the first frame or the first key."""
        if self.jobs.held:
            if self._has_stand_in:
                self.workspace.reload(Document.from_file(library.first_file()))
            self.jobs.held = False
            self.repaint()
            self.set_timer(_FIRST_RESULTS_SECONDS, self._mount_other_panes)

    async def _mount_other_panes(self) -> None:
        """Mount the hidden screens, which were put off so that the app shows sooner."""
        async with self._mounting:
            names = [name for name in map(str.lower, TITLES) if name not in self.panes]
            others = {name: new_pane(name) for name in names}
            self.panes |= others
            if others:
                await self.screen_stack[0].mount_all(others.values(), after=self.pane)

    def on_unmount(self) -> None:
        self.farewell = self.autosave.close(on_purpose=not (self.hung_up or self.return_code))

    def _autosave_soon(self) -> None:
        """Schedule one autosave, so that typing does not write a file for every key."""
        if not self._autosave_due:
            self._autosave_due = True
            self.set_timer(_AUTOSAVE_SECONDS, self._autosave_now)

    def _autosave_now(self) -> None:
        self._autosave_due = False
        try:
            self.autosave.store()
        except NccaError as error:
            if not self._autosave_failed:
                self.say(f"Unsaved work is held in memory only. {error}", "unsure")
            self._autosave_failed = True

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._own_filters]

    def post_display_hook(self) -> None:
        if self.jobs.held and self.pane.lines:
            self.call_later(self._finish_starting)

    def on_resize(self, event: events.Resize) -> None:
        self.link.on_resize(*event.size)

    @property
    def sweeps(self) -> bool:
        return self._draw == "sweep" if self._draw else self.link.slow

    def repaint(self) -> None:
        while self.is_running and self.screen_stack:
            # The pane goes first, since drawing it decides what the key bar offers.
            self.pane.redraw()
            for screen in self.screen_stack:
                for canvas in screen.walk_children(Canvas):
                    if canvas is not self.pane:
                        canvas.redraw()
            if not self.jobs.start_requested():
                return

    def say(self, text: str, role: Role = "", in_key_bar: bool = False) -> None:
        self._notice.set_class(in_key_bar, "in-key-bar")
        self._notice.say(text, role)

    def poll(self) -> None:
        # A dialog is about the rule as it stood when the dialog opened.
        if len(self.screen_stack) == 1:
            saving.follow_file(self)
        if self.autosave.file_is_missing:
            self._autosave_soon()
        if self.pane.poll():
            self.repaint()

    def show(self, name: str, came_from: str | None = None) -> None:
        self.came_from = came_from
        if self.pane is not self.panes[name]:
            self.pane.leave()
            self.pane.display = False
        self.pane = self.panes[name]
        self.pane.display = True
        self.pane.poll()
        self.screen_stack[0].set_focus(self.pane, scroll_visible=False)

    def open(self, document: Document) -> None:
        self.pane.leave()
        self.workspace.open(document)
        self._show_opened()

    def _show_opened(self) -> None:
        if self.pane.id == "rules":
            self.show(self.came_from or "diagram")
        documents.announce_warnings(self)

    async def show_dialog(self, dialog: Screen[None]) -> None:
        self.pane.leave()
        self.repaint()
        await self.push_screen(dialog)

    @contextmanager
    def terminal_handed_over(self) -> Iterator[None]:
        self.pane.leave()
        self._autosave_now()
        with signals_for_others(), self.suspend():
            yield

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Paste) and not event.is_forwarded:
            await self._paste(event)
            return
        if not isinstance(event, events.Key) or event.is_forwarded:
            await super().on_event(event)
            return
        self._finish_starting()
        await self._mount_other_panes()
        self.say("")
        on_pane = len(self.screen_stack) == 1
        if not (on_pane and self.pane.typing and self.pane.take_character(event)):
            await self._guarded(partial(super().on_event, event))
        self.repaint()

    async def _paste(self, event: events.Paste) -> None:
        if len(self.screen_stack) == 1:
            if not self.pane.take_paste(event.text):
                self.say(with_keys("Nothing here takes pasted text; {open} opens a rule", APP_KEYS))
            self.repaint()
            return
        if not getattr(self.screen, "EDITS_LINES", False):
            event.text = on_one_line(event.text)
        await super().on_event(event)

    async def _guarded(self, action: Callable[[], Any]) -> None:
        try:
            await action()
        except NccaError as error:
            self.say(str(error), "no")

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        """Leave the edit key to Rules, and all keys but those that quit to an open dialog."""
        if action == "edit" and not parameters and self.pane.id == "rules":
            return False
        if action in ("suspend_process", "interrupt"):
            # In the editor, these keys undo and copy.
            return not any(getattr(each, "EDITS_LINES", False) for each in self.screen_stack)
        return action == "quit" or len(self.screen_stack) == 1

    async def run_action(
        self, action: Any, default_namespace: Any = None, namespaces: Any = None
    ) -> bool:
        """Run an action, and pass one that is meant for a screen to the part that owns it."""
        if isinstance(default_namespace, Pane):
            default_namespace = default_namespace.claim(action)
            if default_namespace is None:
                return False
        return await super().run_action(action, default_namespace, namespaces)

    async def run_command(self, owner: "Pane | App[None]", action: str) -> None:
        async def run() -> None:
            if not await self.run_action(action, owner):
                self.say("That command does not apply just now", "unsure")

        if isinstance(owner, Pane):
            self.show(str(owner.id))
        self.repaint()
        await self._guarded(run)
        self.repaint()

    def action_show(self, name: str) -> None:
        self.show(name)

    async def action_open(self) -> None:
        await documents.ask_open(self)

    async def action_new(self) -> None:
        await editing.new_model(self)

    async def action_edit(self, outside: bool = False) -> None:
        await editing.edit(self, self.workspace.current, outside)

    async def action_table(self) -> None:
        self.show("conservation")
        self.repaint()
        await self.run_action("table", self.pane)

    async def action_parameters(self) -> None:
        if not await self.run_action("parameters", self.pane):
            await documents.ask_parameters(self)

    async def action_save(self) -> None:
        await saving.save(self, self.pane.subject())

    async def action_save_as(self) -> None:
        await saving.ask_save(self, self.pane.subject())

    def action_go_back(self) -> None:
        self.pane.leave()
        if not (self.pane.undo() or self.workspace.back()):
            self.say("This is the first rule; there is none to go back to")

    def action_go_forward(self) -> None:
        self.pane.leave()
        if not (self.pane.undo(again=True) or self.workspace.forward()):
            self.say("You have not gone back from any rule")

    async def action_copy(self) -> None:
        await documents.copy(self, self.pane.subject())

    async def action_restore(self) -> None:
        self.pane.leave()
        await recovery.restore(self, self.autosave, self._show_opened)

    async def action_discard(self) -> None:
        await recovery.discard(self, self.autosave)

    def action_glyphs(self) -> None:
        self.as_glyphs = not self.as_glyphs

    def action_draw_mode(self) -> None:
        self._draw = "scroll" if self.sweeps else "sweep"
        self.say(f"Diagrams now {self._draw}")

    def action_light(self) -> None:
        self.look = self.look._replace(dark=not self.look.dark)
        self.theme = registered_theme(self, self.look)

    async def action_help(self) -> None:
        from ncca_tui.ui.dialogs.reader import Reader, write_help

        await self.show_dialog(Reader(f"Help: {self.pane.TITLE}", partial(write_help, self.pane)))

    def action_command_palette(self) -> None:
        self.pane.leave()
        super().action_command_palette()

    def action_escape(self) -> None:
        if self.pane.escapes_at_once or not self.jobs.stop_all():
            self.pane.escape()

    def action_suspend_process(self) -> None:
        with suppress(SuspendNotSupported), self.terminal_handed_over():
            stop_until_resumed()

    def action_leave(self) -> None:
        self.exit()

    def action_interrupt(self) -> None:
        self.exit()
