"""Spelling out a file's Wolfram number or digits as a table that can be changed."""

import re

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.written import Rows
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import spell
from ncca_tui.engine.base.errors import NotApplicableError
from ncca_tui.engine.loading.formats.yaml.writing import table_lines

_NUMBER = re.compile(r"(?mi)^(?:wolfram|lookup) *:(.*)\n?(?:[ \t]+[^\s#].*\n?)*")


def states_a_number(text: str) -> bool:
    return bool(_NUMBER.search(text))


def with_table(text: str, rule: Rule) -> str:
    """Put a row for each neighbourhood in place of the number, and keep the rest of the text."""
    number = _NUMBER.search(text)
    if not (number and rule.uniform):
        raise NotApplicableError("only a wolfram or lookup line can be spelled out as a table")
    limits.EDITOR_ROWS.enforce(rule.body.entries)
    results = enumerate(rule.body.table().tolist())
    rows = tuple((tuple(spell(at, rule.q, rule.n)), result) for at, result in results)
    head, *lines = table_lines(Rows(rows[::-1], None), rule.states)
    cells = " ".join(f"x[{', '.join(map(str, offset))}]" for offset in rule.neighborhood.offsets)
    comment = "".join(number[1].partition("#")[1:])
    table = [f"{head}  {comment}".rstrip(), f"  # {cells}: the new state", *lines, ""]
    return text[: number.start()] + "\n".join(table) + text[number.end() :]
