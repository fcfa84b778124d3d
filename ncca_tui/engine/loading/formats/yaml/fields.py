"""The parts of a rule file that stand around its body."""

import re
from dataclasses import replace
from typing import Any

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError, located, quoted, suggestion
from ncca_tui.engine.bodies.formulas.scope import Scope
from ncca_tui.engine.cells.fields import Field
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import INTEGER, States
from ncca_tui.engine.loading import text as texts
from ncca_tui.engine.loading.cells import AmbiguousDigitsError, cells_of_node
from ncca_tui.engine.loading.formats.yaml.model import proportions
from ncca_tui.engine.loading.yaml_nodes import Node
from ncca_tui.engine.space.neighborhood import MOORE, VON_NEUMANN, Neighborhood

_KEYS_OF_START = (
    "cells",
    "centre",
    "width",
    "height",
    "density",
    "total",
    "spacing",
    "seed",
    "mix",
)
NAMED_NEIGHBORHOODS = {"moore": MOORE, "von-neumann": VON_NEUMANN}


def _listed(node: Node, what: str) -> list[Node]:
    """Read a list, whether or not its brackets were typed."""
    if node.is_text:
        return [Node(node.line, word) for word in texts.words(node.text(what))]
    return node.items(what)


def read_states(node: Node) -> tuple[States, States]:
    """Read the states, and give them also as the rest of the file spells them.

    These differ only when the names are numbers that clash with the values, as in {0: 0, 1: 3,
    2: 1}. The file then speaks of the names, and the rule keeps only the values.
    """
    with located(line=node.line):
        count = texts.maybe_integer(node.text("states")) if node.is_text else None
        if node.is_mapping:
            pairs = list(node.pairs("states"))
            names = tuple(key.text("the name of a state") for key, _ in pairs)
            values = tuple(value.integer("the number of a state") for _, value in pairs)
            if all(map(INTEGER.match, names)) and not set(map(int, names)).isdisjoint(values):
                return States(values=values), States(names=names)
            states = States(names, values)
        elif count is not None:
            if count < 1:
                raise InputError(f"a rule needs at least one state, not {count}")
            states = States.counting(count)
        else:
            items = _listed(node, "states")
            if node.is_text and len(items) < 2:
                raise InputError(
                    f"states must be a count, a list or a mapping, not {quoted(str(node.value))}"
                )
            limits.STATES.enforce(len(items))
            states = _states_of_list([item.text("a state") for item in items])
    return states, states


def _states_of_list(labels: list[str]) -> States:
    numbers = [texts.maybe_integer(label) for label in labels]
    if None not in numbers:
        return States(values=tuple(number or 0 for number in numbers))
    for label in labels:
        if re.fullmatch(r"[+-]?[0-9]*\.[0-9]+", label) and texts.maybe_integer(label) is None:
            raise InputError(f"a state is a whole number or a name, not {quoted(label)}")
    return States(names=tuple(labels))


def read_field(name: str, node: Node) -> Field:
    """Read a field, which is a count or a list of names."""
    if node.is_text:
        return Field(name, node.integer(f"the size of {name}", least=1))
    names = tuple(item.text(f"a value of {name}") for item in node.items(f"the field {name}"))
    if names and names == tuple(map(str, range(len(names)))):
        return Field(name, len(names))
    if not names or len(set(names)) < len(names) or not all(map(str.isidentifier, names)):
        raise InputError(
            f"the field {name} is a count, or a list of different names such as [off, on]"
        )
    return Field(name, len(names), names)


def read_neighborhood(node: Node) -> Neighborhood:
    with located(line=node.line):
        if node.is_mapping:
            sides = node.fields("the neighborhood", ("left", "right"))
            left, right = (
                sides[side].integer(side, least=0) if side in sides else 0
                for side in ("left", "right")
            )
            return Neighborhood.window(left, right)
        written = node.text("the neighborhood") if node.is_text else ""
        if written[:1].isalpha():
            name = re.sub(r"von[ _]?", "von-", written.lower()).replace("--", "-")
            if name not in NAMED_NEIGHBORHOODS:
                hint = suggestion(name, NAMED_NEIGHBORHOODS) or "; use moore or von-neumann"
                raise InputError(f"unknown neighborhood {quoted(written)}{hint}")
            return NAMED_NEIGHBORHOODS[name]
        items = _listed(node, "the neighborhood")
        if node.is_text and len(items) < 2:
            raise InputError("the neighborhood is a list of offsets; for a radius, use 'radius:'")
        limits.INPUTS.enforce(len(items))
        return Neighborhood(
            tuple(
                tuple(step.integer("an offset") for step in _listed(item, "an offset"))
                for item in items
            )
        )


