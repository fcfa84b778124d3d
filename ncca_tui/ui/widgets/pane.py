"""What every screen has: the current rule, its jobs, scrolling text and a way onward."""

from collections.abc import Callable, Hashable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar

from textual import events
from textual.binding import Binding

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NccaError, NotApplicableError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span
from ncca_tui.ui.app_keys import APP_KEYS
from ncca_tui.ui.keys import Hint, declared, hints_of, key, key_for, with_keys
from ncca_tui.ui.shell import Shell
from ncca_tui.ui.widgets.canvas import Canvas
from ncca_tui.workspace.document import Document, Origin
from ncca_tui.workspace.jobs import Job, Result

_BAR_LINES = 3
_SCREEN_FOR_WHAT_IS_LACKING = {
    None: ("rules", "go to Rules and pick another rule"),
    "numbers": ("relabel", "go to Relabel, which looks for numbers that make it conserve"),
    "conservation": ("relabel", "go to Relabel, which tells whether any numbers do"),
    "dimension": ("rules", "go to Rules and pick a one-dimensional rule"),
    "entries": ("conservation", "go to Conservation, which fills them in"),
    "uniformity": ("conservation", "go to Conservation, which takes every kind of rule"),
}


class Scrolling(Canvas, can_focus=True):
    BINDINGS = [
        key("up k", "move(0, -1)", "Move or scroll up"),
        key("down j", "move(0, 1)", "Move or scroll down"),
        key("pageup", "page(-1)", "Go a page up"),
        key("pagedown", "page(1)", "Go a page down"),
    ]
    margin = " "
    first_line = 0

    def scrolled(self, lines: list[Line], height: int) -> list[Line]:
        """Return the lines in view, indented. If more follow, the last one says how many."""
        self.first_line = max(0, min(self.first_line, len(lines) - height))
        shown = lines[self.first_line : self.first_line + height]
        more = len(lines) - self.first_line - height
        if more > 0 and height > 2:
            shown[-1] = [Span("↓", "key"), Span(f" {more + 1} more lines", "muted")]
        return [[Span(self.margin), *line] for line in shown]

    def action_move(self, across: int, down: int) -> None:
        self.first_line += down
        self.redraw()

    def action_page(self, down: int) -> None:
        self.action_move(0, down * max(1, self.area[1] - 2))


