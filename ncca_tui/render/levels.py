"""States with fields, sorted into the few levels that a picture can tell apart."""

import string
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.fields import Field
from ncca_tui.engine.cells.states import States

_DIGITS = string.digits + string.ascii_letters
_MOST_STATES_APART = 12


class Levels(NamedTuple):
    """The first level is the background."""

    of_state: list[int]
    labels: list[str]
    glyphs: list[str]
    subject: str
    """What they go by, in a word or two."""
    ordered: bool = True


def field_named(states: States, name: str) -> Field:
    for field in states.fields:
        if field.name == name:
            return field
    names = ", ".join(field.name for field in states.fields) or "no fields"
    raise InputError(f"there is no field {quoted(name)}; the rule has {names}")


def field_levels(states: States, name: str) -> Levels:
    field = field_named(states, name)

    def label(value: int) -> str:
        return f"{name}={field.label(value)}"

    return _levels(states, states.field_values(name), label, name)._replace(ordered=not field.names)


def usual_levels(states: States) -> Levels:
    """Go by the one field that varies, by all of them, by weight, or by the richest field."""
    present = states.scattered
    variety = {}
    for field in states.fields:
        values = states.field_values(field.name)
        variety[field.name] = len({values[state] for state in present})
    if sum(count > 1 for count in variety.values()) > 1:
        if len(present) <= _MOST_STATES_APART:
            ranks = {state: rank for rank, state in enumerate([0, *present])}
            named = [states.captions[state] for state in ranks]
            keys = [ranks.get(state, 0) for state in range(len(states))]
            glyphs = [".", *string.ascii_lowercase[: len(present)]]
            return Levels(keys, named, glyphs, "all fields", ordered=False)
        if len({states.weights()[state] for state in present}) > 2:
            return _levels(states, states.weights(), "weight {}".format, "weight")
    return field_levels(states, max(variety, key=variety.__getitem__))


def _levels(
    states: States, values: Sequence[int], label: Callable[[int], str], subject: str
) -> Levels:
    # A standing car has v=0 too, and must not look like the road.
    apart = states.starts_need_first_field
    present = set(states.scattered if apart else range(len(states)))
    distinct = sorted({values[state] for state in present})
    level_of = {value: level for level, value in enumerate(distinct, start=apart)}
    of_state = [level_of[value] if state in present else 0 for state, value in enumerate(values)]
    labels = [states.captions[0]] * apart + list(map(label, distinct))
    glyphs = [".", *(_DIGITS[value % len(_DIGITS)] for value in distinct[not apart :])]
    return Levels(of_state, labels, [".", "#"] if len(labels) == 2 else glyphs, subject)