def read_colors(node: Node, states: States) -> tuple[str | None, ...]:
    colors: list[str | None] = [None] * len(states)
    if node.is_mapping:
        for key, value in node.pairs("colors"):
            with located(line=key.line):
                position = states.position(key.text("a state"))
            if colors[position]:
                raise key.error(f"the colour of {quoted(states.labels[position])} is given twice")
            colors[position] = _color(value)
        return tuple(colors)
    items = _listed(node, "colors")
    if len(items) != len(states):
        raise node.error(f"there are {len(items)} colors for {len(states)} states")
    return tuple(map(_color, items))


def _color(node: Node) -> str:
    if node.value == "":
        raise node.error('a colour is missing; write "#rrggbb" in quotes, as # starts a comment')
    if node.is_list:
        channels = [item.integer("a colour channel", least=0) for item in node.items("a colour")]
    else:
        text = node.text("a colour").lower()
        if re.fullmatch(r"#?[0-9a-f]{6}", text):
            return "#" + text.lstrip("#")
        from PIL import ImageColor

        try:
            channels = list(ImageColor.getrgb(text)[:3])
        except ValueError:
            hint = suggestion(text, ImageColor.colormap)
            raise node.error(f"unknown colour {quoted(text)}{hint}") from None
    if len(channels) != 3 or max(channels) > 255:
        raise node.error("a colour has three channels, each from 0 to 255")
    return "#" + bytes(channels).hex()


def _cells(node: Node, states: States, dimension: int, warnings: list[str]) -> Cells:
    """Read cells, and split doubtful digits if that makes a full grid: saved files must open."""
    try:
        return cells_of_node(node, states, dimension)
    except AmbiguousDigitsError as error:
        try:
            cells = cells_of_node(node, states, dimension, strict=False)
        except InputError:
            raise error from None
    warnings.append(f"line {node.line}: each digit here is read as a cell of its own")
    return cells


def _with_mix(start: Start, node: Node, states: States, scope: Scope) -> Start:
    """Add the states to scatter. A share for the empty one sets the occupancy."""
    if start.cells is not None:
        raise InputError("a mix is for a random start, not for given cells")
    pairs = list(node.pairs("the mix"))
    positions = [states.position(key.text("a state")) for key, _ in pairs]
    if len(set(positions)) < len(positions):
        raise InputError("a state is in the mix twice")
    shares = proportions([value for _, value in pairs], "a share of the mix", scope)
    total = sum(share.value for share in shares)
    mix = {at: share.value / total for at, share in zip(positions, shares, strict=True)}
    if states.empty in mix:
        if start.density is not None or start.total is not None:
            other = "density" if start.total is None else "total"
            raise InputError(f"both the {other} and the mix say how many cells are empty; keep one")
        start = replace(start, density=float(1 - mix.pop(states.empty)))
    return replace(
        start,
        mix=tuple((state, share / sum(mix.values())) for state, share in mix.items() if share),
    )


def _whole_number(node: Node, what: str, scope: Scope) -> int:
    """Read a number, or a formula in the parameters."""
    text = node.text(what)
    if scope.parameters.keys().isdisjoint(re.findall(r"\w+", text)):
        return node.integer(what)
    from ncca_tui.engine.bodies.formulas.reading import constants_of

    with located(line=node.line):
        return constants_of(text, scope, what, [{}])[0]


def read_initial(
    node: Node, states: States, dimension: int, warnings: list[str], scope: Scope
) -> Start:
    with located(line=node.line):
        if not node.is_mapping:
            return Start(_cells(node, states, dimension, warnings), snug=True)
        fields = node.fields("initial", _KEYS_OF_START)
        given = [name for name in ("cells", "centre", "density", "total") if name in fields]
        if len(given) > 1:
            raise InputError(f"initial has both {given[0]} and {given[1]}; keep one")
        pattern = fields.get("cells") or fields.get("centre")
        sizes: dict[str, Any] = {
            name: fields[name].integer(f"the {name}")
            for name in ("width", "height", "seed")
            if name in fields
        }
        for name in fields.keys() & {"total", "spacing"}:
            sizes[name] = _whole_number(fields[name], f"the {name}", scope)
        if "spacing" in fields and (pattern or dimension > 1):
            raise fields["spacing"].error("a spacing is for a random start on a line")
        density = fields.get("density")
        start = Start(
            _cells(pattern, states, dimension, warnings) if pattern else None,
            density=texts.fraction(density.text("density"), "the density") if density else None,
            snug="cells" in fields,
            **sizes,
        )
        start.require_fit(start.shape(dimension, room=(1, 1)))
    if "mix" not in fields:
        return start
    with located(line=fields["mix"].line):
        return _with_mix(start, fields["mix"], states, scope)
