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
from ncca_tui.engine.base.errors import InputError, brief_number, located, quoted
from ncca_tui.engine.base.rounding import DIGITS
from ncca_tui.engine.bodies.formulas.scope import DimensionLearned, Scope
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.yaml.bodies import READERS, read_body
from ncca_tui.engine.loading.formats.yaml.context import Context
from ncca_tui.engine.loading.formats.yaml.fields import read_colors, read_initial
from ncca_tui.engine.loading.formats.yaml.model import (
    is_plain_number,
    read_marks,
    read_names,
    read_noise,
    read_parameters,
)
from ncca_tui.engine.loading.formats.yaml.observing import (
    read_boundary,
    read_observables,
    read_quantities,
)
from ncca_tui.engine.loading.weights import weights_by_state, weights_in_order, weights_of_text
from ncca_tui.engine.loading.yaml_nodes import Node, parse_yaml
from ncca_tui.engine.running.plane import shape_for

NEWEST_FORMAT = 4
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
    "boundary",
    "quantities",
    "observe",
)
_KEYS = (*_PROSE, *_DEFINING, "colors", "initial", "format")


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
    states = _with_weights(context)
    if states.fields and "move" in context.body_keys:
        states = replace(states, starts_need_first_field=True)
    scope = context.scope
    scope.states = scope.states or context.states()
    scope.dimension = len(schedule.tile)
    scope.used_by_bodies = set(scope.used)
    boundary = read_boundary(context, scope.dimension)
    quantities = read_quantities(context)
    observables = read_observables(context)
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
    _require_use(context, needed)
    local = _local(context, schedule)
    model = context.base.model if context.base else None
    # A boundary of plain states needs no keys, since it can be written from what it is.
    is_drawn = "boundary" in fields and any(end.draws for end in boundary)
    is_new = bool(quantities and "quantities" in fields) or is_drawn
    if not context.base:
        is_new |= scope.needs_format_3 or not context.body_keys.isdisjoint(_FORMAT_3_KEYS)
    observes = bool(observables and "observe" in fields)
    if is_new or observes or (fields.keys() & _MODEL_KEYS and not context.base):
        keys = _defining_keys(fields, scope.parameters, settings)
        origin = (document, place, settings, 4 if observes else 3 if is_new else 2)
        watched = (quantities, scope, observables)
        model = Model(keys, states, local, scope.parameters, *origin, boundary, *watched)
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
        boundary,
    )
    with located(line=initial.line if initial else None):
        schedule.require_fit(shape_for(rule.initial, rule, 0, (1, 1)))
    return rule


def read_chances(document: Node, settings: Mapping[str, str]) -> Scope:
    """Read only the parameters and the noise, which is far quicker than the whole."""
    fields = document.fields("a rule", _KEYS)
    scope = read_parameters(fields, settings)
    read_noise(fields, scope)
    return scope


def _require_use(context: Context, parameters: Sequence[str]) -> None:
    """Refuse a setting that nothing uses, and warn of noise and marks that nothing reads."""
    scope = context.scope
    for parameter in set(parameters) - scope.used - scope.used_by_noise:
        raise InputError(
            f"nothing uses the parameter {parameter}, so setting it would change nothing"
        )
    for name in sorted(scope.used & scope.reals.keys()):
        number = scope.reals[name]
        line = context.fields["parameters"].line
        if number.error >= 1:
            raise InputError(
                f"{name} may be anything from {brief_number(number.low)} to "
                f"{brief_number(number.high)}, depending on digits that were rounded; "
                "give its value",
                line=line,
            )
        if number.error and number.value.denominator == 1:
            cause = f"{name} was rounded to {DIGITS} digits, and is taken to be exactly"
            scope.warn(line, f"{cause} {number.value}")
    for unread in scope.sources.keys() - scope.used:
        key = "noise" if isinstance(scope.sources[unread], Noise) else "marks"
        if unread.isidentifier():
            cause = f"no formula reads the {key.removesuffix('s')} {unread}"
            context.warnings.append(f"line {context.fields[key].line}: {cause}")


def _local(context: Context, schedule: Schedule) -> Body | Schedule:
    """Give the schedule with its noise and marks, or its one body if that says it all."""
    if context.base:
        if context.scope.sources and "boundary" in context.fields:
            raise context.document.error("a derived rule has the noise and marks of its origin")
        return context.base.local
    scope = context.scope
    # A doubt about a draw at the ends alone is no doubt about the verdict.
    sources = {
        name: replace(each, doubtful=())
        if isinstance(each, Noise) and name not in scope.used_by_bodies
        else each
        for name, each in scope.sources.items()
    }
    schedule = replace(schedule, sources=sources)
    return schedule if schedule.features or schedule.sources else schedule.local_rules[0].body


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
    return states.with_weights(given)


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
