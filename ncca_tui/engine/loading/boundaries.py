"""A boundary from its ends by name, as a file or an option gives them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from ncca_tui.engine.automaton.boundary import END_NAMES, Boundary, End
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.cells.states import State, States
from ncca_tui.engine.loading.text import tidy

Given = TypeVar("Given")
_PLACES = {
    name: (axis, side) for axis, names in END_NAMES.items() for side, name in enumerate(names)
}


def is_periodic(text: str) -> bool:
    return text.strip().lower() in ("periodic", "ring", "torus", "wrap", "cyclic")


def unknown_state(text: str, states: States) -> InputError:
    cause = f"there is no boundary {quoted(text)}; give one of the states {states.brief()}"
    return InputError(f"{cause}, one for each end by its name, or periodic")


def boundary_of(
    given: Mapping[str, Given] | Given, dimension: int, read: Callable[[int, int, Given], End]
) -> Boundary:
    """Read each end by its name, or one thing for every end."""
    if not isinstance(given, Mapping):
        return tuple(read(axis, side, given) for axis in range(-dimension, 0) for side in (0, 1))
    known = [name for name, (axis, _) in _PLACES.items() if -axis <= dimension]
    for name in given:
        if name not in known:
            hint = suggestion(name, known) or f"; in {dimension}D they are {', '.join(known)}"
            raise InputError(f"there is no end {quoted(name)}{hint}")
    for name in given:
        axis, side = _PLACES[name]
        other = END_NAMES[axis][1 - side]
        if other not in given:
            raise InputError(f"the boundary has a {name} end, so it needs a {other} end too")
    return tuple(sorted(read(*_PLACES[name], each) for name, each in given.items()))


def with_boundary(rule: Rule, ends: State | Mapping[str, State]) -> Rule:
    """Give the rule other ends: `periodic`, one state for all, or states as in `left=1,right=0`."""
    if isinstance(ends, str) and is_periodic(ends):
        return rule.on_torus()
    if isinstance(ends, str) and rule.states.find(tidy(ends)) is None and "=" in ends:
        words = (word.partition("=") for word in re.split(r" *[,;] *", tidy(ends)))
        ends = {name.strip().lower(): state for name, _, state in words}

    def read(axis: int, side: int, state: object) -> End:
        position = rule.states.find(tidy(str(state)))
        if position is None:
            raise unknown_state(str(state), rule.states)
        return End(axis, side, (position,))

    return replace(rule, boundary=boundary_of(ends, rule.dimension, read))
