"""A whole .rule file. Our own @NCCA section, which Golly ignores, keeps what its format lacks."""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Section
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.states import INTEGER, States
from ncca_tui.engine.loading.formats.blank_field import warned_of_filling
from ncca_tui.engine.loading.formats.golly.block_table import BlockReader
from ncca_tui.engine.loading.formats.golly.section import Lines, without_comments
from ncca_tui.engine.loading.formats.golly.table import read_table, table_lines
from ncca_tui.engine.loading.formats.golly.tree import read_tree, tree_lines
from ncca_tui.engine.loading.text import integer, plain_layout, words
from ncca_tui.engine.loading.weights import weights_in_order

_SECTION = re.compile(r"@([^\s#]*) *(.*)")
_LEADING_NUMBERS = re.compile(r"(?:[0-9]{1,9}(?:[ ,]+|$))+")


def read_golly(text: str, place: str | None = None, name: str = "Unnamed rule") -> Rule:
    """Read the text of a .rule file.

    >>> table = "@TABLE\\nn_states:2\\nneighborhood:oneDimensional\\nsymmetries:reflect\\n0,1,0,1"
    >>> read_golly(table).body.table().tolist()
    [0, 1, 1, 1, 1, 0, 1, 1]
    """
    return _read_sections(_sections(plain_layout(text)), place, name)


def read_headless(text: str, place: str | None = None, name: str = "Unnamed rule") -> Rule:
    """Read an older .table or .tree file, which is one section without its head."""
    lines = list(enumerate(plain_layout(text).split("\n"), start=1))
    is_tree = any(re.match(r"(?i) *num_nodes *=", line) for _, line in lines)
    opening = itertools.takewhile(lambda numbered: numbered[1].startswith("#"), lines)
    prose = [(number, line.lstrip("# ")) for number, line in opening]
    sections = {"RULE": [(1, name), *prose], "TREE" if is_tree else "TABLE": [(1, ""), *lines]}
    return _read_sections(sections, place, name)


def with_colors(rule: Rule, text: str) -> Rule:
    """Colour a rule from a .colors file, whose lines begin with `color =` or `gradient =`."""
    found = re.findall(r"(?mi)^ *(?:colou?r|gradient) *=(.*)", plain_layout(text))
    return replace(rule, colors=_colors(rule.q, list(enumerate(found))))


def _rule_of_section(kind: str, lines: Lines, title: str) -> Rule:
    if any(re.fullmatch(r"(?i)neighbou?rhood *: *margolus", line) for _, line in lines):
        reader = BlockReader()
        reader.read_all(lines)
        return reader.rule()
    body, warnings = read_table(lines) if kind == "TABLE" else (read_tree(lines), [])
    body.golly_name = title
    rule = Rule(States.counting(body.q), body.neighborhood, body, warnings=tuple(warnings))
    return warned_of_filling(rule)


def _read_sections(sections: dict[str, Lines], place: str | None, name: str) -> Rule:
    with located(place):
        kind = next((kind for kind in sections if kind in ("TABLE", "TREE")), None)
        if kind is None:
            raise InputError("there is no @TABLE or @TREE section, so there is no rule", line=1)
        (head, _), *lines = sections[kind]
        title, *prose = [line for _, line in sections.get("RULE", [(0, "")])]
        title = title.partition(" #")[0].strip()
        with located(line=head):
            bare = _rule_of_section(kind, without_comments(lines), title)
        own: dict[str, tuple[int, str]] = {}
        for number, line in sections.get("NCCA", []):
            key, _, value = line.partition(":")
            own[key.strip().lower()] = (number, value.strip())
        states = _states(bare.q, sections.get("NAMES", []), own.get("values"))
        if "weights" in own:
            number, weights = own["weights"]
            with located(line=number):
                states = replace(states, own_weights=weights_in_order(words(weights), states))
        return replace(
            bare,
            states=states,
            name=own.get("name", (0, title))[1] or name,
            description="\n".join(line.rstrip() for line in prose).strip(),
            source=own.get("source", (0, ""))[1],
            colors=_colors(bare.q, sections.get("COLORS", [])),
            warnings=tuple(
                f"{place}, {warning}" if place else warning for warning in bare.warnings
            ),
        )


def _sections(text: str) -> dict[str, Lines]:
    """Split a file into sections, each led by the rest of its head line. Repeats are dropped."""
    sections: dict[str, Lines] = {}
    lines: Lines = []
    for number, line in enumerate(text.split("\n"), start=1):
        head = _SECTION.fullmatch(line.rstrip())
        if head:
            lines = []
            sections.setdefault(head[1].upper(), lines)
        lines.append((number, head[2] or "" if head else line))
    return sections


