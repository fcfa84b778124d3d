"""Weights in any of their three forms: by state, in order, or as a formula."""

import re
from collections.abc import Iterable, Sequence

from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.cells.fields import values_of
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.options import assignments
from ncca_tui.engine.loading.text import integer, tidy, words

_NUMBERS = re.compile(r"\[?[\s,;]*(?:[+-]?[0-9]+(?:[\s,;]+|(?=\]?\Z)))+\]?")
_ASSIGNMENT = re.compile(r"[^=<>!]=[^=]")


def weights_by_state(pairs: Iterable[tuple[str, str]], states: States) -> tuple[int, ...]:
    """Read weights by state, giving 0 to the states that are not named."""
    given: dict[int, int] = {}
    for state, weight in pairs:
        position = states.position(state)
        if position in given:
            raise InputError(f"the state {quoted(state)} is given two weights")
        given[position] = integer(weight, f"the weight of {quoted(state)}")
    return tuple(given.get(position, 0) for position in range(len(states)))


def weights_in_order(weights: Sequence[str], states: States) -> tuple[int, ...]:
    if len(weights) != len(states):
        raise InputError(
            f"the {len(states):,} states need a weight each, not {len(weights):,} in all"
        )
    return tuple(integer(weight, "a weight") for weight in weights)


def weights_of_text(
    text: str, states: States, scope: Scope, spelled: States | None = None
) -> tuple[int, ...]:
    """Read weights in whichever form the text has.

    >>> texts = ("1=1,2=1", "0,1,1", "s > 0")
    >>> [weights_of_text(text, States.counting(3), Scope()) for text in texts]
    [(0, 1, 1), (0, 1, 1), (0, 1, 1)]
    """
    from ncca_tui.engine.bodies.formulas.reading import constants_of

    text = tidy(text)
    if _NUMBERS.fullmatch(text):
        return weights_in_order(words(text.strip("[]")), states)
    if _ASSIGNMENT.search(text):
        pairs = assignments(text, "a state and its weight, such as car=1")
        return weights_by_state(pairs, spelled or states)
    if states.values is None and scope.constants.keys().isdisjoint(re.findall(r"\w+", text)):
        raise InputError("a formula for the weights needs states with numbers; write them as car=1")
    names = [field.name for field in states.fields]
    cases = (
        {"s": number, **dict(zip(names, values_of(number, states.fields), strict=True))}
        for number in states.values or range(len(states))
    )
    return tuple(constants_of(text, scope, "a weight", cases))
