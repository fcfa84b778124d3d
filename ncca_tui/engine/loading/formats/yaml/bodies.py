"""The registry of bodies: for each key of a rule file, the function that reads it."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.neighborhood import MOORE, Neighborhood
from ncca_tui.engine.automaton.schedule import LocalRule, Schedule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.automaton.written import Verbatim
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.bodies.life import Life
from ncca_tui.engine.loading.formats.digits import lookup_body, other_reading, wolfram_body
from ncca_tui.engine.loading.formats.yaml.frame import Frame
from ncca_tui.engine.loading.formats.yaml.patterns import read_table
from ncca_tui.engine.loading.yaml_nodes import Node

if TYPE_CHECKING:
    from ncca_tui.engine.bodies.formula import Formula


def read_body(frame: Frame) -> Schedule:
    fields = frame.fields
    keys = [key for key in fields if key in READERS]
    if not keys:
        raise frame.document.error(f"the rule has no body; give one of {', '.join(READERS)}")
    if len(keys) > 1:
        raise fields[keys[1]].error(f"a rule has one body, not both {keys[0]} and {keys[1]}")
    (key,) = keys
    if "default" in fields and key != "table":
        raise fields["default"].error(f"'default' goes with a table, not with {key}")
    with located(line=fields[key].line):
        return READERS[key](fields[key], frame)


def _everywhere(neighborhood: Neighborhood, body: Body) -> Schedule:
    return Schedule.of(LocalRule(neighborhood, body))


def _wolfram(node: Node, frame: Frame) -> Schedule:
    q = len(frame.states())
    neighborhood = frame.neighborhood()
    body = wolfram_body(node.text("wolfram"), q, len(neighborhood))
    if other_reading(node.text("wolfram"), q, len(neighborhood)):
        advice = "for the table's digits, write 'lookup:'"
        frame.warnings.append(f"line {node.line}: this is read as a decimal number; {advice}")
    return _everywhere(neighborhood, body)


def _lookup(node: Node, frame: Frame) -> Schedule:
    q = len(frame.states())
    neighborhood = frame.neighborhood()
    return _everywhere(neighborhood, lookup_body(node.text("lookup"), q, len(neighborhood)))


def _table(node: Node, frame: Frame) -> Schedule:
    states = frame.spelled_states()
    neighborhood = frame.neighborhood()
    body, warnings = read_table(node, frame.fields.get("default"), states, neighborhood)
    frame.warnings.extend(warnings)
    return _everywhere(neighborhood, body)


def _formula(node: Node, frame: Frame) -> Schedule:
    from ncca_tui.engine.bodies.formula import formula_rule

    text = " ".join(node.text("formula").split())
    return _tried(
        *formula_rule(text, frame.states(), frame.scope, frame.given_neighborhood()), node, frame
    )


def _flux(node: Node, frame: Frame) -> Schedule:
    from ncca_tui.engine.bodies.formula import flux_rule

    texts = [part.text("a flux") for part in ([node] if node.is_text else node.items("the flux"))]
    if not texts:
        raise InputError("the flux is empty")
    return _tried(
        *flux_rule(texts, frame.states(), frame.scope, frame.given_neighborhood()), node, frame
    )


def _tried(local: LocalRule, formula: "Formula", node: Node, frame: Frame) -> Schedule:
    # A large formula may fail only later, on a neighbourhood that no sample met.
    formula.place = frame.place
    formula.line = node.line
    formula.try_out()
    return Schedule.of(local)


def _life(node: Node, frame: Frame) -> Schedule:
    q = len(frame.states(States.counting(2)))
    neighborhood = frame.neighborhood(MOORE)
    return _everywhere(neighborhood, Life(node.text("life"), q, neighborhood))


def _derived(node: Node, frame: Frame) -> Schedule:
    from ncca_tui.engine.loading.formats.yaml.derived import read_derived

    base = read_derived(node, frame.read_rule)
    q = len(frame.states(base.states))
    if q != base.q:
        raise frame.fields["states"].error(f"the construction has {base.q} states, not {q}")
    if frame.neighborhood(base.neighborhood) != base.neighborhood:
        raise node.error("the construction fixes the neighborhood; leave it out")
    frame.base = base
    return base.schedule


def _inner(node: Node, frame: Frame) -> Schedule:
    return read_body(frame.inner(node, node.fields("each body", _INNER_KEYS)))


def _phases(node: Node, frame: Frame) -> Schedule:
    parts = [_inner(item, frame) for item in node.items("'phases'")]
    if not parts:
        raise InputError("there are no phases")
    return _arranged(np.array(parts).reshape(-1, *[1] * len(parts[0].tile)), "phases", node, frame)


def _tile(node: Node, frame: Frame) -> Schedule:
    def nested(part: Node) -> Any:
        return list(map(nested, part.items("'tile'"))) if part.is_list else _inner(part, frame)

    parts = np.array([list(map(nested, node.items("'tile'")))], object)
    if not parts.size or not all(isinstance(part, Schedule) for part in parts.flat):
        raise InputError("a tile is a full grid of bodies, with one level of lists for each axis")
    fluxes = _fluxes_in(node)
    if any(fluxes) and len(fluxes) > 1:
        frame.warnings.append(
            f"line {node.line}: in a tile, each cell applies its own flux to both its bonds, so "
            "particles are lost or made where two neighbours disagree about the bond between them"
        )
    return _arranged(parts, "tiles", node, frame)


def _fluxes_in(node: Node) -> set[Verbatim | None]:
    """Collect the different fluxes of a tile's bodies, with None for a body of another kind."""
    if node.is_list:
        return set().union(*map(_fluxes_in, node.items("'tile'")))
    flux = node.fields("each body", _INNER_KEYS).get("flux")
    return {flux.verbatim() if flux else None}


def _arranged(parts: Array, kind: str, node: Node, frame: Frame) -> Schedule:
    schedule = Schedule.arranged(parts, kind)
    nested = (part for part in parts.flat if "blocks" not in part.kinds)
    if {local for part in nested for local in part.local_rules} - set(schedule.local_rules):
        cause = "an inner list goes by the same step or cell as the outer one"
        frame.warnings.append(f"line {node.line}: a body here is never used, because {cause}")
    return schedule


def _blocks(node: Node, frame: Frame) -> Schedule:
    from ncca_tui.engine.loading.formats.yaml.blocks import read_blocks

    if frame.fields.keys() & {"neighborhood", "radius"}:
        frame.warnings.append(
            f"line {node.line}: blocks fix their own neighborhood; this one is unused"
        )
    return read_blocks(node, frame.spelled_states(), frame.warnings)


READERS: dict[str, Callable[[Node, Frame], Schedule]] = {
    "wolfram": _wolfram,
    "lookup": _lookup,
    "table": _table,
    "formula": _formula,
    "flux": _flux,
    "life": _life,
    "phases": _phases,
    "tile": _tile,
    "blocks": _blocks,
    "derived": _derived,
}
_INNER_KEYS = (*(key for key in READERS if key != "derived"), "default", "neighborhood", "radius")
