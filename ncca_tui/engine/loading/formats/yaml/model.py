"""The keys that name things for a rule's formulas: `parameters`, `noise` and `define`."""

from collections.abc import Mapping
from fractions import Fraction

from ncca_tui.engine.base.errors import InputError, located, quoted, suggestion
from ncca_tui.engine.bodies.formula_scope import Scope
from ncca_tui.engine.loading.text import exact_fraction
from ncca_tui.engine.loading.yaml_nodes import Node


def read_scope(fields: dict[str, Node], settings: Mapping[str, str]) -> Scope:
    """Read parameters, noises and definitions. `settings` replace the parameters' own values."""
    scope = Scope()
    for key, value in _pairs(fields, "parameters"):
        with located(line=key.line):
            name = scope.require_new(key.text("a parameter"))
            scope.parameters[name] = exact_fraction(value.text(name), f"the parameter {name}")
    for name, text in settings.items():
        require_parameter(name, scope.parameters)
        scope.parameters[name] = exact_fraction(text, f"the parameter {name}")
    for key, value in _pairs(fields, "noise"):
        with located(line=key.line):
            name = scope.require_new(key.text("the name of a noise"))
            scope.probabilities[name] = _probability(name, value.text("a probability"), scope)
    definitions = _pairs(fields, "define")
    heads = [key.text("a name") for key, _ in definitions]
    for index, (key, value) in enumerate(definitions):
        with located(line=key.line):
            scope.define(heads[index], value.text("a formula"), key.line, heads[index + 1 :])
    return scope


def require_parameter(name: str, parameters: Mapping[str, Fraction]) -> None:
    if name not in parameters:
        hint = suggestion(name, parameters) or f"; the rule has {', '.join(parameters) or 'none'}"
        raise InputError(f"there is no parameter {quoted(name)}{hint}")


def _pairs(fields: dict[str, Node], key: str) -> list[tuple[Node, Node]]:
    return list(fields[key].pairs(f"'{key}'")) if key in fields and fields[key].value else []


def _probability(name: str, text: str, scope: Scope) -> Fraction:
    """Read a probability, which is a number, a parameter, or 1 less a parameter."""
    parameter = text.replace(" ", "").removeprefix("1-")
    if parameter.isidentifier():
        require_parameter(parameter, scope.parameters)
        scope.used.add(parameter)
        value = scope.parameters[parameter]
        value = value if parameter == text else 1 - value
        text = f"{text} = {float(value):g}"
    else:
        value = exact_fraction(text, f"the probability of {name}")
    if not 0 <= value <= 1:
        raise InputError(f"the probability of {name} must be between 0 and 1, not {text}")
    return value
