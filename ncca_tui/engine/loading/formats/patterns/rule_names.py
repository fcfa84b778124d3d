"""Whether the rule that a pattern file names is the one at hand."""

import re

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import NccaError, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.blank_field import FIELD_FILLS, fills_blank_field
from ncca_tui.engine.loading.formats.notations import is_notation, read_notation
from ncca_tui.engine.loading.formats.notations.map_strings import map_text


def as_rule_text(name: str) -> str:
    """Turn the name Life, which Golly also knows, into its string."""
    return "B3/S23" if name.casefold() == "life" else name


def warned_of_rule(start: Start, rule: Rule, name: str) -> Start:
    """Add a warning if Golly would not run the pattern as this rule does."""
    if not is_named(rule, name):
        return start.warned(
            f"the pattern was made for the rule {quoted(name)}, not for {quoted(rule.name)}"
        )
    if fills_blank_field(rule) and FIELD_FILLS not in "".join(rule.warnings):
        return start.warned(FIELD_FILLS)
    return start


def is_named(rule: Rule, name: str) -> bool:
    """Tell whether a name means this rule. A rule text is compared by what it does."""
    text = as_rule_text(name)
    if is_notation(text):
        try:
            return _act_alike(read_notation(text), rule)
        except NccaError:
            return False
    # A restricted or relabelled rule is called after the one that it came from.
    names = [rule.name, re.split(" on |, ", rule.name)[0]]
    if rule.uniform:
        names.append(rule.body.golly_name or "")
    return _letters(name) in map(_letters, names)


def _letters(name: str) -> str:
    return re.sub(r"[\W_]+", "", name).casefold()


def _act_alike(first: Rule, second: Rule) -> bool:
    if first == second or first.name == second.name:
        return True
    return map_text(first) is not None and map_text(first) == map_text(second)
