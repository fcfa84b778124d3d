"""The app: screens around one current rule."""

import asyncio
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

from textual import events
from textual.app import ComposeResult, SuspendNotSupported
from textual.command import Provider
from textual.filter import LineFilter
from textual.screen import Screen

from ncca_tui.engine.automaton.errors import NccaError
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.verdict import Verdict, check
from ncca_tui.render.look import Look
from ncca_tui.render.text import Role
from ncca_tui.storage import library
from ncca_tui.ui.actions.editing import Desk
from ncca_tui.ui.job_runner import WorkingApp
from ncca_tui.ui.keys import key
from ncca_tui.ui.pasting import on_one_line
from ncca_tui.ui.screens import TITLES, new_pane
from ncca_tui.ui.terminal.link import Link
from ncca_tui.ui.terminal.signals import signals_for_others, stop_until_resumed
from ncca_tui.ui.theme import AsciiOnly, Colorless, textual_theme
from ncca_tui.ui.widgets.bars import Header, KeyBar, Notice, Tabs
from ncca_tui.ui.widgets.canvas import Canvas
from ncca_tui.ui.widgets.pane import Pane
from ncca_tui.workspace.autosave import Keeper
from ncca_tui.workspace.document import Opened, Session
from ncca_tui.workspace.jobs import Job, Result

_POLL_SECONDS = 1
_FIRST_FRAME_SECONDS = 0.05


def _palette_commands() -> type[Provider]:
    from ncca_tui.ui.command_palette import Commands

    return Commands


