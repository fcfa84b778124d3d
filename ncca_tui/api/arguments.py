"""Arguments as Python users give them."""

import operator
import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.measuring.points.sweeps import Sweep, sweep_of
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.storage import files, rule_files

RuleLike = Rule | str | int | os.PathLike[str]


def as_rule(rule: RuleLike) -> Rule:
    if isinstance(rule, Rule):
        return rule
    if isinstance(rule, os.PathLike):
        return rule_files.load_file(files.expand(rule))
    if isinstance(rule, str):
        return rule_files.load(rule)
    if isinstance(rule, int | np.integer) and not isinstance(rule, bool):
        # Unlike str, Decimal writes out an integer of any length.
        return rule_files.load(str(Decimal(int(rule))))
    kind = type(rule).__name__
    raise InputError(f"a rule is a Rule, a rule text, a number or a path, not {kind}")


def whole(value: Any, name: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r:.60}") from None


def whole_or_none(value: Any, name: str) -> int | None:
    return None if value is None else whole(value, name)


def as_texts(texts: Any, name: str) -> tuple[str, ...]:
    """Take none, one or several."""
    listed = (texts,) if isinstance(texts, str) or not isinstance(texts, Iterable) else tuple(texts)
    if texts is not None and not all(isinstance(text, str) for text in listed):
        raise InputError(f"{name} must be a text or a list of texts, not {texts!r:.60}")
    return () if texts is None else listed


def as_sweeps(sweeps: Any) -> tuple[Sweep, ...]:
    if not isinstance(sweeps, Mapping | None):
        raise InputError(f"sweep must be a dict such as {{'p': [0, 0.5]}}, not {sweeps!r:.60}")
    return tuple(
        sweep_of(str(name), values if isinstance(values, Iterable) else [values])
        for name, values in (sweeps or {}).items()
    )


def as_states(states: Any) -> States:
    from ncca_tui.engine.loading.formats.yaml.fields import read_states

    return states if isinstance(states, States) else read_states(_node(states))[0]


def as_neighborhood(neighborhood: Any) -> Neighborhood:
    from ncca_tui.engine.loading.formats.yaml.fields import read_neighborhood

    if isinstance(neighborhood, Neighborhood):
        return neighborhood
    if isinstance(neighborhood, int):
        raise InputError("the neighborhood is a list of offsets, such as [-1, 0, 1]")
    return read_neighborhood(_node(neighborhood))


def _node(value: Any) -> Node:
    """Convert a value to what a rule file would hold, so that both are read alike."""
    if isinstance(value, Mapping):
        return Node(0, [_node(part) for pair in value.items() for part in pair], is_mapping=True)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return Node(0, [_node(item) for item in value])
    return Node(0, str(value))


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=3)


def within(seconds: object) -> AbstractContextManager[None]:
    if seconds is not None and not isinstance(seconds, Real):
        raise InputError(f"seconds must be a number, not {seconds!r}")
    return budget.allowing(None if seconds is None else float(seconds))
