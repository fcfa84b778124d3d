"""Saving a configuration as a pattern that Golly opens, with its rule beside it if need be."""

from pathlib import Path

from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.errors import located
from ncca_tui.engine.automaton.progress import Progress
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.loading.formats.golly.rle import write_rle
from ncca_tui.engine.loading.formats.life_like import life_text
from ncca_tui.engine.loading.formats.map_strings import map_text
from ncca_tui.engine.loading.notations import is_notation
from ncca_tui.storage import files, golly_rules, rule_files


def _known_name(rule: Rule) -> str | None:
    """A name by which Golly knows this very rule without a new file."""
    name = rule.body.golly_name if rule.uniform else None
    if not name:
        return None
    if is_notation(name):
        return name if rule_files.load(name) == rule else None
    installed = golly_rules.find_rule(name, golly_rules.installed_folders())
    is_same = installed and rule_files.load_file(installed).written() == rule.written()
    return name if is_same else None


def save_pattern(
    cells: Cells, rule: Rule, path: Path, overwrite: bool, progress: Progress
) -> list[str]:
    """What the user should know about it."""
    caveat = rule_files.caveat(rule, path.with_suffix(".rule")) if rule.uniform else None
    notes = [caveat] if caveat else []
    order = list(range(rule.q))
    name = life_text(rule) or _known_name(rule)
    if name is None and map_text(rule):
        name = map_text(rule)
        order.sort(key=lambda state: state != rule.states.background)
    if name is None:
        # A name such as 184 would be read as a rule string.
        name = path.stem.replace(" ", "_") + "-rule" * is_notation(path.stem)
        companion = path.with_name(f"{name}.rule")
        with located(str(path)):
            text = rule_files.source_for(rule, companion, progress)
        if not (companion.is_file() and files.read_text(companion) == text):
            if not overwrite:
                files.require_free(path)
            files.write_text(companion, text, overwrite)
        notes.append(f"its rule is in {companion}; open that in Golly first")
    files.write_text(path, write_rle(cells, rule, name, order), overwrite)
    return notes
