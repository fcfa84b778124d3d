"""The Census screen."""

import os
from pathlib import Path

from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading import text as texts
from ncca_tui.engine.running.history import History
from ncca_tui.render.text import Line, Span, abreast, facts
from ncca_tui.render.view import View
from ncca_tui.storage import stars
from ncca_tui.ui.actions import documents
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import key
from ncca_tui.ui.screens.census.family_chooser import FamilyChooser
from ncca_tui.ui.screens.census.gallery import Exhibit, Gallery, Sampled
from ncca_tui.ui.widgets.player import Player
from ncca_tui.workspace.document import Document, Origin

_STEPS_OF_A_GRID = 24
_THUMBNAIL_HISTORY = 2**19
_HEAD_LINES = 2
_FOOT_LINES = 1
_TILE = (20, 8)
_ROOMY_TILE = (33, 11)


class CensusPane(Player):
    TITLE = "Census"
    LISTS_RULES = True
    HINTS_AT_STEPPING = False
    HELP = """The conserving rules of the chosen states and shape, all running from the same
    start. {take} opens the selected one on every other screen.

    At first the gallery shows rules that differ from each other, and {random} brings others.
    {next_order} lists all by index, or ranks them by a measure; in a large family, only a sample.

    A class holds a rule, its mirror images and their conjugates, in which particles and holes
    trade places. Where the rules of a line are too many to count, exactly uniform samples take
    their place. A star saves the rule in your folder, which the Rules screen lists."""
    MAIN_KEYS = ("take", "random", "next_order", "reshape(1, 0)", "next_shape")
    BINDINGS = [
        key("*", "star", "Star the rule, or take its star away"),
        key("i", "ask_index", "Jump to a rule by its index"),
        key("S", "reseed", "Run them from other random cells"),
        key("home 0", "jump(0)", "Go to the first rule"),
        key("end", "jump(-1)", "Go to the last rule"),
        *FamilyChooser.BINDINGS,
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self.chooser = FamilyChooser(self)
        self.parts = [self.chooser]
        self._seed = 0
        self._grid = (1, 1)
        self._page = range(0)
        self._exhibits: list[Exhibit] = []
        self._star_paths: list[Path] = []
        self._starred: list[bool] = []

    def reset(self) -> None:
        """Keep the gallery, which does not depend on the current rule."""

    def leave(self) -> None:
        super().leave()
        self.chooser.stop_growing()

    def start_again(self) -> None:
        self.chooser.start_again()

    def subject(self) -> Document:
        if self._exhibit is None:
            raise InputError("No rule is highlighted")
        return Document(self._exhibit.rule, Origin.CONSTRUCTED)

    def poll(self) -> bool:
        before = self._starred
        self._starred = list(map(os.path.exists, self._star_paths))
        return before != self._starred

    def discard_run(self) -> None:
        super().discard_run()
        self._exhibits = []
        self._star_paths = []

    def content(self, width: int, height: int) -> list[Line]:
        chooser = self.chooser
        count = chooser.count_job()
        if count.running:
            page = self.text_page(width)
            self.describe_unfinished(page, count)
            return [chooser.title_line(width), *self.scrolled(page.lines, height - 1)]
        gallery = chooser.current_gallery()
        room = max(2, height - _HEAD_LINES - _FOOT_LINES)
        tile = _ROOMY_TILE if width >= 140 and room >= 33 else _TILE
        across = max(1, width // tile[0])
        down = max(1, room // tile[1])
        self._grid = (across, down)
        first = chooser.selected - chooser.selected % (across * down)
        work = chooser.grow_job(gallery, first + across * down)
        if not (work and work.running):
            chooser.selected = max(0, min(chooser.selected, gallery.size - 1))
            first = chooser.selected - chooser.selected % (across * down)
        page_range = range(first, min(first + across * down, gallery.size))
        tiles = self._tiles(gallery, page_range, width // across - 1, room // down - 1)
        if count.error and chooser.family.on:
            page = self.text_page(width)
            reason = f"A shape's rules can be shown only once they are counted, and {count.error}."
            page.text(reason, "muted", Span(" "))
            tiles = page.lines
        elif work and work.error:
            page = self.text_page(width)
            chooser.describe_failure(page, work.error)
            tiles = [[Span(" "), *line] for line in page.lines] + tiles
        head = [chooser.title_line(width), chooser.state_line(work, width)]
        return [*head, *(tiles + [[]] * room)[:room], self._foot(width)]

    def _tiles(self, gallery: Gallery, page: range, width: int, height: int) -> list[Line]:
        width = max(width, 1)
        height = max(height, 1)
        if page != self._page or not self.views or self.picture_size != (width, height):
            self._show_page(gallery, page, width, height)
        tiles = [
            [self._caption(place, width), *self.picture(view, width, height)]
            for place, view in enumerate(self.views)
        ]
        across = self._grid[0]
        rows = (tiles[first : first + across] for first in range(0, len(tiles), across))
        return [line for row in rows for line in abreast(row, width, gap=1)]

    def _show_page(self, gallery: Gallery, page: range, width: int, height: int) -> None:
        self.discard_run()
        self._page = page
        exhibits = gallery.exhibits(page)
        if exhibits:
            first = exhibits[0].rule
            room = (2 * height, width)
            cells = Start(seed=self._seed).build_on(first.states, (4, *room)[-first.dimension :])
            runs = (History(exhibit.rule, cells, _THUMBNAIL_HISTORY) for exhibit in exhibits)
            self.begin([View(run, self.look) for run in runs], width, height)
            if first.dimension > 1:
                # At first all grids show the same start.
                self.seek(_STEPS_OF_A_GRID)
        self._exhibits = exhibits
        self._star_paths = [stars.star_path(exhibit.rule) for exhibit in exhibits]
        self.poll()

    def _caption(self, place: int, width: int) -> Line:
        chosen = self._page[place] == self.chooser.selected
        text = self._exhibits[place].caption
        room = max(2, width - 2)
        text = text if len(text) <= room else f"…{text[1 - room :]}"
        star = Span(" ★" if self._starred[place] else "  ", "selected" if chosen else "unsure")
        return [Span(f"{text:{room}}", "selected" if chosen else "muted"), star]

    @property
    def _exhibit(self) -> Exhibit | None:
        shown = self._exhibits and self.chooser.selected in self._page
        return self._exhibits[self.chooser.selected - self._page.start] if shown else None

    def _foot(self, width: int) -> Line:
        exhibit = self._exhibit
        if not exhibit:
            return []
        self.on_enter_do("open", lambda: self.adopt(exhibit.rule, "diagram"))
        text = rule_text(exhibit.rule) or ""
        name = [Span(f"Rule {text}" if len(text) < width - 20 else exhibit.rule.name)]
        legend = self.views[0].painter.legend(width // 2)
        return [Span(" "), *facts([self.clock_item(), name, legend], width - 1)]

    def require(self, action: str) -> None:
        super().require(action)
        if action == "star" and self._exhibit is None:
            raise InputError("No rule is highlighted")
        if action in ("ask_index", "jump") and self.chooser.gallery is None:
            raise InputError("The rules are still being counted")

    def action_move(self, across: int, down: int) -> None:
        self._select(self.chooser.selected + across + down * self._grid[0])

    def action_page(self, down: int) -> None:
        self._select(self.chooser.selected + down * self._grid[0] * self._grid[1])

    def action_jump(self, position: int) -> None:
        if self.chooser.gallery:
            self._select(position % max(self.chooser.gallery.size, 1))

    def _select(self, position: int) -> None:
        gallery = self.chooser.gallery
        if gallery:
            ahead = self._grid[0] * self._grid[1] if isinstance(gallery, Sampled) else 0
            self.chooser.selected = max(0, min(position, gallery.size - 1 + ahead))

    async def action_ask_index(self) -> None:
        total = self.chooser.count_job().result
        if total is None:
            raise InputError("Rules have indexes only once they have been counted")

        def checked(text: str, _: object) -> int:
            index = texts.integer(text.strip().lstrip("#"), "the index")
            self.chooser.family.require_index(index)
            return index

        def jump(index: int) -> None:
            self._select(self.chooser.by_index().position_of(index))

        await ask(self.shell, "Jump to an index", f"From 0 to {total - 1:,}.", "", checked, jump)

    def action_reseed(self) -> None:
        self._seed += 1
        self.discard_run()

    def action_star(self) -> None:
        documents.star(self.shell, self.subject().rule)
        self.poll()
