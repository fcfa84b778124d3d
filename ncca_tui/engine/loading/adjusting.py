"""The options that adjust a rule after it is read."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, NccaError, located, quoted
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.loading.boundaries import with_boundary
from ncca_tui.engine.loading.options import assignments, head_of, options_of, take_boundary
from ncca_tui.engine.loading.text import integer, tidy, words

if TYPE_CHECKING:
    from ncca_tui.engine.bodies.formulas.scope import Scope


def with_states(rule: Rule, states: str | Sequence[State], progress: Progress = silent) -> Rule:
    """Restrict the rule to a closed subset of its states, given as a list, `0,1,3` or `0..15`."""
    from ncca_tui.engine.rewriting.restriction import restrict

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
    """Put numbers on the rule's states, given as a mapping or as `a=0,b=3,c=1`."""
    if isinstance(values, str):
        pairs = assignments(values, "a state and its number, such as a=0")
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


def with_weights(rule: Rule, weights: str | Mapping[Any, int] | Iterable[int]) -> Rule:
    """Put weights on the rule's states, given by state, in order or as a formula."""
    from ncca_tui.engine.bodies.formulas.scope import Scope
    from ncca_tui.engine.loading.weights import weights_by_state, weights_in_order, weights_of_text

    def text(weight: Any) -> str:
        return str(int(weight) if isinstance(weight, bool | np.bool_) else weight)

    if isinstance(weights, str):
        scope = Scope(rule.states)
        scope.parameters.update(rule.model.parameters if rule.model else {})
        return rule.with_weights(weights_of_text(weights, rule.states, scope))
    if isinstance(weights, Mapping):
        pairs = ((str(state), text(weight)) for state, weight in weights.items())
        return rule.with_weights(weights_by_state(pairs, rule.states))
    if not isinstance(weights, Iterable):
        raise InputError("the weights are a dict, a list or a text")
    return rule.with_weights(weights_in_order(list(map(text, weights)), rule.states))


def quantities_of(rule: Rule, texts: Iterable[str]) -> Mapping[str, Quantity]:
    """Read formulas or names of the rule's quantities. Without any, give all of its own."""
    quantities = {}
    for text in texts:
        with located(quoted(text)):
            quantities[text] = rule.quantities.get(text) or _quantity(rule, text)
    return quantities or rule.quantities


def observable_of(rule: Rule, text: str) -> Observable:
    """Read a formula, or the name of one of the rule's observables."""
    from ncca_tui.engine.bodies.formulas.observable import ObservedFormula

    with located(quoted(text)):
        return rule.observables.get(text) or ObservedFormula(tidy(text), _scope_of(rule))


def _quantity(rule: Rule, text: str) -> Quantity:
    from ncca_tui.engine.bodies.formulas.tally import quantity_of

    return quantity_of(tidy(text), _scope_of(rule))


def _scope_of(rule: Rule) -> "Scope":
    from ncca_tui.engine.bodies.formulas.scope import Scope

    scope = copy(rule.model.scope) if rule.model and rule.model.scope else Scope()
    scope.states = rule.states
    scope.dimension = rule.dimension
    scope.used = set()
    return scope


@contextmanager
def blaming(settings: Mapping[str, str]) -> Iterator[None]:
    """Lay an error on the settings and not on a line, since the file was read well before."""
    try:
        yield
    except NccaError as error:
        given = ",".join(f"{name}={value}" for name, value in settings.items())
        error.cause = f"with {quoted(given)}, {error.cause}"
        error.place = None
        error.line = None
        raise


def settings_of(parameters: str | Mapping[str, Any]) -> dict[str, str]:
    """Turn a mapping, or a text such as `vmax=2,p=0`, into a text for each parameter."""
    if isinstance(parameters, Mapping):
        return {str(name): str(value) for name, value in parameters.items()}
    text = f",{tidy(str(parameters))}"
    if head_of(text):
        raise InputError(
            f"{quoted(head_of(text))} should be a parameter and its value, such as p=0.5"
        )
    return options_of(text)


def with_parameters(rule: Rule, parameters: str | Mapping[str, Any]) -> Rule:
    """Read the rule again with other parameters, keeping any numbers and weights it was given."""
    from ncca_tui.engine.loading.formats.yaml.model import require_parameter
    from ncca_tui.engine.loading.formats.yaml.reading import read_document

    model = rule.model
    settings = settings_of(parameters)
    boundary = None if model and "boundary" in model.parameters else take_boundary(settings)
    rule = rule if boundary is None else with_boundary(rule, boundary)
    for name in settings:
        require_parameter(name, model.parameters if model else {})
    if not (model and settings):
        return rule
    values = {**model.settings, **settings}
    with blaming(settings):
        new = read_document(model.document, model.place, rule.name, values, list(settings))
    if rule.boundary != model.boundary:
        if rule.boundary and len(new.states) != len(model.states):
            raise InputError("this would change the states, which the boundary was given in")
        new = replace(new, boundary=rule.boundary)
    if rule.states == model.states:
        states = replace(new.states, weights_given=rule.states.weights_given)
        return replace(new, name=rule.name, states=states)
    if new.states != model.states:
        raise InputError("this would change the states, which were given other numbers or weights")
    initial = new.initial.with_empty(new.states, rule.states.empty)
    return replace(new, name=rule.name, states=rule.states, initial=initial)
