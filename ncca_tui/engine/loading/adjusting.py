"""The options that adjust a rule after it is read."""

import re
from collections.abc import Mapping, Sequence

from ncca_tui.engine.automaton.errors import InputError, quoted
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.restriction import restrict
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import State
from ncca_tui.engine.loading.text import integer, tidy, words


def with_states(rule: Rule, states: str | Sequence[State], progress: Progress = silent) -> Rule:
    """The rule on a closed subset of its states, given as a list or as `0,1,3` or `0..15`."""
    if isinstance(states, str):
        listed: list[State] = []
        for word in words(states):
            ends = re.fullmatch(r"(-?\d{1,18})(?:\.\.|-)(-?\d{1,18})", word)
            if ends and rule.states.find(word) is None:
                # One state too many is enough to fail on, however long the range.
                listed += range(int(ends[1]), int(ends[2]) + 1)[: rule.q + 1]
            else:
                listed.append(word)
        states = listed
    positions = [rule.states.position(state) for state in states]
    if len(set(positions)) < len(positions):
        raise InputError("a state is listed twice")
    return restrict(rule, sorted(positions), progress)


def with_values(rule: Rule, values: str | Mapping[State, int] | Mapping[str, int]) -> Rule:
    """The rule with numbers on its states, given as a mapping or as `a=0,b=3,c=1`."""
    if isinstance(values, str):
        pairs = _assignments(values)
    else:
        pairs = [(str(state), str(value)) for state, value in values.items()]
    numbers: dict[int, int] = {}
    for state, value in pairs:
        position = rule.states.position(state)
        if position in numbers:
            raise InputError(f"the state {quoted(state)} is given two numbers")
        numbers[position] = integer(value, f"the number of {quoted(state)}")
    for position, label in enumerate(rule.states.labels):
        if position not in numbers:
            raise InputError(f"the state {quoted(label)} is given no number; every state needs one")
    return rule.with_values(numbers[position] for position in range(rule.q))


def _assignments(text: str) -> list[tuple[str, str]]:
    pairs = []
    for word in words(re.sub(r" *= *", "=", tidy(text))):
        state, equals, value = word.rpartition("=")
        if not equals:
            raise InputError(f"{quoted(word)} should be a state and its number, such as a=0")
        pairs.append((state, value))
    return pairs
