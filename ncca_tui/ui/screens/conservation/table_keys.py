"""The rule's own table: looking through it, and changing one entry."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from ncca_tui.engine.automaton.arrays import word_number
from ncca_tui.engine.automaton.editing import with_entry
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.limits import readable
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.loading.cells import row_reader
from ncca_tui.render.entries import EntryPictures
from ncca_tui.render.page import MARKS
from ncca_tui.render.text import Line, Span, beside, facts, fit, printable
from ncca_tui.render.wording.conservation import verdict_line
from ncca_tui.storage import files
from ncca_tui.ui.actions.asking import ask, ask_path, file_stem
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.screens.conservation.repair_keys import RepairKeys
from ncca_tui.workspace.document import Document, Origin

_TEXT_LINES = 4


class TableKeys(RepairKeys):
    BINDINGS = [
        key("]", "change(1)", "In the table, give the entry the next state"),
        key("[", "change(-1)", "In the table, give the entry the previous state"),
        key("/", "ask_entry", "In the table, go to a neighbourhood"),
        key(">", "other_body(1)", "In the table, show the next phase or place"),
        key("<", "other_body(-1)", "In the table, show the previous phase or place"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._entry = 0
        self._body = 0
        self._grid = (1, 1)
        self._edits: list[Document] = []
        """The documents of this round of changes, between which the table stays open."""

    def reset(self) -> None:
        stays = self.detail == "table" and self.document in self._edits
        super().reset()
        if stays:
            self.detail = "table"
        else:
            self._entry = self._body = 0
            self._edits = []

    def _pictures(self) -> EntryPictures:
        return EntryPictures(self.rule, self.rule.schedule.cases.flat[self._body], self.look)

    def table_lines(self, width: int, height: int) -> list[Line]:
        pictures = self._pictures()
        pitch = pictures.width + 1
        gap = int(pictures.height > 1 or height > 30 or pictures.count <= 32)
        across = max(1, (width - 1) // pitch)
        # Whole runs of the last input to a line make the table's order plain.
        across -= across % self.rule.q if across > self.rule.q else 0
        down = max(1, (height - _TEXT_LINES + gap) // (pictures.height + gap))
        self._grid = (across, down)
        self._entry = max(0, min(self._entry, pictures.count - 1))
        first = self._entry - self._entry % (across * down)
        shown = range(first, min(first + across * down, pictures.count))
        lines: list[Line] = []
        for start in shown[::across]:
            row: list[Line] = []
            for column, entry in enumerate(range(start, min(start + across, shown.stop))):
                row = beside(
                    row, column * pitch, pictures.picture(entry, entry == self._entry), gap=1
                )
            lines += row + [[]] * gap
        room = max(0, height - _TEXT_LINES)
        return [
            self._table_title(shown, pictures.count),
            [],
            *(lines + [[]] * room)[:room],
            *self._table_foot(width),
        ]

    def _table_title(self, shown: range, count: int) -> Line:
        schedule = self.rule.schedule
        text = (
            f"  entries {readable(shown.start + 1)} to {readable(shown.stop)} of {readable(count)}"
        )
        if schedule.cases.size > 1:
            phase, place = divmod(self._body, schedule.cases[0].size)
            text += f"; phase {phase}" * (schedule.period > 1)
            text += f"; place {place + 1} of {schedule.cases[0].size} in the tile" * (
                max(schedule.tile) > 1
            )
        return [Span(" Table", "heading"), Span(text, "muted")]

    def _table_foot(self, width: int) -> list[Line]:
        states = self.rule.states
        bits = self.rule.schedule.cases.flat[self._body].bits
        notes = ["+1 and -1 mark where particles come and go"] * states.weighed
        notes += [f"bits: {' '.join(f'{name}{list(offset)}' for name, offset in bits)}"] * bool(
            bits
        )
        notes += [states.brief()] * bool(states.names and states.values)
        verdict = self.verdict_job().result
        answer = (
            []
            if verdict is None
            else [MARKS[verdict.conserving], Span(f" {printable(verdict_line(verdict))}")]
        )
        return [
            [Span(" "), *facts([[Span(printable(note), "muted")] for note in notes], width - 1)],
            fit([Span(" "), *answer], width),
        ]

    def hints(self) -> list[Hint]:
        if self.detail != "table":
            return super().hints()
        arrows = self.hint("move", "move(-1, 0)", "move(0, -1)", "move(0, 1)", "move(1, 0)")
        hints = [self.hint("change result", "change(-1)", "change(1)")] * self.rule.uniform
        hints += [self.hint("other body", "other_body(-1)", "other_body(1)")] * (
            self.rule.schedule.cases.size > 1
        )
        return [
            *hints,
            arrows,
            self.hint("back", "escape"),
            self.hint("find", "ask_entry"),
            self.hint("LaTeX", "export"),
        ]

    def check_action(self, action: str, parameters: tuple[Any, ...]) -> bool:
        if action in ("change", "ask_entry", "other_body"):
            return self.detail == "table"
        return super().check_action(action, parameters)

    def action_table(self) -> None:
        self.rule.require_whole()
        self.action_detail("table")

    def action_move(self, across: int, down: int) -> None:
        if self.detail == "table":
            self._entry += across + down * self._grid[0]
        else:
            super().action_move(across, down)

    def action_page(self, down: int) -> None:
        if self.detail == "table":
            self.action_move(0, down * self._grid[1])
        else:
            super().action_page(down)

    def action_other_body(self, change: int) -> None:
        self._body = (self._body + change) % self.rule.schedule.cases.size

    def action_change(self, change: int) -> None:
        old = self.document
        rule = with_entry(
            self.rule, self._entry, (self._pictures().result(self._entry) + change) % self.rule.q
        )
        old.superseded |= old in self._edits[1:]
        new = Document(replace(rule, initial=old.start), Origin.TYPED)
        self._edits = [*(self._edits or [old]), new]
        self.shell.open(new)

    async def export_table(self) -> None:
        from ncca_tui.render.export.latex import rule_latex

        rule = self.rule

        def write(path: Path, overwrite: bool, progress: Progress) -> None:
            if path.suffix.lower() != ".tex":
                raise InputError("the table goes into a .tex file", place=str(path))
            files.write_text(path, rule_latex(rule, progress), overwrite)

        hint = "The table and the moves, as LaTeX."
        await ask_path(self.shell, "Export the table", hint, f"{file_stem(rule)}.tex", write)

    async def action_ask_entry(self) -> None:
        body = self.rule.schedule.cases.flat[self._body].body

        def entry(text: str, _: object) -> int:
            cells = row_reader(self.rule.states)(text.replace("/", " "))
            if len(cells) != body.n:
                raise InputError(f"a neighbourhood has {body.n} cells, not {len(cells)}")
            return int(word_number(cells, body.q) << body.bits)

        hint = f"Its {body.n} cells, from {self.rule.states.brief()}."
        await ask(
            self.shell,
            "Go to a neighbourhood",
            hint,
            "",
            entry,
            lambda found: setattr(self, "_entry", found),
        )
