"""The rule editor, which checks and runs the text as it is typed."""

import asyncio
from collections.abc import Awaitable, Callable

from textual.app import ComposeResult
from textual.containers import Container
from textual.timer import Timer

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.tabulating import states_a_number, with_table
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, beside
from ncca_tui.ui.app_keys import app_key
from ncca_tui.ui.dialogs.colored_text import ColoredText
from ncca_tui.ui.dialogs.dialog import Dialog, Note
from ncca_tui.ui.dialogs.reader import Reader
from ncca_tui.ui.dialogs.reference import write_reference
from ncca_tui.ui.dialogs.trial import Trial
from ncca_tui.ui.keys import declared, hint_line, hints_of, key
from ncca_tui.ui.widgets.canvas import Canvas
from ncca_tui.workspace.jobs import Job

_PAUSE_SECONDS = 0.15
_SIDE_BY_SIDE_WIDTH = 130
_TEXT_WIDTH = 86
"""What the frame and the text keep of the width, beside the findings."""
_NARROWEST_WITH_A_RUN = 60
_RUN_WIDTH = 22
_LINES_BELOW = 6


class _Findings(Canvas):
    """The verdict and the run, below the text or, where there is room, beside it."""

    def __init__(self) -> None:
        super().__init__()
        self.trial: Trial | None = None
        self._picture: list[Line] = []
        self._height = 0

    @property
    def is_beside(self) -> bool:
        return self.app.size.width >= _SIDE_BY_SIDE_WIDTH

    @property
    def run_room(self) -> tuple[int, int]:
        width, height = self.app.size
        if self.is_beside:
            return min(80, width - _TEXT_WIDTH), min(24, (height - 3) // 2)
        lines = min(max(_LINES_BELOW, height // 4), height // 2 - 3)
        return (_RUN_WIDTH, lines) if width >= _NARROWEST_WITH_A_RUN and lines > 2 else (0, 0)

    def draw(self, width: int, height: int) -> list[Line]:
        trial = self.trial
        run_width, run_height = self.run_room
        page = self.page(width - (run_width + 2 if run_width and not self.is_beside else 0))
        if trial is None:
            return []
        trial.describe(page)
        is_done = trial.job.ended.done() and not trial.job.stopped
        # The last picture and height stay until there are new ones, or typing would flicker.
        if trial.picture is not None or is_done:
            self._picture = trial.picture or []
        if self.is_beside:
            self.styles.height = "100%"
            gap = max(1, height - len(page.lines) - len(self._picture))
            return [*page.lines, *[[]] * gap, *self._picture]
        self._height = len(page.lines) if is_done else max(self._height, len(page.lines))
        wanted = 1 + max(self._height, run_height)
        self.styles.height = max(2, min(wanted, self.app.size.height // 2))
        rule = [Span("─" * width, "muted")]
        return [rule, *beside(page.lines, page.width, self._picture if run_width else [])]


class Editor(Dialog):
    EDITS_LINES = True
    BINDINGS = [
        key("ctrl+s", "use(True)", "Save this rule, and use it", "save"),
        key("ctrl+l", "use(False)", "Use this rule without saving it", "try it"),
        key("ctrl+g", "go_to_error", "Go to the place of the error", "go to error"),
        key("ctrl+t", "tabulate", "Spell the rule's number out as a table", "as a table"),
        key("ctrl+r f1", "reference", "Show the language's reference", "reference"),
        key("escape", "close", "Close, and keep the text as a draft", "close"),
        key("ctrl+o", "outside", "Go on in $EDITOR", "$EDITOR"),
        key("ctrl+c", "copy", "Copy the selected text"),
    ]

    def __init__(
        self,
        name: str,
        text: str,
        on_change: Callable[[str], bool],
        on_use: Callable[[Rule, str, bool], Awaitable[None]],
        edit_outside: Callable[[str], str | None],
    ) -> None:
        super().__init__()
        self._name_of_rule = name
        self._on_change = on_change
        self._on_use = on_use
        self._edit_outside = edit_outside
        self._area = ColoredText(text, self.shell.look)
        self._findings = _Findings()
        self._is_a_number = False
        self._pause: Timer | None = None
        self._remark = ""

    def compose(self) -> ComposeResult:
        with self.frame(f"Edit {self._name_of_rule[:60]}"):
            yield Container(self._area, self._findings, id="bench")
            yield Note(self._write_keys)

    def on_mount(self) -> None:
        self.set_focus(self._area)
        self._lay_out()
        trial = self._new_trial()
        self._start(trial)
        self.run_worker(self._go_to_first_error(trial))

    async def _go_to_first_error(self, trial: Trial) -> None:
        """Put the cursor at the error of a text that came with one, unless it has moved."""
        await asyncio.wait([asyncio.wrap_future(trial.job.ended)])
        if trial is self._findings.trial and trial.fault and self._area.cursor_location == (0, 0):
            self._area.mark(trial.fault)
            if self._area.error_place:
                self.action_go_to_error()

    def on_unmount(self) -> None:
        self._stop()

    def on_resize(self) -> None:
        self._lay_out()
        if self._findings.trial and self._findings.trial.room != self._findings.run_room:
            self._try_soon()

    def _lay_out(self) -> None:
        findings = self._findings
        self.set_class(findings.is_beside, "side-by-side")
        findings.styles.width = findings.run_room[0] if findings.is_beside else "100%"

    def on_text_area_changed(self) -> None:
        if self not in self.app.screen_stack:
            return
        self._on_change(self._area.text)
        self._remark = ""
        self._try_soon()

    def _stop(self) -> None:
        if self._pause:
            self._pause.stop()
        if self._findings.trial:
            self._findings.trial.job.stop()

    def _new_trial(self) -> Trial:
        """Drop what was found, so that no verdict stands under a text that it is not about."""
        self._stop()
        text = self._area.text
        self._is_a_number = states_a_number(text)
        trial = Trial(text, self._name_of_rule, self._findings.run_room, self.shell.look)
        self._findings.trial = trial
        return trial

    def _try_soon(self) -> None:
        trial = self._new_trial()
        self._pause = self.set_timer(_PAUSE_SECONDS, lambda: self._start(trial))
        self.shell.repaint()

    def _start(self, trial: Trial) -> None:
        if not (trial.job.started or trial.job.stopped):
            self.shell.jobs.follow(trial.job.start())

    def _write_keys(self, page: Page) -> None:
        trial = self._findings.trial
        self._area.mark(trial.fault if trial else None)
        page.text(self._remark, "unsure")
        has_error = self._area.error_place is not None
        applies = {"go_to_error": has_error, "tabulate": self._is_a_number and not has_error}
        offered = (each for each in declared(Editor) if applies.get(each.action, True))
        page.lines.append(hint_line(hints_of(offered), page.width))

    async def _with_rule(self, then: Callable[[Rule, str], Awaitable[None]]) -> None:
        """Read the text without waiting for its verdict, and go on unless it has changed."""
        await self._area.caught_up()
        text = self._area.text
        if self._findings.trial:
            self._start(self._findings.trial)

        def read(_: Progress) -> Rule | NccaError:
            try:
                return read_yaml(text, None, self._name_of_rule)
            except NccaError as error:
                return error

        async def finish(outcome: Rule | NccaError) -> None:
            if not self.is_active or self._area.text != text:
                return
            if isinstance(outcome, NccaError):
                self._remark = "The error must be mended first."
            else:
                await then(outcome, text)

        await self.shell.jobs.see_through(Job(read).start(), finish)

    async def action_use(self, saves: bool) -> None:
        async def use(rule: Rule, text: str) -> None:
            self._stop()
            await Dialog.action_close(self)
            await self._on_use(rule, text, saves)

        await self._with_rule(use)

    async def action_tabulate(self) -> None:
        async def tabulate(rule: Rule, text: str) -> None:
            try:
                self._replace_text(with_table(text, rule))
            except NccaError as error:
                self._remark = f"Not changed: {error}."

        await self._with_rule(tabulate)

    async def action_reference(self) -> None:
        await self._area.caught_up()
        await self.shell.show_dialog(Reader("The language of rule files", write_reference))

    async def action_close(self) -> None:
        await self._area.caught_up()
        if self._on_change(self._area.text):
            way_back = f"{app_key('edit')} on this rule goes back to it"
            self.shell.say(f"The text is kept as a draft; {way_back}.")
        await super().action_close()

    def action_go_to_error(self) -> None:
        if place := self._area.error_place:
            self._area.move_cursor(place[:2], center=True)
        else:
            self._remark = "No line is marked with an error."

    async def action_copy(self) -> None:
        await self._area.caught_up()
        selected = self._area.selected_text
        if selected:
            self.app.copy_to_clipboard(selected)
        leaving = f"{app_key('escape')} closes the editor, and {app_key('quit')} quits."
        self._remark = "Copied." if selected else f"No text is selected to copy. {leaving}"

    def action_outside(self) -> None:
        text = self._edit_outside(self._area.text)
        if text is not None:
            self._replace_text(text)

    def _replace_text(self, text: str) -> None:
        """Replace it all as one step to undo, and leave the cursor where it was."""
        cursor = self._area.cursor_location
        self._area.replace(text, (0, 0), self._area.document.end)
        self._area.move_cursor(self._area.clamp_visitable(cursor))
