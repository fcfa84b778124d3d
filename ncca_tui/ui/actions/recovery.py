"""Offering, restoring and discarding the unsaved work of an earlier run."""

from collections.abc import Callable

from ncca_tui.engine.base.errors import InputError
from ncca_tui.render.text import printable, shorten
from ncca_tui.ui.actions import asking, editing
from ncca_tui.ui.app_keys import APP_KEYS
from ncca_tui.ui.keys import with_keys
from ncca_tui.ui.shell import Shell
from ncca_tui.workspace.autosave import Autosave
from ncca_tui.workspace.document import Document


def offer_text(autosave: Autosave) -> str:
    kept = autosave.on_offer
    more = f" +{len(kept) - 1}" if kept[1:] else ""
    name = shorten(printable(kept[-1].name), 28 - len(more)) + more
    choices = with_keys("{restore} restores, {discard} discards.", APP_KEYS)
    return f"Unsaved work was kept: {name}. {choices}"


def _require_offer(autosave: Autosave) -> None:
    if not autosave.on_offer:
        raise InputError("No unsaved work is left from an earlier run")


async def restore(shell: Shell, autosave: Autosave, show_opened: Callable[[], None]) -> None:
    _require_offer(autosave)
    before = shell.workspace.current
    to_edit = autosave.restore()
    if shell.workspace.current is not before:
        show_opened()
    if to_edit:
        await editing.edit(shell, to_edit)
    else:
        advice = "{save_as} saves it, and {go_back} goes back through the rest."
        drafts = shell.workspace.drafts
        names = [each.rule.name if isinstance(each, Document) else each.stem for each in drafts]
        waiting = f" A draft waits in the editor of: {', '.join(names)}." if names else ""
        shell.say(with_keys(f"Restored. {advice}", APP_KEYS) + waiting)


async def discard(shell: Shell, autosave: Autosave) -> None:
    _require_offer(autosave)
    question = "Delete the unsaved work of earlier runs?"
    await asking.confirm(shell, "Discard", question, autosave.discard)
