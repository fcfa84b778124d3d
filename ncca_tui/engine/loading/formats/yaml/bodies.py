"""The registry of bodies: for each key of a rule file, the function that reads it."""

from collections.abc import Callable

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.errors import located
from ncca_tui.engine.automaton.neighborhood import MOORE, Neighborhood
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.bodies.formula import Formula
from ncca_tui.engine.bodies.life import Life
from ncca_tui.engine.loading.formats.digits import lookup_body, other_reading, wolfram_body
from ncca_tui.engine.loading.formats.yaml.frame import Frame
from ncca_tui.engine.loading.formats.yaml.patterns import read_table
from ncca_tui.engine.loading.yaml_nodes import Node

Local = tuple[Neighborhood, Body]


def read_body(frame: Frame) -> Local:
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


def _wolfram(node: Node, frame: Frame) -> Local:
    q = len(frame.states())
    neighborhood = frame.neighborhood()
    body = wolfram_body(node.text("wolfram"), q, len(neighborhood))
    if other_reading(node.text("wolfram"), q, len(neighborhood)):
        advice = "for the table's digits, write 'lookup:'"
        frame.warnings.append(f"line {node.line}: this is read as a decimal number; {advice}")
    return neighborhood, body


def _lookup(node: Node, frame: Frame) -> Local:
    q = len(frame.states())
    neighborhood = frame.neighborhood()
    return neighborhood, lookup_body(node.text("lookup"), q, len(neighborhood))


def _table(node: Node, frame: Frame) -> Local:
    states = frame.spelled_states()
    neighborhood = frame.neighborhood()
    body, warnings = read_table(node, frame.fields.get("default"), states, neighborhood)
    frame.warnings += warnings
    return neighborhood, body


def _formula(node: Node, frame: Frame) -> Local:
    states = frame.states()
    neighborhood = frame.neighborhood()
    formula = Formula(" ".join(node.text("formula").split()), states, neighborhood)
    # A large formula may fail only later, on a neighbourhood that no sample met.
    formula.place = frame.place
    formula.line = node.line
    formula.try_out()
    return neighborhood, formula


def _life(node: Node, frame: Frame) -> Local:
    q = len(frame.states(States.counting(2)))
    neighborhood = frame.neighborhood(MOORE)
    return neighborhood, Life(node.text("life"), q, neighborhood)


def _derived(node: Node, frame: Frame) -> Local:
    from ncca_tui.engine.loading.formats.yaml.derived import read_derived

    base = read_derived(node, frame.read_rule)
    q = len(frame.states(base.states))
    if q != base.q:
        raise frame.fields["states"].error(f"the construction has {base.q} states, not {q}")
    if frame.neighborhood(base.neighborhood) != base.neighborhood:
        raise node.error("the construction fixes the neighborhood; leave it out")
    return base.neighborhood, base.body


READERS: dict[str, Callable[[Node, Frame], Local]] = {
    "wolfram": _wolfram,
    "lookup": _lookup,
    "table": _table,
    "formula": _formula,
    "life": _life,
    "derived": _derived,
}
