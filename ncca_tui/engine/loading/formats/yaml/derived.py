"""The `derived:` body. The construction is run again on loading, so a file cannot forge a proof."""

from collections.abc import Callable

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Change
from ncca_tui.engine.base.errors import (
    InputError,
    NccaError,
    NotApplicableError,
    located,
    quoted,
    suggestion,
)
from ncca_tui.engine.completion.completion import completed_rule
from ncca_tui.engine.loading.formats.golly.rule_file import read_golly
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.rewriting import editing
from ncca_tui.engine.rewriting.rescaling import rescale
from ncca_tui.engine.rewriting.restriction import restrict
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


def _edit(origin: Rule, fields: Fields) -> Rule:
    changes: dict[object, Change] = {}
    for item in _field(fields, "changes").items("the changes"):
        with located(line=item.line):
            change = _change(origin, item.fields("a change", Change._fields))
            if changes.setdefault(change[:2], change) is not change:
                raise InputError("this entry is changed twice")
    if not changes:
        raise InputError("there are no changes")
    return editing.with_changes(origin, list(changes.values()))


def _change(origin: Rule, fields: Fields) -> Change:
    grid = origin.schedule.local_rules
    number = _below(_field(fields, "body"), "the body", len(grid))
    body = grid[number].body
    sizes = body.input_sizes
    items = _field(fields, "inputs").items("the inputs")
    if len(items) != len(sizes):
        raise InputError(f"this body has {len(sizes)} inputs, not {len(items)}")
    inputs = tuple(_below(item, "an input", size) for item, size in zip(items, sizes, strict=True))
    return Change(number, inputs, _below(_field(fields, "result"), "the result", body.q))


def _below(node: Node, what: str, bound: int) -> int:
    number = node.integer(what, least=0)
    if number >= bound:
        raise node.error(f"{what} must be below {bound}, not {number}")
    return number


_CONSTRUCTIONS: dict[str, Callable[[Rule, Fields], Rule]] = {
    "flux-completion": lambda origin, _: completed_rule(origin, "flux"),
    "surplus-completion": lambda origin, _: completed_rule(origin, "surplus"),
    "split": lambda origin, _: split(origin).host,
    "relabelling": lambda origin, _: origin,
    "restriction": _restriction,
    editing.CONSTRUCTION: _edit,
    "rescaling": lambda origin, fields: rescale(
        origin, *(_field(fields, key).integer(key) for key in "mnk")
    ),
}


def read_derived(node: Node, read_rule: Callable[[Node], Rule]) -> Rule:
    fields = node.fields(
        "derived", ("construction", "from", "rule", "positions", "changes", "m", "n", "k")
    )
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
