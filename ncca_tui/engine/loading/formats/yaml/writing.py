"""A rule as the text of a YAML file, in the body that it was written in where that still fits."""

import json
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ncca_tui.engine.automaton.boundary import END_NAMES
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.automaton.wolfram import number_of_table
from ncca_tui.engine.automaton.written import ANY, KEEP, OPEN, Change, Keys, Rows, Section, Verbatim
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.boundaries import is_periodic
from ncca_tui.engine.loading.cells import cells_text, has_plain_labels
from ncca_tui.engine.loading.formats.digits import write_digits
from ncca_tui.engine.loading.formats.yaml.fields import NAMED_NEIGHBORHOODS
from ncca_tui.engine.loading.formats.yaml.reading import fraction_text
from ncca_tui.engine.loading.formats.yaml.versions import format_of, keys_of, recipe_in

_WIDTH = 76
_PLAIN = re.compile(r"[^\W\d_][\w .,;()'+*/=<>%-]*(?<! )\Z")
_PLAIN_CELLS = re.compile(r"[\w.+-]+( [\w.+-]+)+\Z")
_OTHER_TYPES = {"y", "n", "yes", "no", "on", "off", "true", "false", "null"}


def write_yaml(rule: Rule, stem: str = "", progress: Progress = silent) -> str:
    """Write the text that `read_yaml` turns back into the same rule.

    >>> from ncca_tui.engine.loading.formats.notations import read_notation
    >>> print(write_yaml(read_notation("184")), end="")
    format: 1
    name: Rule 184
    states: 2
    radius: 1
    wolfram: 184
    """
    lines = [f"format: {format_of(rule)}"]
    lines += _prose("name", rule.name)
    lines += _prose("description", rule.description)
    lines += _prose("source", rule.source)
    lines += [*_definition(rule, 1, progress), *_colors(rule), *initial_lines(rule)]
    text = "\n".join(lines) + "\n"
    limits.FILE_BYTES.enforce(len(text.encode()), "the saved rule could not be opened again")
    return text


def _quote(text: str) -> str:
    escaped = json.dumps(text, ensure_ascii=False)
    return "".join(c if c.isprintable() else f"\\U{ord(c):08x}" for c in escaped)


def _scalar(text: str, in_brackets: bool = False) -> str:
    """Quote a text, unless every YAML reader would take it as this very string."""
    plain = _PLAIN.match(text) and text.lower() not in _OTHER_TYPES
    return text if plain and not (in_brackets and "," in text) else _quote(text)


def _state(states: States, position: int) -> str:
    label = states.labels[position]
    return _scalar(label, in_brackets=True) if states.names else label


def _prose(key: str, text: str) -> list[str]:
    if len(text) > _WIDTH - len(key) and text.isprintable() and "  " not in text:
        return [f"{key}: >-", *_wrapped(text.strip())]
    return [f"{key}: {_scalar(text)}"] if text else []


def _wrapped(text: str) -> list[str]:
    lines = textwrap.wrap(text, _WIDTH - 2, break_long_words=False, break_on_hyphens=False)
    return [f"  {line}" for line in lines]


def _definition(rule: Rule, depth: int, progress: Progress) -> Iterator[str]:
    keys = keys_of(rule)
    origin = recipe_in(keys).get("from")
    is_stated = keys and rule.model and keys is rule.model.keys and "boundary" in keys
    if is_stated and rule.model and rule.boundary == rule.model.boundary:
        yield from _dynamics(rule, keys, depth, progress)
        return
    yield from _dynamics(rule, keys, depth, progress, without=["boundary"])
    if rule.boundary and not any(end.draws for end in rule.boundary):
        yield f"boundary: {_ends(rule)}"
    elif origin and origin.boundary and not rule.boundary:
        yield "boundary: periodic"


def _ends(rule: Rule) -> str:
    states = [_state(rule.states, end.states[0]) for end in rule.boundary]
    if len(states) == 2 * rule.dimension and len(set(states)) == 1 and not is_periodic(states[0]):
        return states[0]
    names = (END_NAMES[end.axis][end.side] for end in rule.boundary)
    return "{" + ", ".join(map("{}: {}".format, names, states)) + "}"


