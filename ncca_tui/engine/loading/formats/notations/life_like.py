"""Golly's rule strings: `B3/S23`, `23/3`, `B2-a/S12`, `B2/S34H`, and Generations such as `/2/3`."""

import re
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells, all_words
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.bodies.life import Life
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.blank_field import warned_of_filling
from ncca_tui.engine.loading.options import Options, require_known
from ncca_tui.engine.space.neighborhood import MOORE
from ncca_tui.engine.space.shapes import SHAPES

_COUNTS = r"(?:[0-9]-?[cekainyqjrtwz]*)*"
_SLASH = r" *[/_] *"
_END = rf"(?P<shape>[HV])?(?:{_SLASH}[CG]?(?P<states>[0-9]{{1,9}})(?P<late_shape>[HV])?)?"
# The letter of one part tells what the other is, and without letters survival comes first.
_BOTH_PARTS = (
    rf"B(?P<birth>{_COUNTS}) *(?:[/_]? *S|/ *)(?P<survival>{_COUNTS})"
    rf"|S(?P<survival2>{_COUNTS}) *(?:[/_]? *B|/ *)(?P<birth2>{_COUNTS})"
    rf"|(?!/\Z)(?P<survival3>{_COUNTS})/B?(?P<birth3>{_COUNTS})"
    rf"|(?P<birth4>{_COUNTS})/S(?P<survival4>{_COUNTS})"
)
_ONE_PART = rf"(?=.[0-9])(?:B(?P<birth5>{_COUNTS})|S(?P<survival5>{_COUNTS}))(?=[HV]?\Z)"
FORM = re.compile(rf"(?:{_BOTH_PARTS}|{_ONE_PART}){_END}", re.IGNORECASE)
_SHAPES = {"": MOORE, "H": SHAPES["hexagonal"], "V": SHAPES["von-neumann"]}


def read_text(head: str, options: Options) -> Rule:
    require_known(options, {}, "a Life-like rule")
    match = FORM.fullmatch(head)
    assert match
    return warned_of_filling(_rule_of(match))


def _part(match: re.Match[str], name: str) -> str:
    """Find the birth or survival counts, whichever spelling holds them."""
    texts = (text for group, text in match.groupdict("").items() if group.startswith(name))
    return "".join(texts).lower()


def _rule_of(match: re.Match[str]) -> Rule:
    birth = _part(match, "birth")
    survival = _part(match, "survival")
    letter = (match["shape"] or match["late_shape"] or "").upper()
    neighborhood = _SHAPES[letter]
    if (birth + survival).isdigit() or not birth + survival:
        life = Life(f"B{birth}/S{survival}", 2, neighborhood)
        rule = Rule(States.counting(2), neighborhood, life, life.text)
    elif letter:
        raise InputError(
            "letters after a count are for eight neighbours, and do not go with H or V"
        )
    else:
        body = Lookup(2, 9, _isotropic(birth, survival))
        rule = Rule(States.counting(2), MOORE, body, f"B{birth}/S{survival}")
    if match["states"] is None or int(match["states"]) == 2:
        return replace(rule, name=rule.name + letter)
    from ncca_tui.engine.loading.formats.notations.generations import with_ageing

    birth, survival = rule.name[1:].split("/S")
    q = int(match["states"])
    return with_ageing(rule, q, f"{survival}/{birth}/{q}{letter}")


def _isotropic(birth: str, survival: str) -> Cells:
    from ncca_tui.engine.loading.formats.notations.isotropic import matching

    return np.where(all_words(2, 9)[:, 4], matching(survival), matching(birth))


def life_text(rule: Rule) -> str | None:
    """Give the string that names this very rule, if it was written as one."""
    letters = [letter for letter, shape in _SHAPES.items() if shape == rule.neighborhood]
    text: object = (rule.written() or {}).get("life") if rule.states == States.counting(2) else None
    return text + letters[0] if letters and isinstance(text, str) else None
