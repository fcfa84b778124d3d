"""Keeping a workspace's unsaved work on disk, and offering what an earlier run left."""

import os
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.cells.start import Start
from ncca_tui.storage.recovery import Kept, RecoveryFile
from ncca_tui.workspace.document import Document, Origin
from ncca_tui.workspace.workspace import Subject, Workspace


class Autosave:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._file = RecoveryFile()
        self._stored: list[Kept] = []
        self._yaml = lru_cache(8)(self._yaml_of)
        self._left_behind: list[RecoveryFile] = []
        self.on_offer: list[Kept] = []

    def look_for_earlier_work(self) -> None:
        for file in RecoveryFile.left_behind():
            try:
                self.on_offer += file.read()
            except NccaError:
                file.release()
            else:
                self._left_behind.append(file)

    @property
    def file_is_missing(self) -> bool:
        """Tell whether the file is gone, as when an app on another host has discarded it."""
        return bool(self._stored) and not os.path.exists(self._file.path)

    def store(self, only_irreplaceable: bool = False) -> None:
        workspace = self._workspace
        newest_first = dict.fromkeys([*workspace.drafts, *workspace.trail][::-1])
        items = [self._item(subject, only_irreplaceable) for subject in reversed(newest_first)]
        kept = [item for item in items if item and (item.text or item.draft is not None)]
        if kept != self._stored or self.file_is_missing:
            self._file.store(kept)
            self._stored = kept

    def _item(self, subject: Subject, only_irreplaceable: bool) -> Kept | None:
        draft = self._workspace.drafts.get(subject)
        if isinstance(subject, Path):
            return Kept(subject.stem, None, False, draft, os.path.abspath(subject))
        in_use = subject is self._workspace.current and not only_irreplaceable
        if draft is None and not subject.irreplaceable and not (in_use and subject.unsaved):
            return None
        text = self._yaml(subject, subject.chosen_start, subject.text)
        path = os.path.abspath(subject.path) if subject.path else None
        return Kept(subject.rule.name, text, subject.unsaved, draft, path)

    def _yaml_of(self, document: Document, start: Start | None, text: str | None) -> str | None:
        """Write a document as YAML. The unused arguments are there as keys for the cache."""
        with suppress(NccaError):
            return document.yaml()
        return None

    def close(self, on_purpose: bool) -> str:
        """Store unsaved work, and give a message. Quitting drops what one key would remake."""
        current = self._workspace.current
        try:
            self.store(only_irreplaceable=on_purpose)
        except NccaError as error:
            return f"unsaved work could not be kept: {error}"
        finally:
            for file in (self._file, *self._left_behind):
                file.release()
        if self._stored:
            return "unsaved work was kept, and the next start offers it"
        return f"{current.rule.name} was not saved" if current.unsaved else ""

    def restore(self) -> Subject | None:
        """Open all that is on offer, and give the one that the offer names, if it has a draft."""
        from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

        to_edit = None
        for item in self.on_offer:
            path = Path(item.path) if item.path else None
            subject: Subject = path or Path(item.name)
            draft = item.draft
            if item.text:
                try:
                    rule = read_yaml(item.text, None, item.name)
                except NccaError:
                    draft = draft or item.text
                else:
                    origin = Origin.TYPED if item.unsaved else Origin.STORED
                    subject = Document(rule, origin, path, item.text)
                    self._workspace.open(subject)
            if draft is not None:
                self._workspace.drafts[subject] = draft
            to_edit = None if draft is None else subject
        # The old files go only once their content is in this app's own.
        self.store()
        self.discard()
        return to_edit

    def discard(self) -> None:
        self.on_offer = []
        while self._left_behind:
            self._left_behind.pop().discard()