class Pane(Scrolling):
    TITLE: ClassVar[str]
    HELP: ClassVar[str]
    """It names a key by its action, as in `{take}`."""
    MAIN_KEYS: ClassVar[tuple[str, ...]]
    """The five actions with which its help opens."""
    LISTS_RULES = False
    parts: Sequence["Part[Any]"] = ()
    BINDINGS = [key("enter", "take", "Take up what is selected or shown")]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.display = False
        self.playing = False
        self.typing = False
        """While set, characters go to `take_character` and are not commands."""
        self._is_refused = False
        """Whether the screen is not for this kind of rule, so that its keys would do nothing."""
        self._drawn_for: Document | None = None
        self._enter_does: tuple[str, Callable[[], Any]] | None = None

    @property
    def document(self) -> Document:
        return self.shell.workspace.current

    @property
    def rule(self) -> Rule:
        return self.document.rule

    @property
    def area(self) -> tuple[int, int]:
        # Known before the layout is, so a key typed right after a change of screen finds it drawn.
        return self.app.size.width, self.app.size.height - _BAR_LINES

    def subject(self) -> Document:
        """Return the document to save or copy. In a list, it is the highlighted rule."""
        return self.document

    def reset(self) -> None:
        """Forget whatever belonged to the rule before."""
        self.first_line = 0
        for part in self.parts:
            part.reset()

    def leave(self) -> None:
        """Pause, because another screen or a dialog is about to cover this one."""

    def poll(self) -> bool:
        """Look for changes on disk, and say whether there were any."""
        return False

    def take_character(self, event: events.Key) -> bool:
        return False

    def take_paste(self, text: str) -> bool:
        return False

    @property
    def escapes_at_once(self) -> bool:
        """Whether escape leaves its mode even while work is running, which then goes on."""
        return False

    def escape(self) -> bool:
        """Leave a mode of this screen, and say whether there was one."""
        return False

    def undo(self, again: bool = False) -> bool:
        """Undo a step within a mode of this screen, or do it again, and say whether one did."""
        return False

    def content(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    def draw(self, width: int, height: int) -> list[Line]:
        if self._drawn_for is not self.document:
            self._drawn_for = self.document
            self.reset()
        self._enter_does = None
        self._is_refused = False
        try:
            return self.content(width, height)
        except NccaError as error:
            page = self.text_page(width)
            self.explain(page, error)
            return self.scrolled(page.lines, height)

    def text_page(self, width: int) -> Page:
        page = self.page(width - 2)
        page.lines += [[]] * (self.area[1] > 12)
        return page

    def on_enter_do(self, hint: str, action: Callable[[], Any]) -> None:
        """Set what enter does. Drawing calls this, so that the screen and the key agree."""
        self._enter_does = (hint, action)

    @cached_property
    def all_keys(self) -> list[Binding]:
        return [*declared(type(self)), *APP_KEYS]

    @property
    def help_paragraphs(self) -> list[str]:
        paragraphs = with_keys(self.HELP, self.all_keys).split("\n\n")
        return [" ".join(paragraph.split()) for paragraph in paragraphs]

    def key_for(self, *actions: str) -> str:
        return key_for(self.all_keys, *actions)

    def hint(self, label: str, *actions: str) -> Hint:
        return Hint(self.key_for(*actions), label)

    def offer(self, page: Page, action: str, text: str, aligned: bool = False) -> None:
        """Write a key and what it does. `aligned` pads the key to the width of enter."""
        page.offer(self.key_for(action).ljust(len(self.key_for("take")) if aligned else 0), text)

    def require(self, action: str) -> None:
        """Raise the reason why the action cannot be done now, if there is one."""
        if action == "take" and not self._enter_does:
            raise InputError("There is nothing here to take up just now")

    def claim(self, action: str) -> "Part[Any] | Pane | None":
        """Return the first part that has the action and allows it, or raise the last refusal."""
        name = action.partition("(")[0]
        owners: list[Part[Any] | Pane] = [*self.parts, self]
        capable = [owner for owner in owners if hasattr(owner, f"action_{name}")]
        for owner in capable[:-1]:
            with suppress(NccaError):
                owner.require(name)
                return owner
        if not capable:
            return None
        try:
            capable[-1].require(name)
        except NccaError as error:
            raise InputError(str(error)[:1].upper() + str(error)[1:]) from error
        return capable[-1]

    def owner_of(self, action: str) -> "Part[Any] | Pane | None":
        """Return what would do the action now, so that only such actions are offered."""
        with suppress(NccaError):
            return self.claim(action)
        return None

    def require_conserving(self, work: str) -> None:
        if not self.rule.states.weighed:
            raise InputError(f"{work} needs numbers on the states, which Relabel looks for")
        verdict = self.verdict_job().result
        if not verdict:
            fails = verdict is not None and verdict.conserving is False
            state = "this one does not" if fails else "that is not known of this one"
            raise InputError(f"{work} needs a rule that conserves, and {state}")

    def on_key(self, event: events.Key) -> None:
        """Answer a character that no binding took."""
        if event.is_printable:
            name = "Space" if event.key == "space" else f"The key {event.character}"
            self.shell.say(f"{name} has no use here; {self.key_for('help')} lists the keys")

    def hints(self) -> list[Hint]:
        own = [self.hint(self._enter_does[0], "take")] if self._enter_does else []
        labelled = (binding for binding in declared(type(self)) if binding.tooltip)
        usable = (binding for binding in labelled if self.owner_of(binding.action))
        return own if self._is_refused else own + hints_of(usable)

    def adopt(self, rule: Rule, show: str | None = None, keep_start: bool = False) -> None:
        """Take up a rule that was made from the current one."""
        start = self.document.chosen_start if keep_start else None
        self.shell.open(Document(rule, Origin.CONSTRUCTED, chosen_start=start))
        self.shell.show(show or str(self.id))

    def action_take(self) -> Any:
        return self._enter_does[1]() if self._enter_does else None

    def job(self, name: Hashable, work: Callable[[Progress], Result]) -> Job[Result]:
        """Return the current rule's job of this name, and request it if it is new."""
        return self.shell.jobs.request(self.document.jobs, name, work)

    def unfinished(self, job: Job[Any], width: int, height: int) -> list[Line]:
        """Draw a job's progress, or the reason why it has no result."""
        page = self.text_page(width)
        self._is_refused = isinstance(job.error, NotApplicableError)
        self.describe_unfinished(page, job)
        if self._is_refused:
            page.heading("What this screen does")
            page.text(self.help_paragraphs[0], "muted")
        return self.scrolled(page.lines, height)

    def when_done(self, page: Page, job: Job[Result], write: Callable[[Result], None]) -> None:
        if job.result is not None:
            write(job.result)
        elif job.error:
            page.text(f"Not shown: {job.error}.", "unsure")
        else:
            self.describe_unfinished(page, job)

    def describe_unfinished(self, page: Page, job: Job[Any]) -> None:
        if job.error:
            self.explain(page, job.error)
        elif job.stopped:
            page.text("Stopped, with no answer yet.", "unsure")
            self.offer(page, "take", "start again")
            self.on_enter_do("start again", self.start_again)
        elif job.started:
            page.text(f"{job.stage}…", "strong")
            if job.done is not None:
                room = min(40, page.width - 6)
                full = round(job.done * room)
                bar = [Span("█" * full, "key"), Span("░" * (room - full), "muted")]
                page.lines.append([*bar, Span(f" {job.done:.0%}")])
            self.offer(page, "escape", "stop")

    def start_again(self) -> None:
        self.document.jobs.drop_unfinished()

    def explain(self, page: Page, error: NccaError) -> None:
        rule = self.shell.workspace.current.rule
        message = str(error)
        page.text(f"{message[0].upper()}{message[1:]}." if not error.place else message, "unsure")
        lacks = error.lacks if isinstance(error, NotApplicableError) else None
        if lacks == "numbers":
            page.text(f"A total needs a number for each of {rule.states.brief()}.", "muted")
        page.blank()
        target, offer = _SCREEN_FOR_WHAT_IS_LACKING[lacks]
        self.offer(page, "take", offer)
        schedule = rule.schedule
        draws_bits = all(schedule.sources[name].size == 2 for name in schedule.noise)
        has_only_bits = schedule.features == ("noise",) and draws_bits
        if lacks == "uniformity" and has_only_bits and rule.parameters:
            advice = "set its probabilities to 0 or 1, which leaves no noise"
            self.offer(page, "parameters", advice, aligned=True)
        self.on_enter_do(f"go to {target.title()}", lambda: self.shell.show(target, self.id))


Host = TypeVar("Host", bound=Pane)


class Part(Generic[Host]):
    """A piece of a screen, with its own state and `action_` methods for its keys."""

    def __init__(self, pane: Host) -> None:
        self.pane = pane

    @property
    def shell(self) -> Shell:
        return self.pane.shell

    @property
    def rule(self) -> Rule:
        return self.pane.rule

    def reset(self) -> None:
        """Forget whatever belonged to the rule before."""

    def require(self, action: str) -> None:
        """Raise the reason why the action cannot be done now, if there is one."""

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        """Textual asks this of whatever runs an action, by when `require` has decided."""
        return True
