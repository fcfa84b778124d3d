"""Whether the rule that a pattern file names is the one at hand."""

import re

import numpy as np

from ncca_tui.engine.automaton.errors import NccaError
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.loading.notations import is_notation, read_notation


def is_named(rule: Rule, name: str) -> bool:
    """A rule text is compared by what it does, and any other name as a name."""
    text = "B3/S23" if name.casefold() == "life" else name
    text = re.sub(r"\A([0-8]*)/([0-8]*)\Z", r"B\2/S\1", text)
    if is_notation(text):
        try:
            return _act_alike(read_notation(text), rule)
        except NccaError:
            return False
    # A restricted or relabelled rule is called after the one that it came from.
    names = [rule.name, re.split(" on |, ", rule.name)[0]]
    if rule.uniform:
        names.append(rule.body.golly_name or "")
    return _letters(name) in map(_letters, names)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).casefold()


def _act_alike(first: Rule, second: Rule) -> bool:
    if first.q != second.q or first.neighborhood.bounds != second.neighborhood.bounds:
        return False
    return np.array_equal(first.boxed().body.table(), second.boxed().body.table())