class Explorer(WorkingApp, inherit_bindings=False):
    TITLE = "ncca"
    CSS_PATH = "styles.tcss"
    COMMANDS = {_palette_commands}
    BINDINGS = [
        *(
            key(str(number), f"show('{title.lower()}')", f"Go to {title}")
            for number, title in enumerate(TITLES, start=1)
        ),
        key("o", "open", "Open a rule by its name, number or file"),
        key("e", "edit", "Edit the rule"),
        key("E", "edit(True)", "Edit the rule in $EDITOR"),
        key("s", "save", "Save the rule"),
        key("u", "go_back", "Undo: go back to the rule that this one came from"),
        key("U", "go_forward", "Redo: return to the rule that you went back from"),
        key("y", "copy", "Copy the rule's text, and show it"),
        key("R", "restore", "Restore unsaved work from an earlier run"),
        key("X", "discard", "Discard unsaved work from an earlier run"),
        key("g", "glyphs", "Draw cells as characters, or as blocks of colour"),
        key("D", "draw_mode", "Switch between scrolling and sweeping"),
        key("T", "light", "Switch between the dark and light themes"),
        key("?", "help", "Show help for this screen"),
        key("ctrl+p", "command_palette", "Search all commands"),
        key("escape", "escape", "Close a dialog, leave a mode or stop running work"),
        key("ctrl+z", "suspend_process", "Suspend; the shell's fg resumes"),
        key("q", "leave", "Quit"),
        key("ctrl+c ctrl+q", "quit", "Quit, even from a dialog"),
    ]

    def __init__(
        self,
        opened: Opened | None = None,
        look: Look = Look(),  # noqa: B008
        draw: str | None = None,
        **options: Any,
    ) -> None:
        self.link = Link()
        self.look, self._draw, self.as_glyphs = look, draw, False
        self._own_filters = [AsciiOnly()] * look.ascii + [Colorless()] * (not look.colors)
        super().__init__(**options)
        self._first_pane = "diagram" if opened else "rules"
        first = opened or Opened.from_file(
            library.bundled_folder() / f"{library.FIRST_RULES[0]}.yaml"
        )
        self.session = Session(first)
        self.desk, self.keeper = Desk(self), Keeper(self)
        self.hung_up = False
        self.pane = new_pane(self._first_pane)
        self.panes = {self._first_pane: self.pane}
        self._mounting = asyncio.Lock()
        self.came_from: str | None = None
        """The screen that sent the user to this one for something that it lacked."""
        self._notice = Notice()
        self._apply_theme()

    def compose(self) -> ComposeResult:
        yield from (Header(), Tabs(), self.pane, KeyBar(), self._notice)

    def on_mount(self) -> None:
        self.show(self._first_pane)
        self._announce_warnings()
        self.keeper.offer()
        self.set_interval(_POLL_SECONDS, self.poll)

    async def _mount_other_panes(self) -> None:
        """They wait for the first frame or the first key, so that the app shows sooner."""
        async with self._mounting:
            if names := [name for name in map(str.lower, TITLES) if name not in self.panes]:
                self.panes |= (others := {name: new_pane(name) for name in names})
                await self.screen_stack[0].mount_all(others.values(), after=self.pane)

    def on_unmount(self) -> None:
        self.keeper.close(on_purpose=not (self.hung_up or self.return_code))

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._own_filters]

    def post_display_hook(self) -> None:
        if len(self.panes) == 1 and self.pane.lines:
            self.set_timer(_FIRST_FRAME_SECONDS, self._mount_other_panes)
        if self.pane.playing:
            self.send_to_terminal(self.link.request())

    def send_to_terminal(self, codes: str) -> None:
        if codes and self._driver:
            self._driver.write(codes)

    @property
    def sweeps(self) -> bool:
        return self._draw == "sweep" if self._draw else self.link.slow

    def hints(self) -> list[str]:
        """The key bar, most useful first, since a narrow one drops the rest."""
        own = self.pane.hints()
        if self.pane.typing:
            return own
        back = ["u back"] * (len(self.session.trail) > 1)
        pressing = ["R restore"] * bool(self.keeper.on_offer)
        if self.pane.id in ("rules", "census"):
            # Here "save" would seem to mean the selected rule, and it means the current one.
            return [*own[:1], *pressing, *own[1:], "o open"]
        if self.session.current.unsaved:
            return [*own[:1], *pressing, *own[1:3], "s save", *back, *own[3:], "o open", "e edit"]
        return [*own[:1], *pressing, *own[1:], *back, "o open", "e edit", "s save"]

    def repaint(self) -> None:
        if self.is_running and self.screen_stack:
            # The pane goes first, since drawing it decides what the key bar offers.
            self.pane.redraw()
            for screen in self.screen_stack:
                for canvas in screen.walk_children(Canvas):
                    if canvas is not self.pane:
                        canvas.redraw()

    def say(self, text: str, role: Role = "", in_key_bar: bool = False) -> None:
        self._notice.set_class(in_key_bar, "in-key-bar")
        self._notice.say(text, role)

    def poll(self) -> None:
        self.desk.reload_if_changed()
        self.keeper.poll()
        if self.pane.poll():
            self.repaint()

    def verdict_job(self) -> Job[Verdict]:
        opened = self.session.current
        return self.job(opened.jobs, "verdict", partial(check, opened.rule))

    def show(self, name: str) -> None:
        self.came_from = None
        if self.pane is not self.panes[name]:
            self.pane.leave()
            self.pane.display = False
        self.pane = self.panes[name]
        self.pane.display = True
        self.pane.poll()
        self.screen_stack[0].set_focus(self.pane, scroll_visible=False)

    def detour(self, name: str) -> None:
        origin = self.pane.id
        self.show(name)
        self.came_from = origin

    def open(self, opened: Opened, stay: bool = False) -> None:
        """Make a rule the current one, and show it running unless told to stay."""
        self.pane.leave()
        self.session.push(opened)
        if not stay and self.pane.id == "rules":
            self.show(self.came_from or "diagram")
        self._announce_warnings()
        self.keeper.changed()

    def adopt(self, rule: Rule, show: str | None = None, keep_start: bool = False) -> None:
        """Take up a rule that was made from the current one."""
        start = self.session.current.chosen_start if keep_start else None
        self.open(Opened(rule, unsaved=True, chosen_start=start), stay=True)
        self.show(show or str(self.pane.id))

    def _announce_warnings(self) -> None:
        if warnings := self.session.current.rule.warnings:
            more = f" (and {len(warnings) - 1} more)" if len(warnings) > 1 else ""
            self.say(warnings[0] + more, "unsure")

    async def show_dialog(self, dialog: Screen[None]) -> None:
        self.pane.leave()
        self.repaint()
        await self.push_screen(dialog)

    async def ask(
        self,
        title: str,
        hint: str,
        text: str,
        work: Callable[[str, Progress], Result],
        then: Callable[[Result], Any],
        suggestions: Sequence[str] = (),
    ) -> None:
        from ncca_tui.ui.dialogs.prompt import Prompt

        await self.show_dialog(Prompt(title, hint, text, work, then, suggestions))

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Paste) and not event.is_forwarded:
            await self._paste(event)
            return
        if not isinstance(event, events.Key) or event.is_forwarded:
            await super().on_event(event)
            return
        await self._mount_other_panes()
        self.say("")
        on_pane = len(self.screen_stack) == 1
        if not (on_pane and self.pane.typing and self.pane.take_character(event)):
            await self._guarded(partial(super().on_event, event))
        self.repaint()

    async def _paste(self, event: events.Paste) -> None:
        if len(self.screen_stack) == 1:
            if not self.pane.take_paste(event.text):
                self.say("Nothing on this screen takes pasted text; o opens a rule by its text")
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
        """Rules has an edit key of its own, and a dialog keeps all keys but those that quit."""
        if action == "edit" and not parameters and self.pane.id == "rules":
            return False
        if action in ("restore", "discard") and not self.keeper.on_offer:
            return False
        if action == "suspend_process":
            # In the editor, the key undoes.
            return not getattr(self.screen, "EDITS_LINES", False)
        return action == "quit" or len(self.screen_stack) == 1

    async def run_command(self, owner: "Pane | Explorer", action: str) -> None:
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
        await self.desk.ask_open()

    async def action_edit(self, outside: bool = False) -> None:
        await self.desk.edit(outside)

    async def action_save(self) -> None:
        await self.desk.ask_save()

    def action_go_back(self) -> None:
        self.pane.leave()
        if not self.session.back():
            self.say("This is the first rule; there is none to go back to")
        self.keeper.changed()

    def action_go_forward(self) -> None:
        self.pane.leave()
        if not self.session.forward():
            self.say("You have not gone back from any rule")
        self.keeper.changed()

    async def action_copy(self) -> None:
        await self.desk.copy()

    async def action_restore(self) -> None:
        await self.keeper.restore()

    async def action_discard(self) -> None:
        from ncca_tui.ui.dialogs.prompt import Confirm

        question = "Delete the unsaved work of earlier runs?"
        await self.show_dialog(Confirm("Discard", question, self.keeper.discard))

    def action_glyphs(self) -> None:
        self.as_glyphs = not self.as_glyphs

    def action_draw_mode(self) -> None:
        self._draw = "scroll" if self.sweeps else "sweep"
        self.say(f"Diagrams now {self._draw}")

    def action_light(self) -> None:
        self.look = self.look._replace(dark=not self.look.dark)
        self._apply_theme()

    def _apply_theme(self) -> None:
        self.register_theme(theme := textual_theme(self.look))
        self.theme = theme.name

    async def action_help(self) -> None:
        from ncca_tui.ui.dialogs.reader import Reader, write_help

        await self.show_dialog(Reader(f"Help: {self.pane.TITLE}", partial(write_help, self.pane)))

    def action_command_palette(self) -> None:
        self.pane.leave()
        super().action_command_palette()

    def action_escape(self) -> None:
        if not self.stop_jobs():
            self.pane.escape()

    def action_suspend_process(self) -> None:
        self.pane.leave()
        self.keeper.store_now()
        with suppress(SuspendNotSupported), signals_for_others(), self.suspend():
            stop_until_resumed()

    def action_leave(self) -> None:
        self.exit()
