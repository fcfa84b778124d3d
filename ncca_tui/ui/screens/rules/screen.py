"""The Rules screen."""

from dataclasses import replace

from textual import events

from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.plane import first_cells
from ncca_tui.render.coloring import lanes_of
from ncca_tui.render.painter import Painter
from ncca_tui.render.text import Line, Span, beside, fit, printable
from ncca_tui.render.view import View
from ncca_tui.render.wording import terms
from ncca_tui.storage import rule_files
from ncca_tui.storage.library import Entry
from ncca_tui.ui.actions.editing import edit
from ncca_tui.ui.keys import Hint, key
from ncca_tui.ui.screens.rules.catalog import Catalog
from ncca_tui.ui.widgets.player import Player
from ncca_tui.workspace.document import Document
from ncca_tui.workspace.jobs import Jobs

_SHELVES = {"library": "Library", "here": "This folder", "yours": "Your folder", "golly": "Golly"}
_VERDICT_WIDTH = 13


class RulesPane(Player):
    TITLE = "Rules"
    LISTS_RULES = True
    HINTS_AT_STEPPING = False
    HELP = """Pick a rule to explore: from the library, the working folder or your own folder.

    {take} opens the selected rule, and every other screen is then about that rule. To see the
    paper at work, open moreira-example and press {show('relabel')}, {take}, {show('completion')},
    {take}.

    The filter searches names, descriptions and verdicts, and an installed Golly's rules.
    {open} opens a rule by its text, such as
    184 or B3/S23. A file that changes on disk is read again."""
    MAIN_KEYS = ("take", "filter", "open", "edit", "play")
    BINDINGS = [
        key("/", "filter", "Filter the list as you type", "filter"),
        key("e", "edit", "Edit the selected rule", "edit"),
        key("home 0", "move(0, -1000000)", "Go to the first rule"),
        key("end", "move(0, 1000000)", "Go to the last rule"),
    ]

    def __init__(self, id: str) -> None:
        super().__init__(id)
        self._catalog: Catalog | None = None
        self._query = ""
        self._selected = 0
        self._shown: list[Entry] = []
        self._previewed: Entry | None = None
        self._jobs = Jobs()

    def poll(self) -> bool:
        if self._catalog is None or not self._catalog.rescan():
            return False
        paths = [entry.path for entry in self._catalog.matching(self._query)]
        if self._previewed and self._previewed.path in paths:
            self._selected = paths.index(self._previewed.path)
        self._jobs.drop("cards")
        return True

    def subject(self) -> Document:
        job = self._jobs.get("preview")
        if job is None or job.result is None:
            raise InputError("No rule that has been read is highlighted")
        document: Document = job.result
        return document

    def start_again(self) -> None:
        self._jobs.drop("cards")
        self._jobs.drop("preview")

    def leave(self) -> None:
        super().leave()
        self.typing = False

    def escape(self) -> bool:
        filtered = self.typing or bool(self._query)
        self.typing = False
        self._query = ""
        if filtered and self._catalog and self._previewed in self._catalog.entries:
            self._selected = self._catalog.entries.index(self._previewed)
        return filtered

    def content(self, width: int, height: int) -> list[Line]:
        self._catalog = self._catalog or Catalog()
        self._shown = self._catalog.matching(self._query)
        self._selected = max(0, min(self._selected, len(self._shown) - 1))
        narrow = min(width, max(34, min(48, width // 4))) if width >= 56 else width
        right = self._preview(max(1, width - narrow - 2), height)
        self.shell.jobs.request(self._jobs, "cards", self._catalog.fill, background=True)
        left = [self._filter_line(), *self._list(self._catalog, narrow, height - 1)]
        return beside(left, narrow, right)

    def _filter_line(self) -> Line:
        if not (self.typing or self._query):
            return [Span(f" {self.key_for('filter')}", "key"), Span(" filter", "muted")]
        cursor = Span(" ", "selected" if self.typing else "")
        query = Span(printable(self._query[-26:]), "strong")
        return [Span(f" {self.key_for('filter')} ", "key"), query, cursor]

    def _list(self, catalog: Catalog, width: int, height: int) -> list[Line]:
        lines: list[Line] = []
        selected_line = 0
        shelf = ""
        for index, entry in enumerate(self._shown):
            if entry.shelf != shelf:
                shelf = entry.shelf
                lines.append([Span(f" {_SHELVES[shelf]}", "heading")])
            marker = "▸" if entry.path == self.document.path else " "
            verdict = catalog.verdict_of(entry)
            name = fit([Span(f"{marker}{printable(entry.id)}")], max(8, width - _VERDICT_WIDTH))
            line = fit([*name, Span(" "), verdict], width)
            if index == self._selected:
                selected_line = len(lines)
                line = [Span(span.text, "selected") for span in line]
            lines.append(line)
        margin = min(2, (height - 1) // 2)
        first = max(self.first_line, selected_line + margin + 1 - height)
        self.first_line = max(0, min(first, selected_line - margin, len(lines) - height))
        shown = lines[self.first_line : self.first_line + height]
        more = len(lines) - self.first_line - height
        if more > 0 and margin:
            shown[-1] = [Span(" ↓", "key"), Span(f" {more + 1} more", "muted")]
        return shown

    def _preview(self, width: int, height: int) -> list[Line]:
        page = self.page(width - 1)
        entry = self._shown[self._selected] if self._shown else None
        if entry != self._previewed:
            self._previewed = entry
            self._jobs.drop("preview")
            self.discard_run()
        if entry is None:
            page.text("No rule matches.", "unsure")
            self.offer(page, "escape", "clear the filter")
            return page.lines
        job = self.shell.jobs.request(
            self._jobs, "preview", lambda _: Document.from_file(entry.path)
        )
        document = job.result
        if job.error:
            page.text(str(job.error), "no")
            page.blank()
            if not rule_files.is_yaml(entry.path):
                page.text("Mend it in a text editor; it is read again once it changes.", "muted")
            else:
                self.offer(page, "take", "mend it in the editor")
                self.on_enter_do("edit", self.action_edit)
        elif document is None:
            self.describe_unfinished(page, job)
        else:
            self.on_enter_do("open", lambda: self._open(document))
            rule = document.rule
            page.text(rule.name[:300], "strong")
            page.text(terms.shape(rule), "muted")
            page.text(rule.description[:2000])
            page.text(rule.source[:500], "muted")
            head = [*page.lines[: max(2, height // 2 - 1)], []]
            return head + self._thumbnail(document, width, height - len(head))
        return page.lines

    def _thumbnail(self, document: Document, width: int, height: int) -> list[Line]:
        rule = document.rule
        tall = max(1, height - 1)
        if rule.uniform and rule.body.has_open_entries:
            return []
        if not self.views:
            rows = tall * Painter.for_rule(rule, self.look).rows_per_line
            start = rule.initial
            if start.cells is None:
                start = replace(start, width=None, height=lanes_of(rule) or None)
            cells = first_cells(start, rule, (rows, width))
            view = View(History(rule, cells, seed=start.seed), self.look)
            view.centre(width, tall)
            self.begin([view], width, tall)
        view = self.views[0]
        return [*self.picture(view, width, tall), self.crop_item() or view.painter.legend(width)]

    def _open(self, document: Document) -> None:
        self._jobs.drop("preview")
        self.shell.open(document)

    def hints(self) -> list[Hint]:
        if self.typing:
            select = self.hint("select", "move(0, -1)", "move(0, 1)")
            return [self.hint("open", "take"), select, self.hint("clear the filter", "escape")]
        return super().hints()

    def take_character(self, event: events.Key) -> bool:
        if event.key in ("backspace", "ctrl+u"):
            self._query = self._query[:-1] if event.key == "backspace" else ""
        elif event.is_printable and event.character:
            self._query += event.character
        else:
            return False
        self._selected = 0
        return True

    def take_paste(self, text: str) -> bool:
        self.typing = True
        self._query += " ".join(text.split())
        self._selected = 0
        return True

    def action_filter(self) -> None:
        self.typing = True

    def action_move(self, across: int, down: int) -> None:
        self._selected = max(0, min(self._selected + down, len(self._shown) - 1))

    async def action_edit(self) -> None:
        entry = self._previewed
        is_other = entry and entry.path != self.document.path
        await edit(self.shell, entry.path if entry and is_other else self.document)
