"""Calling a rule by its Wolfram number."""

from dataclasses import replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.wolfram import number_of_table, numbers_of_tables
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.engine.space.shapes import shape_name

_LONGEST_NAME = 40


def wolfram_number(rule: Rule) -> str | None:
    """Return the rule's Wolfram number, or None when that would be too long to be of use."""
    if not rule.uniform or rule.body.entries > limits.PRINTED_NUMBER_ENTRIES.most:
        return None
    return number_of_table(rule.body.table(), rule.q)


def rule_text(rule: Rule) -> str | None:
    """Return the one-line text of a rule on the states 0…q-1, if its neighbourhood has one."""
    options = shape_options(rule.q, rule.neighborhood)
    if rule.states.own_weights or rule.boundary or not rule.states.are_positions or options is None:
        return None
    number = wolfram_number(rule)
    return number and number + options


def table_texts(tables: Cells, q: int, neighborhood: Neighborhood) -> list[str]:
    """Return the texts of many tables, one a row."""
    options = shape_options(q, neighborhood) or ""
    return [number + options for number in numbers_of_tables(tables, q)]


def shape_options(q: int, neighborhood: Neighborhood) -> str | None:
    states = f",q={q}" if q != 2 else ""
    if not neighborhood.is_window:
        name = shape_name(neighborhood)
        return name and f"{states},on={name}"
    n = len(neighborhood)
    options = (("n", n, 3), ("l", neighborhood.left, (n - 1) // 2))
    return states + "".join(f",{key}={value}" for key, value, usual in options if value != usual)


def named_by_number(rule: Rule) -> Rule:
    """Call the rule by its Wolfram number, without the middle of a long one."""
    number = wolfram_number(rule) or "..."
    if len(number) > _LONGEST_NAME:
        number = f"{number[:8]}...{number[-8:]}"
    return replace(rule, name=f"Rule {number}{shape_options(rule.q, rule.neighborhood) or ''}")
