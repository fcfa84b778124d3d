"""The Census screen."""

import os
from functools import partial
from pathlib import Path
from typing import Any

from ncca_tui.engine.automaton.errors import InputError, LimitError
from ncca_tui.engine.automaton.history import History
from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.census.family import MEMORY, Census
from ncca_tui.engine.loading import text as texts
from ncca_tui.render.text import Line, Span, beside, facts, fit, plural
from ncca_tui.render.view import View
from ncca_tui.render.wording.census import counted
from ncca_tui.storage import stars
from ncca_tui.ui.actions import documents
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.keys import key, with_keys
from ncca_tui.ui.screens.census.gallery import Exhibit, Filtered, Gallery, Sampled
from ncca_tui.ui.widgets.player import Player
from ncca_tui.workspace.jobs import Job, Jobs

# Paging through shapes should not take gigabytes unasked on a shared machine.
_UNASKED_MEMORY = 2**27
_THUMBNAIL_HISTORY = 2**19
_HEAD_LINES = 2
_FOOT_LINES = 1
_TILE = (20, 8)
_ROOMY_TILE = (33, 11)


class CensusPane(Player):
    TITLE = "Census"
    LISTS_RULES = True
    HELP = """Every conserving rule with the chosen numbers of states and inputs, all running from
    the same start. {take} opens the selected one on every other screen.

    A class holds a rule, its mirror image and their conjugates, in which particles and holes
    trade places. A filter examines the rules in order and shows what it has found so far.

    Where the rules are too many to count, exactly uniform samples take their place. A star saves
    the rule as a file in your folder, which the Rules screen lists."""
    BINDINGS = [
        key("[", "reshape(-1, 0)", "One state fewer", "states"),
        key("]", "reshape(1, 0)", "One state more", "states"),
        key("<", "reshape(0, -1)", "One input fewer", "inputs"),
        key(">", "reshape(0, 1)", "One input more", "inputs"),
        key("r", "random", "Jump to a random rule", "random"),
        key("*", "star", "Star the rule, or take its star away", "star"),
        key("space", "play", "Play or pause", "play"),
        key("i", "ask_index", "Jump to a rule by its index"),
        key("c", "filter(0)", "Keep one rule for each class, or all"),
        key("v", "filter(1)", "Keep only reversible rules, or all"),
        key("C", "count", f"Count with up to {MEMORY // 2**30} GB of memory"),
        key("S", "reseed", "Run them from other random cells"),
        key("home 0", "jump(0)", "Go to the first rule"),
        key("end", "jump(-1)", "Go to the last rule"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._family = Census(3, 3, memory=_UNASKED_MEMORY)
        self._filters = [False, False]
        self._jobs = Jobs()
        self._gallery: Gallery | None = None
        self._selected = self._seed = 0
        self._grid = (1, 1)
        self._page = range(0)
        self._exhibits: list[Exhibit] = []
        self._star_paths: list[Path] = []
        self._starred: list[bool] = []

    def reset(self) -> None:
        """The gallery does not depend on the current rule."""

    def leave(self) -> None:
        super().leave()
        if "grow" in self._jobs and self._jobs["grow"].running:
            self._jobs.drop("grow")

    def poll(self) -> bool:
        before = self._starred
        self._starred = list(map(os.path.exists, self._star_paths))
        return before != self._starred

    def start_again(self) -> None:
        self._jobs.drop(*self._jobs)
        self._gallery = None
        self._selected = 0
        self.discard_run()

    def discard_run(self) -> None:
        super().discard_run()
        self._exhibits = []
        self._star_paths = []

    def content(self, width: int, height: int) -> list[Line]:
        count = self.shell.jobs.request(self._jobs, "count", self._family.count)
        if count.running:
            page = self.text_page(width)
            self.describe_unfinished(page, count)
            return [self._title([], width), *self.scrolled(page.lines, height - 1)]
        gallery = self._gallery = self._gallery or self._new_gallery(count.result)
        room = max(2, height - _HEAD_LINES - _FOOT_LINES)
        tile = _ROOMY_TILE if width >= 140 and room >= 33 else _TILE
        self._grid = across, down = max(1, width // tile[0]), max(1, room // tile[1])
        first = self._selected - self._selected % (across * down)
        work = self._grow(gallery, first + across * down)
        if not (work and work.running):
            self._selected = max(0, min(self._selected, gallery.size - 1))
            first = self._selected - self._selected % (across * down)
        page_range = range(first, min(first + across * down, gallery.size))
        tiles = self._tiles(gallery, page_range, width // across - 1, room // down - 1)
        head = [self._title(self._summary(gallery), width), self._state(count, work, width)]
        return [*head, *(tiles + [[]] * room)[:room], self._foot(width)]

    def _new_gallery(self, total: int | None) -> Gallery:
        classes, reversible = self._filters
        if total is None:
            return Sampled(self._family.filtered(classes, reversible=False))
        kind = Filtered if classes or reversible else Gallery
        return kind(self._family.filtered(classes, reversible), total)

    def _grow(self, gallery: Gallery, reach: int) -> Job[bool] | None:
        if "grow" in self._jobs and self._jobs["grow"].result:
            del self._jobs["grow"]
        if not gallery.wants_work(reach):
            return None
        return self.shell.jobs.request(self._jobs, "grow", partial(gallery.grow, reach))

    def _title(self, summary: Line, width: int) -> Line:
        shape = f" {plural(self._family.q, 'state')}, {plural(self._family.n, 'input')}"
        return fit([Span(shape, "heading"), Span("  "), *summary], width)

    def _summary(self, gallery: Gallery) -> Line:
        if isinstance(gallery, Sampled):
            return [Span("uniform random samples", "strong"), Span(" (not counted)", "muted")]
        text = counted(gallery.size, gallery.family.classes, gallery.family.reversible)
        whole = not isinstance(gallery, Filtered) or gallery.scanned == gallery.total
        return [Span(text, "strong"), Span(" (exact)" if whole else " so far", "muted")]

    def _state(self, count: Job[int], work: Job[bool] | None, width: int) -> Line:
        """The filters, and what is going on behind the gallery."""
        keys = (self.key_for("filter(0)"), self.key_for("filter(1)"))
        items = [
            [Span(name, "key"), Span(f" [{'x' if on else ' '}] {text}", "" if on else "muted")]
            for name, text, on in zip(keys, ("classes", "reversible"), self._filters, strict=True)
        ]
        gallery = self._gallery
        note = ""
        if isinstance(gallery, Filtered) and gallery.scanned < gallery.total:
            note = f"{gallery.scanned:,} examined, {gallery.scanned / gallery.total:.1%}"
        if work and work.error:
            note = str(work.error)
        elif work:
            way = "{count} goes on" if work.stopped else "{escape} stops"
            note = with_keys(f"{note or 'drawing…'} ({way})", self.all_keys)
        if isinstance(gallery, Sampled):
            del items[1]
            if not note and (count.stopped or self._may_ask_for_memory(count)):
                items.append(
                    [
                        Span(self.key_for("count"), "key"),
                        Span(f" count, in up to {MEMORY // 2**30} GB"),
                    ]
                )
            elif not note:
                note = "too many to count"
        elif not note:
            items.append(
                [Span(self.key_for("ask_index"), "key"), Span(" jump to an index", "muted")]
            )
        return fit([Span(" "), *facts(items, width), Span(f"  {note}", "unsure")], width)

    def _may_ask_for_memory(self, count: Job[int]) -> bool:
        return self._family.memory < MEMORY and self._family.countable and bool(count.error)

    def _tiles(self, gallery: Gallery, page: range, width: int, height: int) -> list[Line]:
        width = max(width, 1)
        height = max(height, 1)
        if page != self._page or not self.views or self.picture_size != (width, height):
            self._show_page(gallery, page, width, height)
        lines: list[Line] = []
        for top in range(0, len(self.views), self._grid[0]):
            row: list[Line] = []
            for column, view in enumerate(self.views[top : top + self._grid[0]]):
                tile = [self._caption(top + column, width), *self.picture(view, width, height)]
                row = beside(row, column * (width + 1), tile, gap=1)
            lines += row
        return lines

    def _show_page(self, gallery: Gallery, page: range, width: int, height: int) -> None:
        self.discard_run()
        self._page = page
        exhibits = gallery.exhibits(page)
        if exhibits:
            cells = Start(seed=self._seed).build(exhibits[0].rule.states, 1, (1, width))
            runs = (History(exhibit.rule, cells, _THUMBNAIL_HISTORY) for exhibit in exhibits)
            self.begin([View(run, self.look) for run in runs], width, height)
        self._exhibits = exhibits
        self._star_paths = [stars.star_path(exhibit.rule) for exhibit in exhibits]
        self.poll()

    def _caption(self, place: int, width: int) -> Line:
        chosen = self._page[place] == self._selected
        text = self._exhibits[place].caption
        room = max(2, width - 2)
        text = text if len(text) <= room else f"…{text[1 - room :]}"
        star = Span(" ★" if self._starred[place] else "  ", "selected" if chosen else "unsure")
        return [Span(f"{text:{room}}", "selected" if chosen else "muted"), star]

    @property
    def _exhibit(self) -> Exhibit | None:
        shown = self._exhibits and self._selected in self._page
        return self._exhibits[self._selected - self._page.start] if shown else None

    def _foot(self, width: int) -> Line:
        exhibit = self._exhibit
        if not exhibit:
            return []
        self.on_enter_do("open", lambda: self.adopt(exhibit.rule, "diagram"))
        text = rule_text(exhibit.rule) or ""
        name = [Span(f"Rule {text}" if len(text) < width - 20 else exhibit.rule.name)]
        legend = self.views[0].painter.legend(width // 2)
        return [Span(" "), *facts([self.clock_item(), name, legend], width - 1)]

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action == "star":
            return self._exhibit is not None
        if action in ("random", "ask_index", "jump"):
            return self._gallery is not None
        return super().check_action(action, parameters)

    def action_move(self, across: int, down: int) -> None:
        self._select(self._selected + across + down * self._grid[0])

    def action_page(self, down: int) -> None:
        self._select(self._selected + down * self._grid[0] * self._grid[1])

    def action_jump(self, position: int) -> None:
        if self._gallery:
            self._select(position % max(self._gallery.size, 1))

    def _select(self, position: int) -> None:
        if gallery := self._gallery:
            ahead = self._grid[0] * self._grid[1] if isinstance(gallery, Sampled) else 0
            self._selected = max(0, min(position, gallery.size - 1 + ahead))

    def action_random(self) -> None:
        if isinstance(self._gallery, Sampled):
            self._select(self._gallery.size + self._grid[0] * self._grid[1])
        elif self._gallery:
            self._select(self._gallery.random_position())

    async def action_ask_index(self) -> None:
        gallery = self._gallery
        if gallery is None or isinstance(gallery, Sampled):
            raise InputError("Rules have indexes only once they have been counted")

        def position(text: str, _: object) -> int:
            index = texts.integer(text.strip().lstrip("#"), "the index")
            self._family.require_index(index)
            return gallery.position_of(index)

        hint = f"From 0 to {gallery.total - 1:,}."
        await ask(self.shell, "Jump to an index", hint, "", position, self._select)

    def action_reshape(self, states: int, inputs: int) -> None:
        q = max(1, self._family.q + states)
        n = max(1, self._family.n + inputs)
        if (q, n) != (self._family.q, self._family.n):
            self._family = Census(q, n, memory=_UNASKED_MEMORY)
            self.start_again()

    def action_filter(self, which: int) -> None:
        if which and isinstance(self._gallery, Sampled):
            raise LimitError("Reversible rules are too rare to sample; they need a count")
        self._filters[which] = not self._filters[which]
        self._jobs.drop("grow")
        self._gallery = None
        self._selected = 0
        self.discard_run()

    def action_count(self) -> None:
        if "grow" in self._jobs and self._jobs["grow"].stopped:
            del self._jobs["grow"]
        elif isinstance(self._gallery, Sampled):
            self._family = Census(self._family.q, self._family.n)
            self.start_again()

    def action_reseed(self) -> None:
        self._seed += 1
        self.discard_run()

    def action_star(self) -> None:
        if exhibit := self._exhibit:
            documents.star(self.shell, exhibit.rule)
            self.poll()
