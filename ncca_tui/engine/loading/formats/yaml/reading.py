"""A rule from the text of a YAML file. docs/file-format.md describes the format."""

from dataclasses import replace
from functools import partial

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.errors import located
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.formats.yaml.bodies import READERS, read_body
from ncca_tui.engine.loading.formats.yaml.fields import (
    read_colors,
    read_initial,
)
from ncca_tui.engine.loading.formats.yaml.frame import Frame
from ncca_tui.engine.loading.yaml_nodes import Node, parse_yaml

FORMAT = 1
_PROSE = ("name", "description", "source")
_FRAME = ("states", "neighborhood", "radius")
_KEYS = (*_PROSE, *_FRAME, *READERS, "default", "colors", "initial", "format")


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
    frame = Frame(document, fields, place, partial(_read_rule, place=place, name=name))
    neighborhood, body = read_body(frame)
    spelled = frame.spelled_states()
    prose = {key: fields[key].prose(f"the {key}") for key in _PROSE if key in fields}
    colors = fields.get("colors")
    initial = fields.get("initial")
    return Rule(
        frame.states(),
        neighborhood,
        body,
        prose.get("name") or name,
        prose.get("description", ""),
        prose.get("source", ""),
        read_colors(colors, spelled) if colors else None,
        read_initial(initial, spelled, neighborhood.dimension) if initial else Start(),
        tuple(frame.warnings),
    )


def _require_known_format(document: Node) -> None:
    """Checked first, because a newer format would otherwise fail on some unknown key."""
    for key, value in document.pairs("a rule file"):
        found = value.integer("the format", 1) if str(key.value).lower() == "format" else 1
        if found > FORMAT:
            raise key.error(f"this file is format {found}, and this ncca reads up to {FORMAT}")