def _states(q: int, lines: Lines, own_values: tuple[int, str] | None) -> States:
    values: tuple[int, ...] | None = tuple(range(q))
    with located(line=own_values[0] if own_values else None):
        if own_values and own_values[1] == "none" and lines:
            values = None
        elif own_values:
            values = tuple(integer(word, "a state's number") for word in words(own_values[1]))
            if len(values) != q:
                raise InputError(f"there are {len(values)} values for {q} states")
        named = (re.fullmatch(r" *([0-9]{1,3}) +(.*\S) *", line) for _, line in lines)
        given = {int(match[1]): match[2] for match in named if match and int(match[1]) < q}
        if not given:
            return States(values=values)
        names = [given.get(state, str((values or range(q))[state])) for state in range(q)]
        uses = Counter(names)
        # Golly's names are mere notes, which may repeat or look like other states' numbers.
        names = [
            f"{name} ({state})" if uses[name] > 1 or _is_misleading(name, state, values) else name
            for state, name in enumerate(names)
        ]
        return States(tuple(names), values)


def _is_misleading(name: str, state: int, values: tuple[int, ...] | None) -> bool:
    number = INTEGER.match(name)
    return name == "_" or bool(number and values and int(name) in set(values) - {values[state]})


def _colors(q: int, lines: Lines) -> tuple[str | None, ...] | None:
    colors: list[str | None] = [None] * q
    for _, line in lines:
        match = _LEADING_NUMBERS.match(line.strip())
        numbers = [int(word) for word in words(match[0])] if match else []
        if len(numbers) >= 6:
            steps = np.linspace(numbers[:3], numbers[3:6], q - 1).round().astype(int).tolist()
            colors[1:] = map(_hex, steps)
        elif len(numbers) >= 4 and numbers[0] < q:
            colors[numbers[0]] = _hex(numbers[1:4])
    return tuple(colors) if any(colors) else None


def _hex(channels: list[int]) -> str:
    return "#" + bytes(min(channel, 255) for channel in channels).hex()


def write_golly(rule: Rule, stem: str, progress: Progress = silent) -> str:
    """Write the text of `stem`.rule. A state's place in the list is its number in Golly."""
    if not re.fullmatch(r"[^\s:]+", stem) or not stem.isprintable():
        raise InputError(f"Golly allows no space or colon in a rule's name, as in {quoted(stem)}")
    if not rule.uniform:
        features = " or ".join(rule.schedule.features)
        raise InputError(f"a Golly rule file cannot hold {features}; save this rule as .yaml")
    if not 2 <= rule.q <= limits.GOLLY_STATES.most:
        raise InputError(
            f"Golly's rules have 2 to {limits.GOLLY_STATES.most} states, and this has {rule.q:,}"
        )
    if rule.dimension > 2 or any(max(-low, high) > 1 for low, high in rule.neighborhood.bounds):
        raise InputError("Golly's neighbourhoods reach one cell each way, in one or two dimensions")
    # A line that began with @ would open a section.
    prose = [re.sub("^@", " @", _one_line(line)) for line in rule.description.split("\n")]
    parts = [[f"@RULE {stem}", "", *prose], list(_body(rule, progress)), *_extras(rule)]
    text = "\n\n".join("\n".join(part).strip() for part in parts) + "\n"
    limits.FILE_BYTES.enforce(len(text.encode(errors="replace")), "it could not be opened again")
    return text


def _one_line(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)


def _body(rule: Rule, progress: Progress) -> Iterator[str]:
    keys = rule.body.written(rule.states) or {}
    section: Section | None = keys.get("derived", {}).get("rule")
    if section:
        return iter(section.lines)
    by_rows = rule.dimension == 1 or "table" in keys
    return (table_lines if by_rows else tree_lines)(rule, progress)


def _extras(rule: Rule) -> Iterator[list[str]]:
    if rule.states.names:
        names = enumerate(rule.states.names)
        yield ["@NAMES", *(f"{state} {_one_line(name)}" for state, name in names)]
    if rule.colors:
        given = [(state, bytes.fromhex(c[1:])) for state, c in enumerate(rule.colors) if c]
        yield ["@COLORS", *(" ".join(map(str, (state, *rgb))) for state, rgb in given)]
    values = " ".join(map(str, rule.states.values or ["none"]))
    weights = " ".join(map(str, rule.states.own_weights or ()))
    fields = {"name": rule.name, "source": rule.source, "values": values, "weights": weights}
    yield ["@NCCA", *(f"{key}: {_one_line(text)}" for key, text in fields.items() if text)]
