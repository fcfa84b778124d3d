"""A rule from the text of a YAML file. docs/file-format.md describes the format."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Model, Rule
from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.automaton.written import Keys, Verbatim
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.loading.boundaries import require_periodic
from ncca_tui.engine.loading.formats.yaml.bodies import READERS, read_body
from ncca_tui.engine.loading.formats.yaml.context import Context
from ncca_tui.engine.loading.formats.yaml.fields import read_colors, read_initial
from ncca_tui.engine.loading.formats.yaml.model import read_scope
from ncca_tui.engine.loading.weights import weights_by_state, weights_in_order, weights_of_text
from ncca_tui.engine.loading.yaml_nodes import Node, parse_yaml
from ncca_tui.engine.running.plane import shape_for

NEWEST_FORMAT = 3
_MODEL_KEYS = ("parameters", "noise", "define", "flux", "phases", "tile", "blocks")
FORMAT_2_KEYS = ("weights", "boundary", *_MODEL_KEYS)
_PROSE = ("name", "description", "source")
_DEFINING = (
    "parameters",
    "states",
    "weights",
    "neighborhood",
    "radius",
    "noise",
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
    scope = read_scope(fields, settings)
    read_inner = partial(read_document, place=place, name=name, settings={})
    context = Context(document, fields, place, read_inner, scope)
    schedule = read_body(context)
    states = _with_weights(context)
    for parameter in set(needed) - scope.used:
        raise InputError(
            f"nothing uses the parameter {parameter}, so setting it would change nothing"
        )
    for noise in scope.probabilities.keys() - scope.used:
        context.warnings.append(f"line {fields['noise'].line}: no formula reads the noise {noise}")
    local: Body | Schedule
    if context.base:
        local = context.base.local
        model = context.base.model
    else:
        local = replace(schedule, probabilities=scope.probabilities)
        if not (local.features or local.probabilities):
            local = local.local_rules[0].body
        model = None
        if fields.keys() & _MODEL_KEYS:
            keys = _defining_keys(fields, scope.parameters)
            model = Model(keys, states, local, scope.parameters, document, place)
    prose = {key: fields[key].prose(f"the {key}") for key in _PROSE if key in fields}
    spelled = context.spelled_states()
    colors = fields.get("colors")
    initial = fields.get("initial")
    rule = Rule(
        states,
        schedule.neighborhood,
        local,
        prose.get("name") or name,
        prose.get("description", ""),
        prose.get("source", ""),
        read_colors(colors, spelled) if colors else None,
        read_initial(initial, spelled, len(schedule.tile), context.warnings)
        if initial
        else Start(),
        tuple(f"{place}, {warning}" if place else warning for warning in context.warnings),
        model,
    )
    with located(line=initial.line if initial else None):
        schedule.require_fit(shape_for(rule.initial, rule, 0, (1, 1)))
    return rule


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


def _defining_keys(fields: dict[str, Node], parameters: Mapping[str, Fraction]) -> Keys:
    keys = {key: fields[key].verbatim() for key in _DEFINING if key in fields}
    if parameters:
        texts = (
            text for name, value in parameters.items() for text in (name, fraction_text(value))
        )
        keys["parameters"] = Verbatim(tuple(map(Verbatim, texts)), is_mapping=True)
    return keys


def fraction_text(value: Fraction) -> str:
    """Write a fraction as a decimal where that is exact.

    >>> [fraction_text(Fraction(text)) for text in ("5", "1/4", "1/3")]
    ['5', '0.25', '1/3']
    """
    decimal = repr(float(value))
    return decimal if value.denominator > 1 and Fraction(decimal) == value else str(value)


def _require_known_format(document: Node) -> None:
    """Refuse a newer format by its number, before it can fail on some unknown key."""
    for key, value in document.pairs("a rule file"):
        found = value.integer("the format", 1) if str(key.value).lower() == "format" else 1
        if found > NEWEST_FORMAT:
            raise key.error(
                f"this file is format {found}, and this ncca reads up to {NEWEST_FORMAT}"
            )


def format_needed(document: Node) -> int:
    """Find the oldest format that has every key of a rule and of those it is derived from."""
    fields = document.fields("a rule", _KEYS)
    rows = fields["table"].pairs("the table") if "table" in fields and fields["table"].value else ()
    results = [fields.get("default"), *(value for _, value in rows)]
    if fields.keys() & FORMAT_2_KEYS or any(node and node.value == "?" for node in results):
        return 2
    pairs = fields["derived"].pairs("derived") if "derived" in fields else ()
    recipe = {str(key.value).lower(): value for key, value in pairs}
    if "changes" in recipe:
        return 2
    return format_needed(recipe["from"]) if "from" in recipe else 1
