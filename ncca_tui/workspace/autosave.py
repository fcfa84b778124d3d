"""Keeping unsaved work safe while the app runs, and offering what an earlier run left."""

import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from ncca_tui.engine.automaton.errors import NccaError
from ncca_tui.engine.automaton.start import Start
from ncca_tui.render.text import printable, shorten
from ncca_tui.storage.recovery import Kept, Safe
from ncca_tui.workspace.document import Opened

if TYPE_CHECKING:
    from ncca_tui.ui.app import Explorer

_PAUSE_SECONDS = 0.4


class Keeper:
    def __init__(self, app: "Explorer") -> None:
        self._app, self._safe = app, Safe()
        self._stored: list[Kept] = []
        self._due = self._failed = False
        self._yaml = lru_cache(8)(self._yaml_of)
        self.farewell = ""
        """What to tell the user in the shell, once the app has closed."""
        self.on_offer: dict[Safe, list[Kept]] = {}

    def offer(self) -> None:
        for safe in Safe.left_behind():
            try:
                self.on_offer[safe] = safe.read()
            except NccaError:
                safe.release()
        kept = [item for items in self.on_offer.values() for item in items]
        if kept:
            more = f" +{len(kept) - 1}" if kept[1:] else ""
            name = shorten(printable(kept[-1].name), 28 - len(more)) + more
            self._app.say(f"Unsaved work was kept: {name}. R restores, X discards.", "unsure", True)

    def changed(self) -> None:
        """Typing would otherwise write a file for every key."""
        if not self._due:
            self._due = True
            self._app.set_timer(_PAUSE_SECONDS, self.store_now)

    def poll(self) -> None:
        """Locks that do not reach across hosts could let another app discard this one's file."""
        if self._stored and not os.path.exists(self._safe.path):
            self.changed()

    def store_now(self) -> None:
        self._due = False
        try:
            self._store()
        except NccaError as error:
            if not self._failed:
                self._app.say(f"Unsaved work is held in memory only. {error}", "unsure")
            self._failed = True

    def close(self, on_purpose: bool) -> None:
        """Someone who quits does not want a result back that one key would make again."""
        current = self._app.session.current
        try:
            self._store(only_handmade=on_purpose)
        except NccaError as error:
            self.farewell = f"unsaved work could not be kept: {error}"
        else:
            if self._stored:
                self.farewell = "unsaved work was kept, and the next start offers it"
            elif current.unsaved:
                self.farewell = f"{current.rule.name} was not saved"
        for safe in (self._safe, *self.on_offer):
            safe.release()

    def _store(self, only_handmade: bool = False) -> None:
        session, drafts = self._app.session, self._app.desk.drafts
        subjects = dict.fromkeys([*drafts, *session.trail][::-1])
        kept = []
        for subject in reversed(subjects):
            draft = drafts.get(subject)
            if not isinstance(subject, Opened):
                kept.append(Kept(subject.stem, None, False, draft, os.path.abspath(subject)))
                continue
            current = subject is session.current and not only_handmade
            if draft is not None or (subject.unsaved and (subject.handmade or current)):
                text = self._yaml(subject, subject.chosen_start, subject.text)
                path = os.path.abspath(subject.path) if subject.path else None
                kept.append(Kept(subject.rule.name, text, subject.unsaved, draft, path))
        kept = [item for item in kept if item.text or item.draft is not None]
        if kept != self._stored or (kept and not os.path.exists(self._safe.path)):
            self._safe.store(kept)
            self._stored = kept

    def _yaml_of(self, opened: Opened, start: Start | None, text: str | None) -> str | None:
        """The arguments are all that the text depends on, so that it can be cached."""
        with suppress(NccaError):
            return opened.yaml()
        return None

    async def restore(self) -> None:
        from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

        app, to_edit = self._app, None
        for item in (item for items in self.on_offer.values() for item in items):
            path, draft = Path(item.path) if item.path else None, item.draft
            subject: Opened | Path = path or Path(item.name)
            if item.text:
                try:
                    rule = read_yaml(item.text, None, item.name)
                except NccaError:
                    draft = draft or item.text
                else:
                    subject = Opened(rule, path, item.text, None, item.unsaved, item.unsaved)
                    app.open(subject)
            if draft is not None:
                app.desk.drafts[subject], to_edit = draft, subject
        # The old files go only once their content is in this app's own.
        self._store()
        self.discard()
        if to_edit:
            await app.desk.edit_draft(to_edit)
        else:
            app.say("Restored. s saves it, and u goes back through the rest.")

    def discard(self) -> None:
        while self.on_offer:
            self.on_offer.popitem()[0].discard()
