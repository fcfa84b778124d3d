"""Saving a rule, and following its file while other programs change it."""

from functools import partial
from pathlib import Path

from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.ui.actions.asking import ask_path, file_stem, write_or_ask
from ncca_tui.ui.app_keys import APP_KEYS
from ncca_tui.ui.keys import with_keys
from ncca_tui.ui.shell import Shell
from ncca_tui.workspace.document import Document, FileState


async def save(shell: Shell, document: Document) -> None:
    """Save to the document's own file, or ask for a name if it has none."""
    path = document.own_file
    if path is None:
        await ask_save(shell, document)
        return
    write = partial(shell.workspace.save, document)
    question = partial(_question, shell, document)
    await write_or_ask(shell, _title(document), path, write, document.file_is_unchanged, question)


async def ask_save(shell: Shell, document: Document) -> None:
    hint = "A file name ending in .yaml, or in .rule for Golly."
    suggested = str(document.own_file or f"{file_stem(document.rule)}.yaml")
    write = partial(shell.workspace.save, document)
    question = partial(_question, shell, document)
    await ask_path(shell, _title(document), hint, suggested, write, question)


def _title(document: Document) -> str:
    return f"Save {document.rule.name[:60]}"


def _question(shell: Shell, document: Document, path: Path) -> str | None:
    """Word the question for a file that holds a change which the app has not seen."""
    reader = shell.workspace.latest_from(path, document)
    if reader is None or reader.file_is_unchanged():
        return None
    verb = "may have been" if reader.text_on_disk is None else "was"
    other_name = with_keys("To keep both, say no, and give another name with {save_as}.", APP_KEYS)
    return (
        f"{path} {verb} changed by another program since you opened it. "
        f"Replace it, and lose that change? {other_name}"
    )


def follow_file(shell: Shell) -> None:
    """Read the current rule's file again if it has changed, unless that would undo an edit."""
    workspace = shell.workspace
    old = workspace.current
    path = workspace.changed_file()
    if path is None:
        return

    def read(_: Progress) -> Document | NccaError | FileState:
        if old.file_is_unchanged():
            return FileState.AS_READ
        try:
            new = Document.from_file(path)
        except NccaError as error:
            return error
        return FileState.CHANGED if workspace.is_edited(old) else new

    def take(found: Document | NccaError | FileState) -> None:
        if workspace.current is not old:
            old.stamp = None
        elif isinstance(found, Document):
            workspace.reload(found)
            shell.say(" ".join((f"Reloaded {path}.", *found.rule.warnings[:1])))
        elif isinstance(found, NccaError):
            old.file_state = FileState.BROKEN
            advice = with_keys(
                "The rule shown is the earlier one. {edit} opens the file.", APP_KEYS
            )
            full_stop = "" if str(found).endswith("?") else "."
            shell.say(f"{found}{full_stop} {advice}", "no")
        else:
            old.file_state = found
            if found is FileState.CHANGED:
                shell.say(f"{path} has changed on disk. Your edit here is kept.", "unsure")

    shell.jobs.follow(shell.jobs.launch(read), take)
