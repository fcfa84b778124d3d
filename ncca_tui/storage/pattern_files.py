"""Saving a configuration as a pattern that Golly opens, with its rule beside it if need be."""

import itertools
import os
import re
from contextlib import suppress
from pathlib import Path

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.loading.formats.notations import is_notation, read_notation
from ncca_tui.engine.loading.formats.notations.life_like import life_text
from ncca_tui.engine.loading.formats.notations.map_strings import map_text
from ncca_tui.engine.loading.formats.patterns.rle import write_rle
from ncca_tui.engine.loading.formats.patterns.rule_names import as_rule_text
from ncca_tui.storage import files, golly_rules, rule_files


def _known_name(rule: Rule) -> str | None:
    """Find a name by which Golly knows this very rule without a new file."""
    name = rule.body.golly_name if rule.uniform else None
    if not name:
        return None
    if is_notation(name):
        with suppress(NccaError):
            return name if read_notation(name) == rule else None
        return None
    installed = golly_rules.find_rule(name, golly_rules.installed_folders())
    return name if installed and _holds_rule(installed, rule) else None


def _holds_rule(path: Path, rule: Rule) -> bool:
    with suppress(NccaError):
        other = rule_files.load_file(path)
        return other.states == rule.states and other == rule
    return False


def _rule_file_beside(rule: Rule, pattern: Path, progress: Progress) -> Path:
    """Find or write the .rule file beside a pattern, never replacing one with another rule."""
    stem = re.sub(r"[^\w-]+", "_", pattern.stem, flags=re.ASCII)
    # A name such as 184 or s1 would be read as a rule string.
    stem += "-rule" * is_notation(as_rule_text(stem))
    for number in itertools.count(1):
        path = pattern.with_name(f"{stem}{f'-{number}' * (number > 1)}.rule")
        try:
            text = rule_files.source_for(rule, path, progress)
        except NccaError as error:
            error.place = str(pattern)
            raise
        if not os.path.lexists(path):
            files.write_text(path, text, overwrite=False)
            return path
        if _holds_rule(path, rule_files.read_source(text, path)):
            return path
    raise AssertionError("a folder is finite")


def save_pattern(
    cells: Cells, rule: Rule, path: Path, overwrite: bool, progress: Progress
) -> list[str]:
    """Save the cells as RLE, and give any warnings."""
    if not overwrite:
        files.require_free(path)
    caveat = rule_files.caveat(rule, path.with_suffix(".rule")) if rule.uniform else None
    notes = [caveat] if caveat else []
    is_plain = rule.states.are_positions and not rule.states.own_weights
    name = life_text(rule) or _known_name(rule) or (map_text(rule) if is_plain else None)
    if name is None:
        companion = _rule_file_beside(rule, path, progress)
        name = companion.stem
        notes.append(f"its rule is in {companion}; open that in Golly first")
    files.write_text(path, write_rle(cells, rule, name), overwrite)
    return notes
