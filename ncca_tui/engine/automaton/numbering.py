"""Calling a rule by its Wolfram number."""

from dataclasses import replace

from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.wolfram import number_of_table, numbers_of_tables

_LONGEST_NAME = 40
_LARGEST_NUMBERED = 2**20


def wolfram_number(rule: Rule) -> str | None:
    """The rule's Wolfram number, or None when that would be too long to be of use."""
    if not rule.uniform or rule.body.entries > _LARGEST_NUMBERED:
        return None
    return number_of_table(rule.body.table(), rule.q)


def rule_text(rule: Rule) -> str | None:
    """The one-line text of a rule on the states 0…q-1 and adjacent cells; else None."""
    if rule.states.own_weights or not (rule.neighborhood.is_window and rule.states.are_positions):
        return None
    number = wolfram_number(rule)
    return number and number + _shape_options(rule.q, rule.n, rule.neighborhood.left)


def table_texts(tables: Cells, q: int, n: int) -> list[str]:
    """The texts of many tables, one a row, each with its window in the middle."""
    options = _shape_options(q, n, (n - 1) // 2)
    return [number + options for number in numbers_of_tables(tables, q)]


def _shape_options(q: int, n: int, left: int) -> str:
    options = (("q", q, 2), ("n", n, 3), ("l", left, (n - 1) // 2))
    return "".join(f",{key}={value}" for key, value, default in options if value != default)


def named_by_number(rule: Rule) -> Rule:
    """The rule, called by its Wolfram number; the middle of a long number is left out."""
    number = wolfram_number(rule) or "..."
    if len(number) > _LONGEST_NAME:
        number = f"{number[:8]}...{number[-8:]}"
    return replace(
        rule, name=f"Rule {number}{_shape_options(rule.q, rule.n, rule.neighborhood.left)}"
    )