def _dynamics(
    rule: Rule, keys: Keys | None, depth: int, progress: Progress, without: Sequence[str] = ()
) -> Iterator[str]:
    weights = rule.states.own_weights
    # Beside quantities, weights ask for a verdict on the total, even if they are the numbers.
    asks_for_total = rule.states.weights_given and rule.quantities
    if keys is not None and rule.model and keys is rule.model.keys:
        stated = rule.model.states
        if weights != stated.own_weights or (asks_for_total and not stated.weights_given):
            keys = keys | {"weights": list(rule.states.weights())}
        keys = {key: value for key, value in keys.items() if key not in without}
        yield from _keys(keys, rule.states, depth, progress)
        return
    if rule.states.fields:
        sizes = (
            f"[{', '.join(map(_scalar, each.names))}]" if each.names else each.size
            for each in rule.states.fields
        )
        pairs = zip(rule.states.fields, sizes, strict=True)
        yield f"fields: {{{', '.join(f'{_scalar(each.name)}: {size}' for each, size in pairs)}}}"
    else:
        yield f"states: {_states(rule.states)}"
    if weights or rule.states.fields or asks_for_total:
        yield f"weights: {list(rule.states.weights())}"
    if keys is None and not rule.uniform:
        yield from _schedule(rule, progress)
        return
    if keys is None or "derived" not in keys:
        yield _neighborhood(rule)
    yield from (
        _lookup(rule, progress) if keys is None else _keys(keys, rule.states, depth, progress)
    )


def _schedule(rule: Rule, progress: Progress) -> list[str]:
    """Write phases and tiles that no keys state, each body as its table."""

    def listed(items: Iterable[list[str]]) -> list[str]:
        return [f"{'  ' if at else '- '}{line}" for item in items for at, line in enumerate(item)]

    def tile(grid: Any) -> list[str]:
        if isinstance(grid, LocalRule):
            own = Rule(rule.states, grid.neighborhood, grid.body)
            return [_neighborhood(own), *_lookup(own, progress)]
        return listed(map(tile, grid))

    phases = [
        _block("tile:", tile(grid)) if grid.size > 1 else tile(grid.item())
        for grid in rule.schedule.grid
    ]
    return _block("phases:", listed(phases)) if phases[1:] else phases[0]


def _inline(node: Verbatim, in_brackets: bool = True) -> str:
    if isinstance(node.value, str):
        unsafe = r"[\[\]{},?]" if in_brackets else r"\A[\[\]{},]"
        plain = re.fullmatch(r"[\w(+-][ -~]*", node.value) and not re.search(
            rf"{unsafe}|[:#]|\A-( |\Z)", node.value
        )
        return node.value if plain else _quote(node.value)
    items = [_inline(item) for item in node.value]
    if node.is_mapping:
        return "{" + ", ".join(map("{}: {}".format, items[::2], items[1::2])) + "}"
    return f"[{', '.join(items)}]"


def verbatim_lines(head: str, node: Verbatim) -> list[str]:
    """Write a node on one line if that is short and needs no quotes, or else one item a line."""
    line = f"{head} {_inline(node, in_brackets=False)}"
    if isinstance(node.value, str) or not node.value or (len(line) <= _WIDTH and '"' not in line):
        return [line]
    # A dash before a single formula would look like a minus sign.
    if len(node.value) == 1 and isinstance(node.value[0].value, str):
        return [line]
    if not node.is_mapping:
        return _block(head, (part for item in node.value for part in verbatim_lines("-", item)))
    lines = []
    for key, value in zip(node.value[::2], node.value[1::2], strict=True):
        written = _inline(key, in_brackets=False)
        lines += (
            verbatim_lines(f"{written}:", value)
            if len(written) < 250
            else [f"? {written}", *verbatim_lines(":", value)]
        )
    return _block(head, lines)


def _keys(keys: Keys, states: States, depth: int, progress: Progress) -> Iterator[str]:
    limits.NESTING.enforce(depth + 3, "the rule stands on too many constructions to be saved")
    for key, value in keys.items():
        match value:
            case Verbatim():
                yield from verbatim_lines(f"{key}:", value)
            case Rows():
                yield from table_lines(value, states)
            case Section():
                yield from _block(f"{key}: |", value.lines)
            case (Change(), *_):
                rows = (
                    f"- {{body: {body}, inputs: {list(inputs)}, result: {result}}}"
                    for body, inputs, result in value
                )
                yield from _block(f"{key}:", rows)
            case Rule():
                named = _prose("name", value.name)
                yield from _block(f"{key}:", [*named, *_definition(value, depth + 1, progress)])
            case dict():
                yield from _block(f"{key}:", _keys(value, states, depth + 1, progress))
            case str() if len(value) > _WIDTH - 9 or value[0] in "-+0123456789":
                yield from (f"{key}: >-", *_wrapped(value))
            case _:
                yield f"{key}: {value}"


