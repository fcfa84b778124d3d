"""Editing a rule's text, in the app or in the user's own editor."""

from contextlib import suppress
from functools import partial
from pathlib import Path

from textual.app import SuspendNotSupported

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NccaError
from ncca_tui.storage import files, rule_files
from ncca_tui.ui.actions.saving import save
from ncca_tui.ui.app_keys import APP_KEYS
from ncca_tui.ui.keys import with_keys
from ncca_tui.ui.shell import Shell
from ncca_tui.workspace.document import Document, FileState, Origin
from ncca_tui.workspace.workspace import Subject

_LONGEST_EDITED = 300_000


def _original_text(subject: Subject, has_draft: bool) -> str:
    if isinstance(subject, Document):
        return subject.yaml()
    if has_draft and not subject.exists():
        return ""
    # A YAML file may be broken, and is here to be mended.
    if rule_files.is_yaml(subject):
        return files.read_text(subject)
    return Document.from_file(subject).yaml()


async def edit(shell: Shell, subject: Subject, outside: bool = False) -> None:
    from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
    from ncca_tui.ui.dialogs.editor import Editor

    workspace = shell.workspace
    if isinstance(subject, Document):
        is_broken = subject.file_state is FileState.BROKEN
        subject = workspace.draft_subject(subject) or (is_broken and subject.own_file) or subject
    name = subject.stem if isinstance(subject, Path) else subject.rule.name
    original = _original_text(subject, subject in workspace.drafts)
    text = workspace.drafts.get(subject, original)
    keep_draft = partial(workspace.keep_draft, subject, original=original)

    async def use(rule: Rule, text: str, saves: bool) -> None:
        document = workspace.edited(subject, rule, text, original)
        shell.open(document)
        if saves:
            await save(shell, document)
        elif document.unsaved and not rule.warnings:
            advice = "{save} saves it, and {go_back} goes back."
            shell.say(with_keys(f"Now using the edited rule. {advice}", APP_KEYS))

    if outside or len(text) > _LONGEST_EDITED:
        result = _run_editor(shell, text)
        if result is None or result == original:
            return
        text = result
        keep_draft(text)
        with suppress(NccaError):
            await use(read_yaml(text, None, name), text, saves=False)
            return
    await shell.show_dialog(Editor(name, text, keep_draft, use, partial(_run_editor, shell)))


async def new_model(shell: Shell) -> None:
    """Ask for a template, and edit a copy of it."""
    from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
    from ncca_tui.storage import templates
    from ncca_tui.ui.dialogs.templates import TemplateChooser

    async def begin(name: str) -> None:
        text = templates.text_of(name)
        document = Document(read_yaml(text), Origin.CONSTRUCTED, text=text)
        # It becomes the current rule at once, so that the edit key finds a draft of it again.
        shell.open(document)
        await edit(shell, document)

    await shell.show_dialog(TemplateChooser(begin))


def _run_editor(shell: Shell, text: str) -> str | None:
    from ncca_tui.ui.terminal.outside_editor import edit_outside

    failure: NccaError = InputError("this terminal cannot be handed over to an editor")
    with suppress(SuspendNotSupported), shell.terminal_handed_over():
        # Textual only takes the terminal back if nothing is raised here.
        try:
            return edit_outside(text)
        except NccaError as error:
            failure = error
    shell.say(str(failure), "no")
    return None
