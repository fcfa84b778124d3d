"""Rules that are written on one line, such as 184 or B3/S23, with a module for each notation."""

import re
from collections.abc import Iterator
from typing import Protocol

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.boundaries import with_boundary
from ncca_tui.engine.loading.options import Options, head_of, options_of, take_boundary


class Notation(Protocol):
    FORM: re.Pattern[str]

    def read_text(self, head: str, options: Options) -> Rule: ...


def _notations() -> Iterator[Notation]:
    """Yield the notations in order, importing each only once the earlier ones have been tried."""
    from ncca_tui.engine.loading.formats.notations import numbered

    yield numbered
    from ncca_tui.engine.loading.formats.notations import life_like

    yield life_like
    from ncca_tui.engine.loading.formats.notations import map_strings

    yield map_strings
    from ncca_tui.engine.loading.formats.notations import totalistic

    yield totalistic
    from ncca_tui.engine.loading.formats.notations import margolus

    yield margolus
    from ncca_tui.engine.loading.formats.notations import larger_than_life

    yield larger_than_life


def _notation_of(text: str) -> Notation | None:
    return next((known for known in _notations() if known.FORM.fullmatch(head_of(text))), None)


def read_notation(text: str) -> Rule:
    notation = _notation_of(text)
    if notation is None:
        raise InputError("this is not a rule text")
    options = options_of(text)
    boundary = take_boundary(options)
    rule = notation.read_text(head_of(text), options)
    return rule if boundary is None else with_boundary(rule, boundary)


def could_be_name(text: str) -> bool:
    """Tell whether a rule text, such as B3 or s1, is also a likely name for somebody's file."""
    return bool(re.fullmatch(r"(?i)[BS][0-9][0-9ac-rt-z-]*", head_of(text)))


def is_notation(text: str) -> bool:
    return _notation_of(text) is not None
