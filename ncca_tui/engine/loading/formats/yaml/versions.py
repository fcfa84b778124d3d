"""The keys with which a rule is saved, and the oldest file format that has them."""

import re
from contextlib import suppress

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Keys
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.yaml_nodes import parse_yaml

_LARGEST_LOOKUP = 2**18
"""Past this many entries, a construction is saved as its recipe."""


def format_of(rule: Rule) -> int:
    """Find the oldest format that has all that the rule needs, and those that it is made from."""
    keys = keys_of(rule) or {}
    origin = recipe_in(keys).get("from")
    stated = rule.model.format if rule.model and keys is rule.model.keys else 1
    return max(_format_of_parts(rule, keys), stated, format_of(origin) if origin else 1)


def _format_of_parts(rule: Rule, keys: Keys) -> int:
    start = rule.initial
    if start.cells is None and (start.total is not None or start.spacing > 1):
        return 4
    recipe = recipe_in(keys)
    origin = recipe.get("from")
    is_built_on_schedule = (
        origin and not origin.uniform and recipe["construction"] in ("restriction", "rescaling")
    )
    if rule.boundary or rule.states.fields or start.mix or is_built_on_schedule:
        return 3
    is_open = rule.uniform and rule.body.has_open_entries
    is_model = (
        rule.states.own_weights or "changes" in recipe or "blocks" in keys or not rule.uniform
    )
    return 2 if is_model or is_open else 1


def recipe_in(keys: Keys | None) -> Keys:
    """Give the construction among some keys, unless it is only kept as it was typed."""
    recipe = (keys or {}).get("derived")
    return recipe if isinstance(recipe, dict) else {}


def with_format(text: str) -> str:
    """Mark a typed text with the format that it needs, if that is not the first."""
    keys = {str(key.value).lower() for key, _ in parse_yaml(text).pairs("a rule")}
    rule = read_yaml(text)
    needed = max(
        format_of(rule), _format_as_typed(rule), 2 if keys & {"weights", "boundary"} else 1
    )
    if needed == 1:
        return text
    marked, found = re.subn(
        r"""(?im)(^|[{,] *)(["']?format["']? *: *)["']?([0-9]{1,9})["']?""",
        lambda match: f"{match[1]}{match[2]}{max(needed, int(match[3]))}",
        text,
        count=1,
    )
    if not found:
        opening = r"\A(?:[ \t]*(?:(?:#|---|```|%).*)?\r?\n)*"
        marked = re.sub(
            opening + r"(\{?)",
            lambda match: match[0] + f"format: {needed}" + (", " if match[1] else "\n"),
            text,
            count=1,
        )
    with suppress(NccaError):
        read_yaml(marked)
        return marked
    return text


def _format_as_typed(rule: Rule) -> int:
    """Go by its recipe too, which a small rule is not written with."""
    recipe = recipe_in(rule.written())
    origin = recipe.get("from")
    return max(2 if "changes" in recipe else 1, format_of(origin) if origin else 1)


def keys_of(rule: Rule) -> Keys | None:
    """Give the keys that state the rule, or None if its table is to be written instead."""
    keys = rule.written()
    small = rule.uniform and rule.body.entries <= _LARGEST_LOOKUP
    return None if keys and "derived" in keys and small and rule.is_bare else keys
