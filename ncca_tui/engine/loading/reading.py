"""A rule from the text of a YAML file. docs/file-format.md describes the format."""

from dataclasses import replace
from functools import partial

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.errors import located
from ncca_tui.engine.automaton.neighborhood import MOORE, Neighborhood
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.loading.digits import lookup_body, other_reading, wolfram_body
from ncca_tui.engine.loading.fields import read_colors, read_initial, read_neighborhood, read_states
from ncca_tui.engine.loading.formula import Formula
from ncca_tui.engine.loading.life import Life
from ncca_tui.engine.loading.nodes import Node, parse_yaml
from ncca_tui.engine.loading.table import read_table

FORMAT = 1
_BODIES = ("wolfram", "lookup", "table", "formula", "life", "derived")
_PROSE = ("name", "description", "source")
_FRAME = ("states", "neighborhood", "radius")
_KEYS = (*_PROSE, *_FRAME, *_BODIES, "default", "colors", "initial", "format")


def read_yaml(text: str, place: str | None = None, name: str = "Unnamed rule") -> Rule:
    """The rule in a YAML text. Errors and warnings name `place`; `name` is the fallback name.

    >>> read_yaml("states: 2\\nradius: 1\\nwolfram: 184").body.table().tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    with located(place):
        limits.FILE_BYTES.enforce(len(text))
        rule = _read_rule(parse_yaml(text), place, name)
    if place and rule.warnings:
        return replace(rule, warnings=tuple(f"{place}, {warning}" for warning in rule.warnings))
    return rule


def _read_rule(document: Node, place: str | None, name: str) -> Rule:
    _require_known_format(document)
    fields = document.fields("a rule", _KEYS)
    kind = _body_key(document, fields)
    with located(line=fields[kind].line):
        base = None
        if kind == "derived":
            from ncca_tui.engine.loading.derived import read_derived

            base = read_derived(fields[kind], partial(_read_rule, place=place, name=name))
        states, spelled, neighborhood = _frame(document, fields, base)
        warnings: list[str] = []
        body: Body
        if base:
            body = base.body
        elif kind == "table":
            body, warnings = read_table(fields[kind], fields.get("default"), spelled, neighborhood)
        else:
            body = _one_line_body(kind, fields[kind], states, neighborhood, place)
            if kind == "wolfram" and other_reading(fields[kind].text(kind), body.q, body.n):
                advice = "is read as a decimal number; for the table's digits, write 'lookup:'"
                warnings.append(f"line {fields[kind].line}: this {advice}")
    prose = {key: fields[key].prose(f"the {key}") for key in _PROSE if key in fields}
    colors, initial = fields.get("colors"), fields.get("initial")
    return Rule(
        states,
        neighborhood,
        body,
        prose.get("name") or name,
        prose.get("description", ""),
        prose.get("source", ""),
        read_colors(colors, spelled) if colors else None,
        read_initial(initial, spelled, neighborhood.dimension) if initial else Start(),
        tuple(warnings),
    )


def _require_known_format(document: Node) -> None:
    """Checked first, because a newer format would otherwise fail on some unknown key."""
    for key, value in document.pairs("a rule file"):
        if (
            str(key.value).lower() == "format"
            and (found := value.integer("the format", 1)) > FORMAT
        ):
            raise key.error(f"this file is format {found}, and this ncca reads up to {FORMAT}")


def _body_key(document: Node, fields: dict[str, Node]) -> str:
    bodies = [key for key in fields if key in _BODIES]
    if not bodies:
        raise document.error(f"the rule has no body; give one of {', '.join(_BODIES)}")
    if len(bodies) > 1:
        raise fields[bodies[1]].error(f"a rule has one body, not both {bodies[0]} and {bodies[1]}")
    if "default" in fields and bodies != ["table"]:
        raise fields["default"].error(f"'default' goes with a table, not with {bodies[0]}")
    return bodies[0]


def _frame(
    document: Node, fields: dict[str, Node], base: Rule | None
) -> tuple[States, States, Neighborhood]:
    """The states, their spelling in this file, and the neighbourhood."""
    implied = (States.counting(2), MOORE) if "life" in fields else None
    implied = (base.states, base.neighborhood) if base else implied
    if "states" in fields:
        states, spelled = read_states(fields["states"])
    elif implied:
        states = spelled = implied[0]
    else:
        raise document.error("the rule has no 'states'; add a line such as 'states: 2'")
    if "radius" in fields and "neighborhood" in fields:
        raise fields["radius"].error("give either a radius or a neighborhood, not both")
    if "radius" in fields:
        with located(line=fields["radius"].line):
            radius = fields["radius"].integer("the radius", least=0)
            neighborhood = Neighborhood.window(radius, radius)
    elif "neighborhood" in fields:
        neighborhood = read_neighborhood(fields["neighborhood"])
    elif implied:
        neighborhood = implied[1]
    else:
        raise document.error("the rule has no 'neighborhood'; add a line such as 'radius: 1'")
    if base and len(states) != base.q:
        raise fields["states"].error(f"the construction has {base.q} states, not {len(states)}")
    if base and neighborhood != base.neighborhood:
        raise fields["derived"].error("the construction fixes the neighborhood; leave it out")
    return states, spelled, neighborhood


def _one_line_body(
    kind: str, node: Node, states: States, neighborhood: Neighborhood, place: str | None
) -> Body:
    text, q = node.text(kind), len(states)
    if kind == "life":
        return Life(text, q, neighborhood)
    if kind == "formula":
        formula = Formula(" ".join(text.split()), states, neighborhood)
        # A large formula may fail only later, on a neighbourhood that no sample met.
        formula.place, formula.line = place, node.line
        formula.try_out()
        return formula
    return (wolfram_body if kind == "wolfram" else lookup_body)(text, q, len(neighborhood))