def _block(head: str, lines: Iterable[str]) -> list[str]:
    return [head, *(f"  {line}" for line in lines)]


def _states(states: States) -> str:
    states = States(states.names, states.values)
    items = [_state(states, position) for position in range(len(states))]
    if states.names and states.values:
        return "{" + ", ".join(map("{}: {}".format, items, states.values)) + "}"
    return str(len(states)) if states == States.counting(len(states)) else f"[{', '.join(items)}]"


def _neighborhood(rule: Rule) -> str:
    line = rule.neighborhood
    for name, named in NAMED_NEIGHBORHOODS.items():
        if line == named:
            return f"neighborhood: {name}"
    if not line.is_window:
        return f"neighborhood: {line.as_list()}"
    if line.left == line.right:
        return f"radius: {line.left}"
    return f"neighborhood: {{left: {line.left}, right: {line.right}}}"


def table_lines(table: Rows, states: States) -> Iterator[str]:
    def result(state: int) -> str:
        return {KEEP: "keep", OPEN: '"?"'}[state] if state < 0 else _state(states, state)

    plain = has_plain_labels(states)
    yield "table:" if table.results else "table: {}"
    for pattern, state in table.results:
        if plain:
            key = " ".join("_" if cell == ANY else states.labels[cell] for cell in pattern)
            key = key if _PLAIN_CELLS.match(key) and key[:2] != "- " else _quote(key)
        else:
            key = f"[{', '.join('_' if cell == ANY else _state(states, cell) for cell in pattern)}]"
        # YAML allows a key without a marker to be only so long.
        if len(key) < 250:
            yield f"  {key}: {result(state)}"
        else:
            yield from (f"  ? {key}", f"  : {result(state)}")
    if table.default is not None:
        yield f"default: {result(table.default)}"


def _lookup(rule: Rule, progress: Progress) -> Iterator[str]:
    table = rule.body.table(progress)
    length = table.size * (1 if rule.q <= 36 else len(str(rule.q)) + 1)
    if length > limits.FILE_BYTES.most * 0.9 or (table.size <= 64 and rule.q <= 3):
        yield f"wolfram: {number_of_table(table, rule.q)}"
        return
    digits = write_digits(table, rule.q)
    if len(digits) <= _WIDTH - 10:
        yield f'lookup: "{digits}"'
    else:
        yield "lookup: |"
        pieces = r"\S.{0,63}(?= |\Z)" if " " in digits else r".{1,64}"
        yield from (f"  {piece}" for piece in re.findall(pieces, digits))


def _colors(rule: Rule) -> Iterator[str]:
    if rule.colors:
        given = [(state, color) for state, color in enumerate(rule.colors) if color]
        pairs = (f'{_state(rule.states, state)}: "{color}"' for state, color in given)
        yield f"colors: {{{', '.join(pairs)}}}"


def initial_lines(rule: Rule) -> Iterator[str]:
    def nested(cells: Any) -> str:
        if isinstance(cells, int):
            return _state(rule.states, cells)
        return f"[{', '.join(map(nested, cells))}]"

    start = rule.initial
    if start.cells is not None:
        # A pattern file may name a torus that is too small for it, and a rule file may not.
        start.require_fit(start.shape(rule.dimension, room=(1, 1)))
    if start.corner or start.surrounding(rule.states) != rule.states.empty:
        # A file has no key for either, so it gets the whole torus.
        start = Start(start.build(rule.states, rule.dimension), snug=True)
    fields: dict[str, object] = {"width": start.width, "height": start.height}
    if start.cells is None:
        fields["density"] = start.density
        fields["total"] = start.total
        fields["spacing"] = start.spacing if start.spacing > 1 else None
        shares = (
            f"{_state(rule.states, state)}: {fraction_text(share)}" for state, share in start.mix
        )
        fields["mix"] = f"{{{', '.join(shares)}}}" if start.mix else None
    elif has_plain_labels(rule.states):
        fields["cells" if start.snug else "centre"] = f'"{cells_text(start.cells, rule.states)}"'
    else:
        fields["cells" if start.snug else "centre"] = nested(start.cells.tolist())
    fields["seed"] = start.seed or None
    lines = [f"  {key}: {value}" for key, value in fields.items() if value is not None]
    if lines:
        yield from ("initial:", *lines)
