"""The rule editor, which checks the text as it is typed."""

from collections.abc import Callable

from rich.text import Text
from textual.app import ComposeResult
from textual.timer import Timer
from textual.widgets import TextArea

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.render.page import MARKS, Page
from ncca_tui.render.text import Span
from ncca_tui.render.wording import terms
from ncca_tui.ui.app_keys import app_key
from ncca_tui.ui.dialogs.dialog import Dialog, InOrder, Note
from ncca_tui.ui.keys import key
from ncca_tui.ui.theme import style_of
from ncca_tui.workspace.jobs import Job

_PAUSE_SECONDS = 0.15


class _MarkedArea(TextArea, InOrder):
    marked_line: int | None = None
    mark_style = ""

    def get_line(self, line_index: int) -> Text:
        line = super().get_line(line_index)
        if not line.plain.isprintable():
            # One character for one, so that the cursor stays where the text is.
            shown = (c if c.isprintable() or c == "\t" else "?" for c in line.plain)
            line = Text("".join(shown), end="")
        if line_index + 1 == self.marked_line:
            line.stylize(self.mark_style)
        return line


class Editor(Dialog):
    EDITS_LINES = True
    BINDINGS = [
        key("ctrl+s", "use", "Use this rule", "use it"),
        key("ctrl+g", "go_to_error", "Go to the line with the error", "go to error"),
        key("ctrl+o", "outside", "Go on in $EDITOR", "$EDITOR"),
        key("escape", "close", "Close, and keep the text as a draft", "close"),
    ]

    def __init__(
        self,
        name: str,
        text: str,
        on_change: Callable[[str], bool],
        on_use: Callable[[Rule, str], None],
        edit_outside: Callable[[str], str | None],
    ) -> None:
        super().__init__()
        self._name_of_rule = name
        self._on_change = on_change
        self._on_use = on_use
        self._edit_outside = edit_outside
        self._area = _MarkedArea(text, show_line_numbers=True, tab_behavior="indent", compact=True)
        self._area.cursor_blink = False
        self._area.indent_width = 2
        self._job: Job[Rule] | None = None
        self._pause: Timer | None = None

    def compose(self) -> ComposeResult:
        with self.frame(f"Edit {self._name_of_rule[:60]}"):
            yield self._area
            yield Note(self._describe)

    def on_mount(self) -> None:
        self.set_focus(self._area)
        self._validate()

    def on_text_area_changed(self) -> None:
        if not self.is_active:
            return
        self._on_change(self._area.text)
        if self._pause:
            self._pause.stop()
        self._pause = self.set_timer(_PAUSE_SECONDS, self._validate)

    def _new_job(self) -> Job[Rule]:
        if self._pause:
            self._pause.stop()
        if self._job:
            self._job.stop()
        text = self._area.text
        self._job = Job(lambda _: read_yaml(text, None, self._name_of_rule)).start()
        return self._job

    def _validate(self) -> None:
        self.shell.jobs.follow(self._new_job())

    def _describe(self, page: Page) -> None:
        job = self._job
        line = None
        if job and job.error:
            line = job.error.line
            page.text(str(job.error), "no", Span(f"{MARKS[False].text} ", "no"))
        elif job and job.result:
            page.text(f"A valid rule: {terms.shape(job.result)}", "yes", Span("✓ ", "yes"))
            for warning in job.result.warnings[:2]:
                page.text(warning, "unsure", Span("! ", "unsure"))
        else:
            page.text("Checking…", "muted")
        if line != self._area.marked_line:
            color = style_of(self.shell.look, "paper", "no", None, None).color
            self._area.marked_line = line
            self._area.mark_style = f"bold underline {color.name if color else ''}"
            self._area.notify_style_update()
            self._area.refresh()
        self.add_hints(page)

    async def action_use(self) -> None:
        await self._area.caught_up()
        text = self._area.text

        async def finish(rule: Rule) -> None:
            if self.is_active:
                await Dialog.action_close(self)
                self._on_use(rule, text)

        await self.shell.jobs.see_through(self._new_job(), finish)

    async def action_close(self) -> None:
        await self._area.caught_up()
        if self._on_change(self._area.text):
            way_back = f"{app_key('edit')} on this rule goes back to it"
            self.shell.say(f"The text is kept as a draft; {way_back}.")
        await super().action_close()

    def action_go_to_error(self) -> None:
        if self._area.marked_line:
            self._area.move_cursor((self._area.marked_line - 1, 0), center=True)

    def action_outside(self) -> None:
        text = self._edit_outside(self._area.text)
        if text is not None:
            self._area.replace(text, (0, 0), self._area.document.end)
