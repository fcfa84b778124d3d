"""A widget that is drawn as whole lines, and sends only those that changed."""

from functools import partial
from typing import TYPE_CHECKING, cast

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, to_ascii
from ncca_tui.ui.shell import Shell
from ncca_tui.ui.theme import style_of
from ncca_tui.workspace.jobs import Job

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.verdict import Verdict

_CACHED_STRIPS = 512


def _with_scenes(verdict: "Verdict") -> "Verdict":
    """Find and cache them here, so that drawing need not wait."""
    for each in (verdict, *verdict.quantities.values()):
        each.scene  # noqa: B018
    return verdict


def _verdict(rule: Rule, progress: Progress) -> "Verdict":
    from ncca_tui.engine.conservation.verdict import check

    return _with_scenes(check(rule, progress))


def _verdicts(rule: Rule, progress: Progress) -> "Verdict":
    from ncca_tui.engine.conservation.quantities import check_quantities

    return _with_scenes(check_quantities(rule, progress))


class Canvas(Widget):
    """Text reaches the screen as segments, so it is never read as markup."""

    ALLOW_SELECT = False
    GROUND = "paper"

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.lines: list[Line] = []
        self._strips: dict[object, Strip] = {}
        self._drawn_in: Look | None = None
        self._drawn_area = (0, 0)

    @property
    def shell(self) -> Shell:
        return cast(Shell, self.app)

    def verdict_job(self) -> "Job[Verdict]":
        document = self.shell.workspace.current
        return self.shell.jobs.request(document.jobs, "verdict", partial(_verdict, document.rule))

    def answer_job(self) -> "Job[Verdict]":
        """Check what the rule is to be checked for: its quantities if it has any, or its total."""
        document = self.shell.workspace.current
        if not document.rule.quantities:
            return self.verdict_job()
        return self.shell.jobs.request(document.jobs, "verdicts", partial(_verdicts, document.rule))

    @property
    def look(self) -> Look:
        return self.shell.look

    def page(self, width: int) -> Page:
        return Page(width, self.look, most_items=600)

    def draw(self, width: int, height: int) -> list[Line]:
        raise NotImplementedError

    @property
    def area(self) -> tuple[int, int]:
        return self.size

    def on_resize(self) -> None:
        if self.area != self._drawn_area:
            self.shell.repaint()

    def redraw(self) -> None:
        self._drawn_area = self.area if self.display else (0, 0)
        width, height = self._drawn_area
        if width < 1 or height < 1:
            return
        old = self.lines
        new = self.draw(width, height)[:height]
        self.lines = new + [[]] * (height - len(new))
        if len(old) != height or self._drawn_in != self.look:
            self._drawn_in = self.look
            self._strips.clear()
            self.refresh()
        elif self.lines != old:
            changed = (y for y in range(height) if self.lines[y] != old[y])
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def render_lines(self, crop: Region) -> list[Strip]:
        # A canvas has no border or padding, so Textual's pass that adds them is skipped.
        return [self.render_line(y).crop(crop.x, crop.right) for y in crop.line_range]

    def render_line(self, y: int) -> Strip:
        line = tuple(self.lines[y]) if 0 <= y < len(self.lines) else ()
        width = self.size.width
        look = self.look
        if (width, line) not in self._strips:
            if len(self._strips) > _CACHED_STRIPS:
                self._strips.clear()
            segments = []
            for text, role, fg, bg in line:
                if text:
                    style = style_of(look, self.GROUND, role, fg, bg)
                    segments.append(Segment(to_ascii(text) if look.ascii else text, style))
            blank = style_of(look, self.GROUND, "", None, None)
            self._strips[width, line] = Strip(segments).adjust_cell_length(width, blank)
        return self._strips[width, line]
