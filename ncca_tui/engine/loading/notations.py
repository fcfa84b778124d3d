"""The registry of one-line rule texts. Each is a module with a `FORM` and a `read_text`."""

import re
from importlib import import_module
from types import ModuleType

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.loading.options import head_of, options_of

_NOTATIONS = ("numbered", "life_like", "map_strings", "totalistic", "mcell", "larger_than_life")


def _notation_of(text: str) -> ModuleType | None:
    """Each is imported only once the earlier ones have passed."""
    modules = (import_module(f"{__package__}.formats.{name}") for name in _NOTATIONS)
    return next((module for module in modules if module.FORM.fullmatch(head_of(text))), None)


def read_notation(text: str) -> Rule:
    """The rule for a text that `is_notation` accepts."""
    notation = _notation_of(text)
    assert notation is not None
    rule: Rule = notation.read_text(head_of(text), options_of(text))
    return rule


def could_be_name(text: str) -> bool:
    """Tell whether a rule text, such as B3 or s1, is also a likely name for somebody's file."""
    return bool(re.fullmatch(r"(?i)[BS][0-9][0-9ac-rt-z-]*", head_of(text)))


def is_notation(text: str) -> bool:
    return _notation_of(text) is not None
