"""A rule from the text of a YAML file. docs/file-format.md describes the format."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Model, Rule
from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.automaton.written import Keys, Verbatim
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.bodies.formulas.scope import DimensionLearned
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.boundaries import require_periodic
from ncca_tui.engine.loading.formats.yaml.bodies import READERS, read_body
from ncca_tui.engine.loading.formats.yaml.context import Context
from ncca_tui.engine.loading.formats.yaml.fields import read_colors, read_initial
from ncca_tui.engine.loading.formats.yaml.model import (
    is_plain_number,
    read_marks,
    read_names,
    read_parameters,
)
from ncca_tui.engine.loading.weights import weights_by_state, weights_in_order, weights_of_text
from ncca_tui.engine.loading.yaml_nodes import Node, parse_yaml
from ncca_tui.engine.running.plane import shape_for

NEWEST_FORMAT = 3
_MODEL_KEYS = ("parameters", "noise", "define", "flux", "phases", "tile", "blocks")
_FORMAT_3_KEYS = ("fields", "marks", "move", "substeps")
_PROSE = ("name", "description", "source")
_DEFINING = (
    "parameters",
    "states",
    "fields",
    "weights",
    "neighborhood",
    "radius",
    "noise",
    "marks",
    "define",
    *READERS,
    "default",
)
_KEYS = (*_PROSE, *_DEFINING, "colors", "initial", "format", "boundary")


def read_yaml(text: str, place: str | None = None, name: str = "Unnamed rule") -> Rule:
    """Read the rule in a YAML text. Errors and warnings name `place`; `name` is a fallback.

    >>> read_yaml("states: 2\\nradius: 1\\nwolfram: 184").body.table().tolist()
    [0, 0, 0, 1, 1, 1, 0, 1]
    """
    with located(place):
        limits.FILE_BYTES.enforce(len(text))
        document = parse_yaml(text)
        return read_document(document, place, name, {})


def read_document(
    document: Node,
    place: str | None,
    name: str,
    settings: Mapping[str, str],
    needed: Sequence[str] = (),
) -> Rule:
    """Read a rule with other values for its parameters, of which it must use those `needed`."""
    _require_known_format(document)
    fields = document.fields("a rule", _KEYS)
    if "boundary" in fields:
        with located(line=fields["boundary"].line):
            require_periodic(str(fields["boundary"].value) if fields["boundary"].is_text else "{…}")
    if "states" in fields and "fields" in fields:
        raise fields["fields"].error("give either states or fields, not both")
    read_inner = partial(read_document, place=place, name=name, settings={})
    try:
        context = Context(document, fields, place, read_inner, read_parameters(fields, settings))
        schedule = _read_dynamics(context)
    except DimensionLearned:
        dimension = context.scope.dimension
        context = Context(document, fields, place, read_inner, read_parameters(fields, settings))
        context.scope.dimension = dimension
        schedule = _read_dynamics(context)
    scope = context.scope
    states = _with_weights(context)
    if states.fields and "move" in context.body_keys:
        states = replace(states, starts_need_first_field=True)
    spelled = context.spelled_states()
    initial = fields.get("initial")
    start = (
        read_initial(initial, spelled, len(schedule.tile), context.warnings, scope)
        if initial
        else Start()
    )
    for state in sorted(dict(start.mix).keys() - set(states.scattered)):
        cause = f"the mix has {quoted(states.captions[state])}, which is not a particle"
        raise fields["initial"].error(f"{cause}, since its {states.fields[0].name} is 0")
    for parameter in set(needed) - scope.used:
        raise InputError(
            f"nothing uses the parameter {parameter}, so setting it would change nothing"
        )
    for unread in scope.sources.keys() - scope.used:
        key = "noise" if isinstance(scope.sources[unread], Noise) else "marks"
        if unread.isidentifier():
            context.warnings.append(
                f"line {fields[key].line}: no formula reads the {key.removesuffix('s')} {unread}"
            )
    local: Body | Schedule
    if context.base:
        local = context.base.local
        model = context.base.model
    else:
        local = replace(schedule, sources=scope.sources)
        if not (local.features or local.sources):
            local = local.local_rules[0].body
        model = None
        is_format_3 = scope.needs_format_3 or not context.body_keys.isdisjoint(_FORMAT_3_KEYS)
        if fields.keys() & _MODEL_KEYS or is_format_3:
            keys = _defining_keys(fields, scope.parameters, settings)
            version = 3 if is_format_3 else 2
            model = Model(keys, states, local, scope.parameters, document, place, settings, version)
    prose = {key: fields[key].prose(f"the {key}") for key in _PROSE if key in fields}
    colors = fields.get("colors")
    rule = Rule(
        states,
        schedule.neighborhood,
        local,
        prose.get("name") or name,
        prose.get("description", ""),
        prose.get("source", ""),
        read_colors(colors, spelled) if colors else None,
        start,
        tuple(f"{place}, {warning}" if place else warning for warning in context.warnings),
        model,
    )
    with located(line=initial.line if initial else None):
        schedule.require_fit(shape_for(rule.initial, rule, 0, (1, 1)))
    return rule


def _read_dynamics(context: Context) -> Schedule:
    """Read the names that formulas may use, and then the body."""
    fields = context.fields
    if "states" in fields or "fields" in fields:
        context.scope.states = context.states()
    read_names(fields, context.scope)
    read_marks(fields, context.scope, context.place)
    return read_body(context)


def _with_weights(context: Context) -> States:
    states = context.states()
    node = context.fields.get("weights")
    if node is None:
        return replace(states, own_weights=None) if "states" in context.fields else states
    spelled = context.spelled_states()
    with located(line=node.line):
        if node.is_text:
            given = weights_of_text(node.text("the weights"), states, context.scope, spelled)
        elif node.is_mapping:
            pairs = node.pairs("weights")
            texts = ((key.text("a state"), value.text("a weight")) for key, value in pairs)
            given = weights_by_state(texts, spelled)
        else:
            listed = [item.text("a weight") for item in node.items("weights")]
            given = weights_in_order(listed, states)
    return replace(states, own_weights=given)


def _defining_keys(
    fields: dict[str, Node], parameters: Mapping[str, Fraction], settings: Mapping[str, str]
) -> Keys:
    """Keep the keys as they were written, but with the parameters as they were set."""
    keys = {key: fields[key].verbatim() for key in _DEFINING if key in fields}
    if parameters:
        texts = []
        for name, (_, node) in zip(
            parameters, fields["parameters"].pairs("parameters"), strict=True
        ):
            text = settings[name] if name in settings else node.text(name)
            texts += [name, fraction_text(parameters[name]) if is_plain_number(text) else text]
        keys["parameters"] = Verbatim(tuple(map(Verbatim, texts)), is_mapping=True)
    return keys


def fraction_text(value: Fraction) -> str:
    """Write a fraction as a decimal where that is exact.

    >>> [fraction_text(Fraction(text)) for text in ("5", "1/4", "1/3")]
    ['5', '0.25', '1/3']
    """
    if value.denominator == 1 or abs(value) > 2**53:
        return str(value)
    decimal = repr(float(value))
    return decimal if Fraction(decimal) == value else str(value)


def _require_known_format(document: Node) -> None:
    """Refuse a newer format by its number, before it can fail on some unknown key."""
    for key, value in document.pairs("a rule file"):
        found = value.integer("the format", 1) if str(key.value).lower() == "format" else 1
        if found > NEWEST_FORMAT:
            raise key.error(
                f"this file is format {found}, and this ncca reads up to {NEWEST_FORMAT}"
            )
