"""Opening, editing, saving and reloading the current rule."""

import os
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from textual.app import SuspendNotSupported

from ncca_tui.engine.automaton.errors import InputError, NccaError
from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.render.text import Span
from ncca_tui.storage import files, library, rule_files
from ncca_tui.ui.terminal.signals import signals_for_others
from ncca_tui.workspace.document import Opened

if TYPE_CHECKING:
    from ncca_tui.ui.app import Explorer

_LONGEST_EDITED = 300_000

Write = Callable[[Path, bool, Progress], str | None]
"""Writes a file, replacing an existing one only if told to. It may return a warning."""


def file_stem(rule: Rule) -> str:
    return re.sub(r"\W+", "-", rule.name.lower().replace("'", ""))[:60].strip("-") or "rule"


def _renumbered(rule: Rule, text: str, old: Rule) -> tuple[Rule, str]:
    """An edited rule must not go on under the number of the rule that it was."""
    if rule.name != old.name or not rule_text(old) or named_by_number(old).name != old.name:
        return rule, text
    name = named_by_number(rule).name if rule_text(rule) else f"{old.name}, edited"
    return replace(rule, name=name), text.replace(f"name: {old.name}\n", f"name: {name}\n", 1)


class Desk:
    def __init__(self, app: "Explorer") -> None:
        self._app = app
        self.drafts: dict[Opened | Path, str] = {}
        """Editor text that was not taken up, by what was being edited."""

    @property
    def _current(self) -> Opened:
        return self._app.session.current

    async def ask_open(self) -> None:
        await self._app.ask(
            "Open a rule",
            "A file, a bundled name, 184, 43944,n=4,l=2, lut:10111000 or B3/S23. "
            "Tab completes names and paths.",
            "",
            lambda text, _: Opened.named(text),
            self._app.open,
            [entry.id for entry in library.all_entries()],
        )

    def reload_if_changed(self) -> None:
        old = self._current
        if not (old.path and old.stamp) or (stamp := library.stamp(old.path)) in (old.stamp, None):
            return
        old.stamp, path = stamp, old.path

        def swap(new: Opened) -> None:
            if self._current is old:
                if (new.rule.q, new.rule.dimension) == (old.rule.q, old.rule.dimension):
                    new.chosen_start = old.chosen_start
                    new.unsaved, new.handmade = old.unsaved, old.handmade
                if old in self.drafts:
                    self.drafts[new] = self.drafts.pop(old)
                self._app.session.replace(new)
                self._app.say(" ".join((f"Reloaded {path}.", *new.rule.warnings[:1])))

        self._app.start(lambda _: Opened.from_file(path), swap, announce=True)

    async def edit(self, outside: bool = False) -> None:
        opened = self._current
        await self._edit(opened, opened.rule.name, opened.yaml(), opened.path, outside)

    async def edit_draft(self, subject: Opened | Path) -> None:
        if isinstance(subject, Path):
            await self._edit(subject, subject.stem, "", subject, outside=False)
        else:
            await self._edit(subject, subject.rule.name, subject.yaml(), subject.path, False)

    async def edit_file(self, path: Path) -> None:
        """Edit a file that is not the current rule, and that may be broken."""
        text = (
            Opened.from_file(path).yaml() if not rule_files.is_yaml(path) else files.read_text(path)
        )
        await self._edit(path, path.stem, text, path, outside=False)

    async def _edit(
        self, subject: Opened | Path, name: str, original: str, path: Path | None, outside: bool
    ) -> None:
        from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
        from ncca_tui.ui.dialogs.editor import Editor

        text = self.drafts.get(subject, original)

        def changed(text: str) -> bool:
            """Keep the text if it differs from the original, and say whether it does."""
            self.drafts.pop(subject, None)
            if text != original:
                self.drafts[subject] = text
            self._app.keeper.changed()
            return text != original

        def use(rule: Rule, text: str) -> None:
            self.drafts.pop(subject, None)
            edited = text != original
            if isinstance(subject, Opened):
                rule, text = _renumbered(rule, text, subject.rule)
                # The new rule carries on whatever was made by hand in the old one.
                edited, subject.handmade = edited or subject.unsaved, False
            stamp = library.stamp(path) if path and not edited else None
            stay = self._app.pane.id != "rules"
            self._app.open(Opened(rule, path, text, stamp, edited, edited), stay)
            if edited and not rule.warnings:
                self._app.say("Now using the edited rule. s saves it, and u goes back.")

        if outside or len(text) > _LONGEST_EDITED:
            if (result := self.run_editor(text)) is None or result == original:
                return
            changed(text := result)
            with suppress(NccaError):
                use(read_yaml(text, None, name), text)
                return
        await self._app.show_dialog(Editor(name, text, changed, use))

    def run_editor(self, text: str) -> str | None:
        from ncca_tui.ui.terminal.outside_editor import edit_outside

        failure: NccaError = InputError("this terminal cannot be handed over to an editor")
        edited = None
        self._app.keeper.store_now()
        with suppress(SuspendNotSupported), signals_for_others(), self._app.suspend():
            # Textual only takes the terminal back if nothing is raised here.
            try:
                edited = edit_outside(text)
            except NccaError as error:
                failure = error
        if edited is None:
            self._app.say(str(failure), "no")
        return edited

    def star(self, rule: Rule) -> None:
        from ncca_tui.storage.stars import toggle_star

        path = toggle_star(rule)
        self._app.say(f"Starred, as {path}" if path else "The star and its file are gone")

    async def copy(self) -> None:
        from ncca_tui.ui.dialogs.copied import Copied, text_to_copy

        job = self._app.launch(partial(text_to_copy, self._current))
        await self._app.see_through(job, lambda text: self._app.show_dialog(Copied(text)), True)

    async def ask_save(self) -> None:
        opened = self._current
        old = opened.path
        own_file = old and rule_files.is_yaml(old) and old.parent != library.bundled_folder()

        def write(path: Path, overwrite: bool, progress: Progress) -> str | None:
            rule_files.require_rule_suffix(path)
            if not rule_files.is_yaml(path):
                rule_files.save(opened.rule, path, overwrite, progress)
                return rule_files.caveat(opened.rule, path)
            text = opened.yaml(progress)
            files.write_text(path, text, overwrite)
            opened.path, opened.text, opened.stamp = path, text, library.stamp(path)
            opened.unsaved = opened.handmade = False
            return None

        await self.ask_path(
            f"Save {opened.rule.name[:60]}",
            "A file name ending in .yaml, or in .rule for Golly.",
            str(opened.path) if own_file else f"{file_stem(opened.rule)}.yaml",
            write,
        )

    async def ask_path(self, title: str, hint: str, suggested: str, write: Write) -> None:
        """Ask where to write, and ask again before replacing a file."""
        from ncca_tui.ui.dialogs.prompt import Confirm

        def save(path: Path, overwrite: bool, progress: Progress) -> Span:
            warning = write(path, overwrite, progress)
            return (
                Span(f"Saved {path}. {warning}.", "unsure")
                if warning
                else Span(f"Saved {path}", "yes")
            )

        def attempt(text: str, progress: Progress) -> Span | Path:
            path = files.expand(text.strip())
            if not path.name or os.path.isdir(path) or "\n" in text.strip():
                raise InputError("type the name of a file")
            path = path if path.suffix else Path(f"{path}{Path(suggested).suffix}")
            try:
                return save(path, False, progress)
            except files.ExistsError:
                return path

        async def follow_up(outcome: Span | Path) -> None:
            if isinstance(outcome, Span):
                self._app.keeper.changed()
                self._app.say(outcome.text, outcome.role)
                return

            def go_ahead() -> None:
                self._app.start(partial(save, outcome, True), follow_up, announce=True)

            await self._app.show_dialog(Confirm(title, f"{outcome} exists. Replace it?", go_ahead))

        await self._app.ask(title, hint, suggested, attempt, follow_up)
