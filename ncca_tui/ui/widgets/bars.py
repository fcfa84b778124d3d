"""The lines around every screen: header, tabs, messages and keys."""

from collections.abc import Callable, Sequence

from ncca_tui.engine.cells.start import size_text
from ncca_tui.render.page import MARKS
from ncca_tui.render.text import Line, Role, Span, fit, line_width, printable
from ncca_tui.render.wording import terms
from ncca_tui.ui.app_keys import TITLES, app_hints, app_key
from ncca_tui.ui.keys import Hint, hint_line
from ncca_tui.ui.widgets.canvas import Canvas
from ncca_tui.ui.widgets.pane import Pane
from ncca_tui.workspace.document import FileState

_VERBS = {"Conservation": "Conserve", "Completion": "Complete", "Simulation": "Simulate"}


class Bar(Canvas):
    """One line across the screen."""

    @property
    def area(self) -> tuple[int, int]:
        # Known before the layout is, so that the very first frame is whole.
        return self.app.size.width, 1


class Header(Bar):
    GROUND = "bar"

    def draw(self, width: int, height: int) -> list[Line]:
        document = self.shell.workspace.current
        name = [Span(f" {printable(document.rule.name[:200])}", "strong")]
        state = [Span(" (unsaved)", "unsure")] * document.unsaved
        state += [Span(" (draft)", "unsure")] * bool(self.shell.workspace.draft_subject(document))
        state += [Span(" (changed on disk)", "no")] * (document.file_state is FileState.CHANGED)
        if document.rule.parameters:
            name.append(Span(f"  {terms.settings(document.rule)[:200]}", "muted"))
        shape = [Span(terms.shape(document.rule) + "  ", "muted")]
        verdict = self._verdict()
        right: Line = [*shape, *verdict, Span(" ")]
        if line_width(name + state + right) >= width:
            right = [*verdict, Span(" ")] if width >= 50 else []
        room = min(line_width(name), max(8, width - line_width(state + right) - 1))
        return [[*fit([*fit(name, room), *state], width - line_width(right)), *right]]

    def _verdict(self) -> Line:
        document = self.shell.workspace.current
        rule = document.rule
        if document.file_state is FileState.BROKEN:
            return [Span("! the file has an error", "no")]
        if not (rule.states.weighed or rule.quantities):
            return [Span("no numbers", "muted")]
        job = self.answer_job()
        if job.result is None:
            return [Span("checking…" if job.running else "not checked", "muted")]
        mark = MARKS[job.result.conserving]
        named = [(name, MARKS[each.conserving]) for name, each in job.result.quantities.items()]
        if not named:
            words = terms.VERDICT_WORDS[job.result.conserving]
            inside = " inside" * bool(job.result and rule.boundary)
            tile = job.result.multiple_of if job.result else None
            sizes = f" on multiples of {size_text(tile)}" if tile and max(tile) > 1 else ""
            return [Span(f"{mark.text} {words}{inside}{sizes}", mark.role)]
        total = getattr(job.result, "total", None)
        if total is not None:
            named.insert(0, ("total", MARKS[total.conserving]))
        each = [Span(f" {own.text} {printable(name)}", own.role) for name, own in named]
        brief = [*(own for _, own in named[:12]), Span(" quantities", mark.role)]
        return each if line_width(each) <= self.area[0] * 5 // 8 else brief


class Tabs(Bar):
    def __init__(self, current_title: Callable[[], str]) -> None:
        super().__init__()
        self._current_title = current_title

    def draw(self, width: int, height: int) -> list[Line]:
        current = self._current_title()
        verbs = [_VERBS.get(title, title) for title in TITLES]
        roomiest_first = [(TITLES, " "), (TITLES, ""), (verbs, "")]
        for letters, own_letters in ((4, 20), (0, 20), (0, 4)):
            names = [title[: own_letters if title == current else letters] for title in TITLES]
            roomiest_first.append((names, ""))
        lines = [self._line(*style) for style in roomiest_first]
        # The last tab can do without the space after it.
        room = width + (current == TITLES[-1])
        line = next((line for line in lines if line_width(line) <= room), lines[-1])
        is_tight = line_width(line) == width + 1
        return [[*line[:-1], line[-1]._replace(text=line[-1].text.rstrip())] if is_tight else line]

    def _line(self, names: Sequence[str], margin: str) -> Line:
        line: Line = []
        for title, name in zip(TITLES, names, strict=True):
            number = app_key(f"show('{title.lower()}')")
            if title == self._current_title():
                line.append(Span(f" {number} {name} ", "selected"))
            else:
                gap = margin if line and line[-1].role == "selected" else f"{margin} "
                line += [Span(f"{gap}{number}", "key"), Span(f" {name}".rstrip(), "muted")]
                line.append(Span(margin))
        return line


class KeyBar(Bar):
    GROUND = "bar"

    def __init__(self, current_pane: Callable[[], Pane], can_restore: Callable[[], bool]) -> None:
        super().__init__()
        self._current_pane = current_pane
        self._can_restore = can_restore

    def _hints(self) -> tuple[list[Hint], list[Hint]]:
        """Return the hints to show if there is room, best first, and those always shown."""
        pane = self._current_pane()
        workspace = self.shell.workspace
        own = pane.hints()
        if pane.typing:
            return own, []
        back = app_hints("go_back") if workspace.trail[1:] else []
        hints = [*own[:1], *(app_hints("restore") if self._can_restore() else [])]
        if workspace.current.rule.parameters and not pane.LISTS_RULES:
            hints += app_hints("parameters")
        if pane.LISTS_RULES:
            hints += [*own[1:3], *app_hints("new"), *own[3:], *app_hints("open", "save_as")]
        elif workspace.current.unsaved:
            hints += [*own[1:3], *app_hints("save_as"), *back, *own[3:], *app_hints("open", "edit")]
        else:
            hints += [*own[1:], *back, *app_hints("open", "edit", "save_as")]
        return hints, app_hints("help", "leave")

    def draw(self, width: int, height: int) -> list[Line]:
        if_room, fixed = self._hints()
        always = hint_line(fixed, width - 2)
        room = width - line_width(always) - 2
        left = hint_line(if_room, room - 2) if room > 12 else []
        return [[Span(" "), *fit(left, room), *always]]


class Notice(Canvas):
    """A message over the foot of the screen. It stays until the next key, so it needs no timer."""

    GROUND = "bar"
    _message: tuple[str, Role] = ("", "")

    def say(self, text: str, role: Role = "") -> None:
        if text or self.display:
            self._message = (text, role)
            self.display = bool(text)
            width, height = self.app.size
            self.styles.height = max(1, min(len(self.draw(width, height)), height // 2))
            self.redraw()

    def draw(self, width: int, height: int) -> list[Line]:
        page = self.page(width - 1)
        page.text(*self._message, lead=Span(" ▸ ", self._message[1] or "key"))
        return page.lines
