"""Opening, saving, reloading, copying and starring a rule."""

import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.adjusting import settings_of, with_parameters
from ncca_tui.engine.loading.text import exact_fraction
from ncca_tui.render.wording import terms
from ncca_tui.storage import library
from ncca_tui.ui.actions.asking import ask
from ncca_tui.ui.actions.editing import edit
from ncca_tui.ui.app_keys import APP_KEYS
from ncca_tui.ui.keys import with_keys
from ncca_tui.ui.shell import Shell
from ncca_tui.workspace.document import BrokenFileError, Document, Origin


async def ask_open(shell: Shell) -> None:
    hint = "A file, a bundled name, 184, 43944,n=4,l=2, lut:10111000 or B3/S23."
    names = [entry.id for entry in (*library.all_entries(), *library.golly_entries())]

    def read(text: str, _: Progress) -> Document | Path:
        try:
            return Document.named(text)
        except BrokenFileError as error:
            return error.path

    async def take(found: Document | Path) -> None:
        if isinstance(found, Path):
            await edit(shell, found)
        else:
            shell.open(found)

    await ask(shell, "Open a rule", hint, "", read, take, names)


def announce_warnings(shell: Shell) -> None:
    rule = shell.workspace.current.rule
    warnings = rule.warnings + rule.initial.warnings
    if warnings:
        more = f" (and {len(warnings) - 1} more)" if len(warnings) > 1 else ""
        shell.say(warnings[0] + more, "unsure")


def _written_parameters(rule: Rule) -> dict[str, str]:
    """Give each parameter's number or formula, as it would be saved."""
    texts = (
        [item.value for item in rule.model.keys["parameters"].value]
        if rule.model and rule.parameters
        else []
    )
    return dict(zip(texts[::2], texts[1::2], strict=True))


def plain_parameters(rule: Rule) -> dict[str, str]:
    from ncca_tui.engine.loading.formats.yaml.model import is_plain_number

    return {name: text for name, text in _written_parameters(rule).items() if is_plain_number(text)}


def with_values(old: Document, typed: Mapping[str, str]) -> Document:
    """Set the parameters that differ. If none does, give the same document."""
    from ncca_tui.engine.loading.formats.yaml.model import is_plain_number
    from ncca_tui.engine.rewriting.editing import origin_of

    origin = origin_of(old.rule)
    written = _written_parameters(origin)

    def differs(name: str, text: str) -> bool:
        if is_plain_number(written.get(name, "")) and is_plain_number(text):
            return exact_fraction(text, name) != exact_fraction(written[name], name)
        return text != written.get(name)

    new = {name: text for name, text in typed.items() if differs(name, text)}
    if not new:
        return old
    rule = with_parameters(origin, new)
    is_edited = origin is not old.rule
    if is_edited:
        rule = _with_changes_of(old.rule, rule)
    # The start stays, so that the difference shows, unless its cells are of other states.
    start = old.chosen_start if old.start.cells is None or rule.q == old.rule.q else None
    return Document(rule, Origin.TYPED if is_edited else Origin.CONSTRUCTED, chosen_start=start)


def _with_changes_of(edited: Rule, rule: Rule) -> Rule:
    """Change the same entries in another rule, whose tables must have the same inputs."""
    from ncca_tui.engine.rewriting.editing import with_changes

    def layout(each: Rule) -> object:
        tables = each.schedule.local_rules
        return each.states, [(table.neighborhood, table.body.input_sizes) for table in tables]

    if layout(edited) != layout(rule):
        cause = "these values give the table other inputs, so your changed entries do not fit"
        raise InputError(with_keys(cause + "; {escape} and {go_back} undo them", APP_KEYS))
    assert edited.model
    return with_changes(rule, edited.model.keys["derived"]["changes"])


async def ask_parameters(shell: Shell) -> None:
    from ncca_tui.engine.rewriting import editing

    old = shell.workspace.current
    origin = editing.origin_of(old.rule)
    if not origin.parameters:
        raise InputError("This rule has no parameters; nasch and burgers are two that do")
    written = _written_parameters(origin)
    numbers = plain_parameters(origin)

    def changed(text: str, progress: Progress) -> Document:
        typed = settings_of(text)
        if any(re.search(r"\.\.|^[^(]*,", value) for value in typed.values()):
            raise InputError(
                with_keys("several values are a sweep, for the screen {show('measure')}", APP_KEYS)
            )
        return with_values(old, typed)

    def use(document: Document) -> None:
        if document is not old:
            shell.open(document)

    hint = "Type the ones to change; the others stay. Now: " + terms.settings(origin)
    # Suggesting a formula's present value would stop it from following the others.
    formulas = [f"{name} = {text}" for name, text in written.items() if name not in numbers]
    if formulas:
        hint += f". Unless you set it, {terms.listing(formulas)}."
    suggested = ", ".join(f"{name}={text}" for name, text in numbers.items())
    await ask(shell, "Parameters", hint, suggested, changed, use)


async def copy(shell: Shell, document: Document) -> None:
    from ncca_tui.ui.dialogs.copied import Copied, text_to_copy

    job = shell.jobs.launch(partial(text_to_copy, document))
    await shell.jobs.see_through(job, lambda text: shell.show_dialog(Copied(text)), True)


def star(shell: Shell, rule: Rule) -> None:
    from ncca_tui.storage.stars import toggle_star

    path = toggle_star(rule)
    shell.say(f"Starred, as {path}" if path else "The star and its file are gone")
