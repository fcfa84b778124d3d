"""The rule's own table: looking through it, and changing one entry."""

import math
from dataclasses import replace
from pathlib import Path

from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.automaton.written import Change
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import word_number
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.cells import row_reader
from ncca_tui.engine.rewriting.editing import undoes_all, with_entry
from ncca_tui.render.entries import EntryPictures, entry_pictures
from ncca_tui.render.look import Look
from ncca_tui.render.page import MARKS
from ncca_tui.render.text import Line, Span, facts, fit, printable
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.conservation import verdict_line
from ncca_tui.storage import files
from ncca_tui.ui.actions.asking import ask, ask_path, file_stem
from ncca_tui.ui.keys import ARROWS, Hint, key
from ncca_tui.ui.widgets.subviews import Subview, SubviewPane
from ncca_tui.workspace.document import Document, Origin

_TEXT_LINES = 4
_MOST_KEY_LINES = 4
_LEAST_SPARE_LINES = 8


class TableView(Subview):
    BINDINGS = [
        key("]", "change(1)", "In the table, give the entry the next state"),
        key("[", "change(-1)", "In the table, give the entry the previous state"),
        key("/", "ask_entry", "In the table, go to a neighbourhood"),
        key(">", "other_body(1)", "In the table, go to the next phase, place or cell of a block"),
        key(
            "<",
            "other_body(-1)",
            "In the table, go to the previous phase, place or cell of a block",
        ),
    ]

    def __init__(self, pane: SubviewPane) -> None:
        super().__init__(pane)
        self._entry = 0
        self._body = 0
        self._grid = (1, 1)
        self._cached_pictures: dict[tuple[LocalRule, Look], EntryPictures] = {}
        self._edits: list[Document] = []
        """The documents of this round of changes, between which the table stays open."""

    def reset(self) -> None:
        self._cached_pictures = {}
        if not (self.is_open and self.pane.document in self._edits):
            super().reset()
            self._entry = self._body = 0
            self._edits = []

    @property
    def _local_rule(self) -> LocalRule:
        return self.rule.schedule.local_rules[self._body]

    def _pictures(self) -> EntryPictures:
        key = (self._local_rule, self.pane.look)
        if key not in self._cached_pictures:
            self._cached_pictures = {key: entry_pictures(self.rule, *key)}
        return self._cached_pictures[key]

    def draw(self, width: int, height: int) -> list[Line]:
        pictures = self._pictures()
        columns = self._columns(pictures, width)
        room = max(0, height - _TEXT_LINES - len(columns) + 1)
        self._entry = max(0, min(self._entry, pictures.count - 1))
        page = pictures.page(self._entry, width, room, chosen=self._entry)
        self._grid = (page.across, page.down)
        lines = page.lines
        spare = room - len(lines) - 1
        if len(page.entries) == pictures.count and spare >= _LEAST_SPARE_LINES:
            run = self.pane.run_with_totals(width - 2, spare)
            lines = [*lines, [], *([Span(" "), *line] for line in run)]
        lines = (lines + [[]] * room)[:room]
        return [self._title(pictures, page.entries), *columns, *lines, *self._foot(pictures, width)]

    def _columns(self, pictures: EntryPictures, width: int) -> list[Line]:
        """Say which neighbour each column is, or leave a blank line if the pictures show it."""
        page = self.pane.page(width - 1)
        if pictures.column_key:
            page.text(pictures.column_key, "muted", Span(" "))
        return page.lines[:_MOST_KEY_LINES] or [[]]

    def preview(self, width: int, height: int) -> list[Line]:
        """Draw the table, if all of it fits into this much room."""
        pictures = self._pictures()
        if height < max(_LEAST_SPARE_LINES, pictures.height + 3) or pictures.width >= width:
            return []
        columns = self._columns(pictures, width)
        page = pictures.page(0, width, height - 2 - len(columns), chosen=None)
        if page.entries.stop < pictures.count:
            return []
        return [[], self._title(pictures, page.entries), *columns, *page.lines]

    def _title(self, pictures: EntryPictures, shown: range) -> Line:
        return [Span(" Table", "heading"), Span(f"  {pictures.caption(shown)}", "muted")]

    def _foot(self, pictures: EntryPictures, width: int) -> list[Line]:
        verdict = self.pane.verdict_job().result
        answer: Line = []
        if verdict is not None:
            answer = [MARKS[verdict.conserving], Span(f" {printable(verdict_line(verdict))}")]
        notes = [[Span(printable(note), "muted")] for note in pictures.notes()]
        return [[Span(" "), *facts(notes, width - 1)], fit([Span(" "), *answer], width)]

    def hints(self, usual: list[Hint]) -> list[Hint]:
        hint = self.pane.hint
        schedule = self.rule.schedule
        hints = [hint("change", "change(-1)", "change(1)")]
        if len(schedule.local_rules) > 1:
            hints.append(hint(self._pictures().OTHER_BODY, "other_body(-1)", "other_body(1)"))
        hints += [hint("move", *ARROWS), hint("close", "escape"), hint("find", "ask_entry")]
        if schedule.entries <= limits.TYPESET_ENTRIES.most:
            hints.append(hint("LaTeX", "export"))
        return hints

    def require(self, action: str) -> None:
        if action == "table":
            return
        if not self.is_open:
            raise InputError(f"This key is for the table, which {self.pane.key_for('table')} opens")
        if action == "other_body" and len(self.rule.schedule.local_rules) == 1:
            raise InputError("This rule has one table for every cell and step")

    def action_table(self) -> None:
        self.rule.require_whole()
        self.pane.toggle(self)

    def action_move(self, across: int, down: int) -> None:
        self._entry += across + down * self._grid[0]

    def action_page(self, down: int) -> None:
        self.action_move(0, down * self._grid[1])

    def action_other_body(self, change: int) -> None:
        self._body = (self._body + change) % len(self.rule.schedule.local_rules)

    def action_change(self, change: int) -> None:
        old = self.pane.document
        inputs = self._pictures().inputs(self._entry)
        result = (self._local_rule.body.result_for(inputs) + change) % self.rule.q
        rule = with_entry(self.rule, Change(self._body, inputs, result))
        self._edits = self._edits or [old]
        old.superseded |= old is not self._edits[0]
        if undoes_all(rule, self._edits[0].rule):
            self.shell.open(self._edits[0])
        else:
            self._edits.append(Document(replace(rule, initial=old.start), Origin.TYPED))
            self.shell.open(self._edits[-1])

    async def action_export(self) -> None:
        from ncca_tui.render.export.latex import rule_latex

        rule = self.rule
        limits.TYPESET_ENTRIES.enforce(rule.schedule.entries)

        def write(path: Path, overwrite: bool, progress: Progress) -> None:
            if path.suffix.lower() != ".tex":
                raise InputError("the table goes into a .tex file", place=str(path))
            files.write_text(path, rule_latex(rule, progress), overwrite)

        hint = "The table and the moves, as LaTeX."
        await ask_path(self.shell, "Export the table", hint, f"{file_stem(rule)}.tex", write)

    async def action_ask_entry(self) -> None:
        body = self._local_rule.body

        def entry(text: str, _: object) -> int:
            cells = row_reader(self.rule.states)(text.replace("/", " "))
            if len(cells) != body.n:
                raise InputError(f"a neighbourhood has {body.n} cells, not {len(cells)}")
            return int(word_number(cells, body.q) * math.prod(body.draw_sizes))

        hint = f"Its {body.n} cells, {terms.typed_states(self.rule.states)}."
        await ask(self.shell, "Go to a neighbourhood", hint, "", entry, self._go_to)

    def _go_to(self, entry: int) -> None:
        self._entry = entry
