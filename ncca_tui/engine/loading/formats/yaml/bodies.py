"""The registry of bodies: for each key of a rule file, the function that reads it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.schedule import LocalRule, Schedule
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.automaton.substeps import in_turn
from ncca_tui.engine.automaton.written import Verbatim
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.bodies.life import Life
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.digits import lookup_body, number_if_table, wolfram_body
from ncca_tui.engine.loading.formats.yaml.context import Context
from ncca_tui.engine.loading.formats.yaml.patterns import read_table
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.space.neighborhood import MOORE


def read_body(context: Context) -> Schedule:
    fields = context.fields
    context.body_keys.update(fields)
    keys = [key for key in fields if key in READERS]
    if not keys:
        raise context.document.error(f"the rule has no body; give one of {', '.join(READERS)}")
    if len(keys) > 1:
        raise fields[keys[1]].error(f"a rule has one body, not both {keys[0]} and {keys[1]}")
    (key,) = keys
    if "default" in fields and key != "table":
        raise fields["default"].error(f"'default' goes with a table, not with {key}")
    with located(line=fields[key].line):
        schedule = READERS[key](fields[key], context)
    # A formula that reads no neighbour only seems to be on a line.
    if len(schedule.tile) > 1:
        context.scope.learn_dimension(len(schedule.tile))
    return schedule


def _wolfram(node: Node, context: Context) -> Schedule:
    q = len(context.states())
    neighborhood = context.neighborhood()
    body = wolfram_body(node.text("wolfram"), q, len(neighborhood))
    if number_if_table(node.text("wolfram"), q, len(neighborhood)):
        advice = "for the table's digits, write 'lookup:'"
        context.warnings.append(f"line {node.line}: this is read as a decimal number; {advice}")
    return Schedule.of(LocalRule(neighborhood, body))


def _lookup(node: Node, context: Context) -> Schedule:
    q = len(context.states())
    neighborhood = context.neighborhood()
    body = lookup_body(node.text("lookup"), q, len(neighborhood))
    return Schedule.of(LocalRule(neighborhood, body))


def _table(node: Node, context: Context) -> Schedule:
    states = context.spelled_states()
    neighborhood = context.neighborhood()
    body, warnings = read_table(node, context.fields.get("default"), states, neighborhood)
    context.warnings.extend(warnings)
    return Schedule.of(LocalRule(neighborhood, body))


def _statement(key: str, node: Node, context: Context) -> Schedule:
    from ncca_tui.engine.loading.formats.yaml.statements import read_statement

    return read_statement(key, node, context)


def _life(node: Node, context: Context) -> Schedule:
    q = len(context.states(States.counting(2)))
    neighborhood = context.neighborhood(MOORE)
    return Schedule.of(LocalRule(neighborhood, Life(node.text("life"), q, neighborhood)))


def _derived(node: Node, context: Context) -> Schedule:
    from ncca_tui.engine.loading.formats.yaml.derived import read_derived

    base = read_derived(node, context.read_rule)
    q = len(context.states(base.states))
    if q != base.q:
        raise context.fields["states"].error(f"the construction has {base.q} states, not {q}")
    if context.neighborhood(base.neighborhood) != base.neighborhood:
        raise node.error("the construction fixes the neighborhood; leave it out")
    context.base = base
    return base.schedule


def _inner(node: Node, context: Context) -> Schedule:
    return read_body(context.inner(node, node.fields("each body", _INNER_KEYS)))


def _phases(node: Node, context: Context) -> Schedule:
    parts = [_inner(item, context) for item in node.items("'phases'")]
    if not parts:
        raise InputError("there are no phases")
    by_time = np.array(parts).reshape(-1, *[1] * len(parts[0].tile))
    return _arranged(by_time, "phases", node, context)


def _substeps(node: Node, context: Context) -> Schedule:
    parts = [_inner(item, context) for item in node.items("'substeps'")]
    if not parts:
        raise InputError("there are no substeps")
    for name, source in context.scope.sources.items():
        readers = [
            part
            for part in parts
            if any(name == own for each in part.local_rules for own, _ in each.draws)
        ]
        if isinstance(source, Noise) and len(readers) > 1:
            context.warnings.append(
                f"line {node.line}: substeps that read {name} all see the same draw; "
                "give each its own noise if they should not"
            )
    return in_turn(parts)


def _tile(node: Node, context: Context) -> Schedule:
    def nested(part: Node) -> Any:
        return list(map(nested, part.items("'tile'"))) if part.is_list else _inner(part, context)

    parts = np.array([list(map(nested, node.items("'tile'")))], object)
    if not parts.size or not all(isinstance(part, Schedule) for part in parts.flat):
        raise InputError("a tile is a full grid of bodies, with one level of lists for each axis")
    fluxes = _fluxes_in(node)
    if any(fluxes) and len(fluxes) > 1:
        context.warnings.append(
            f"line {node.line}: in a tile, each cell applies its own flux to both its bonds, so "
            "particles are lost or made where two neighbours disagree; to let bonds differ, write "
            "one flux with 'place % N' or a mark"
        )
    return _arranged(parts, "tiles", node, context)


def _fluxes_in(node: Node) -> set[Verbatim | None]:
    """Collect the different fluxes of a tile's bodies, with None for a body of another kind."""
    if node.is_list:
        return set().union(*map(_fluxes_in, node.items("'tile'")))
    flux = node.fields("each body", _INNER_KEYS).get("flux")
    return {flux.verbatim() if flux else None}


def _arranged(parts: Array, kind: str, node: Node, context: Context) -> Schedule:
    schedule = Schedule.arranged(parts, kind)
    nested = (part for part in parts.flat if "blocks" not in part.kinds)
    if {local for part in nested for local in part.local_rules} - set(schedule.local_rules):
        cause = "an inner list goes by the same step or cell as the outer one"
        context.warnings.append(f"line {node.line}: a body here is never used, because {cause}")
    return schedule


def _blocks(node: Node, context: Context) -> Schedule:
    from ncca_tui.engine.loading.formats.yaml.blocks import read_blocks

    if context.fields.keys() & {"neighborhood", "radius"}:
        cause = "blocks fix their own neighborhood; this one is unused"
        context.warnings.append(f"line {node.line}: {cause}")
    return read_blocks(node, context.spelled_states(), context.warnings)


READERS: dict[str, Callable[[Node, Context], Schedule]] = {
    "wolfram": _wolfram,
    "lookup": _lookup,
    "table": _table,
    "formula": partial(_statement, "formula"),
    "flux": partial(_statement, "flux"),
    "move": partial(_statement, "move"),
    "life": _life,
    "phases": _phases,
    "substeps": _substeps,
    "tile": _tile,
    "blocks": _blocks,
    "derived": _derived,
}
_INNER_KEYS = (*(key for key in READERS if key != "derived"), "default", "neighborhood", "radius")
