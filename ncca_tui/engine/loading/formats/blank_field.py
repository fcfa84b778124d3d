"""Golly's one assumption about a rule: that a field of the blank state, its 0, stays blank."""

from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule

FIELD_FILLS = (
    "this rule fills an empty field (B0); ncca runs it as written and Golly does not, "
    "so their runs differ"
)


def fills_blank_field(rule: Rule) -> bool:
    """Tell whether a rule without phases or blocks changes a field of the blank state."""
    return rule.uniform and bool(rule.body.compute([np.zeros(1, np.uint8)] * rule.n).any())


def warned_of_filling(rule: Rule) -> Rule:
    """Add a warning to one of Golly's rules if Golly would not run it as it is written."""
    if not fills_blank_field(rule):
        return rule
    return replace(rule, warnings=(*rule.warnings, FIELD_FILLS))
