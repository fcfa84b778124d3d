"""The registry of one-line rule texts. Each is a module with a `FORM` and a `read_text`."""

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.loading.formats import (
    larger_than_life,
    life_like,
    map_strings,
    mcell,
    numbered,
    totalistic,
)
from ncca_tui.engine.loading.options import head_of, options_of

_NOTATIONS = (numbered, life_like, map_strings, totalistic, mcell, larger_than_life)


def read_notation(text: str) -> Rule:
    """The rule for a text that `is_notation` accepts."""
    head = head_of(text)
    notation = next(notation for notation in _NOTATIONS if notation.FORM.fullmatch(head))
    rule: Rule = notation.read_text(head, options_of(text))
    return rule


def is_notation(text: str) -> bool:
    return any(notation.FORM.fullmatch(head_of(text)) for notation in _NOTATIONS)
