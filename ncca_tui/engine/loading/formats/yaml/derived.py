"""The `derived:` body. The construction is run again on loading, so a file cannot forge a proof."""

from collections.abc import Callable

from ncca_tui.engine.automaton.errors import (
    InputError,
    NccaError,
    NotApplicableError,
    quoted,
    suggestion,
)
from ncca_tui.engine.automaton.restriction import restrict
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.completion.completion import completed_rule
from ncca_tui.engine.loading.formats.golly.rule_file import read_golly
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.simulation.rescaling import rescale
from ncca_tui.engine.simulation.split import split
from ncca_tui.engine.simulation.universal import Universal, universal_rule

Fields = dict[str, Node]


def _field(fields: Fields, name: str) -> Node:
    if name not in fields:
        raise InputError(f"this construction needs '{name}'")
    return fields[name]


def _golly(node: Node) -> Rule:
    try:
        return read_golly(node.prose("the Golly rule"))
    except NccaError as error:
        error.line = node.line + (error.line or 0)
        raise


def _restriction(origin: Rule, fields: Fields) -> Rule:
    items = _field(fields, "positions").items("positions")
    positions = [item.integer("a position", least=0) for item in items]
    if max(positions, default=0) >= origin.q:
        raise InputError(f"the positions must be below {origin.q}")
    return restrict(origin, positions)


_CONSTRUCTIONS: dict[str, Callable[[Rule, Fields], Rule]] = {
    "flux-completion": lambda origin, _: completed_rule(origin, "flux"),
    "surplus-completion": lambda origin, _: completed_rule(origin, "surplus"),
    "split": lambda origin, _: split(origin).host,
    "relabelling": lambda origin, _: origin,
    "restriction": _restriction,
    "rescaling": lambda origin, fields: rescale(
        origin, *(_field(fields, key).integer(key) for key in "mnk")
    ),
}


def read_derived(node: Node, read_rule: Callable[[Node], Rule]) -> Rule:
    fields = node.fields("derived", ("construction", "from", "rule", "positions", "m", "n", "k"))
    name = _field(fields, "construction").text("the construction")
    if name == Universal.construction:
        return universal_rule()
    if name == "golly":
        return _golly(_field(fields, "rule"))
    if name not in _CONSTRUCTIONS:
        hint = suggestion(name, _CONSTRUCTIONS)
        raise fields["construction"].error(f"unknown construction {quoted(name)}{hint}")
    try:
        return _CONSTRUCTIONS[name](read_rule(_field(fields, "from")), fields)
    except NotApplicableError as error:
        raise node.error(error.cause) from None
