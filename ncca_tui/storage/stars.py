"""Starred rules, which are ordinary files in the user's folder."""

import hashlib
import os
from pathlib import Path

from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.storage import files, library, rule_files

_LONGEST_NUMBER = 16


def _text_of(rule: Rule) -> str:
    text = rule_text(rule)
    if text is None:
        raise InputError("only rules with a Wolfram number on 0…q-1 take a star; save this one")
    return text


def star_path(rule: Rule) -> Path:
    """Name a starred rule's file, which is the same for the same table on the same window."""
    number = _text_of(rule).partition(",")[0]
    left = rule.neighborhood.left
    if len(number) > _LONGEST_NUMBER:
        number = "x" + hashlib.sha256(number.encode()).hexdigest()[:12]
    window = f"l{left}" if left != (rule.n - 1) // 2 else ""
    if rule.dimension > 1:
        window = "-" + _text_of(rule).partition("on=")[2].replace(".", "-").lower()
    return library.user_folder() / f"q{rule.q}n{rule.n}{window}-{number}.yaml"


def toggle_star(rule: Rule) -> Path | None:
    """Star a rule and give its file, or take the star away. A file that was edited stays."""
    path = star_path(rule)
    text = rule_files.source_for(rule_files.load(_text_of(rule)), path)
    if not os.path.exists(path):
        files.make_folder(path.parent)
        files.write_text(path, text, overwrite=False)
        return path
    if files.read_text(path) != text:
        raise InputError("this file has been edited, so it is kept", place=str(path))
    files.remove(path)
    return None
