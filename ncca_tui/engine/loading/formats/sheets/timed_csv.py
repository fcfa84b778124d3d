"""The run of a grid as ncca exports it in CSV, and as a spreadsheet saves that again."""

import math
import re
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.cells import bare_cell
from ncca_tui.engine.loading.formats.sheets.exported import csv_rows, last_of_run
from ncca_tui.engine.loading.text import integer, tidy

_SEPARATOR = re.compile(r'(?i)\bt"?( *[,;|\t]| ) *"?(?:row|axis 0)\b')


class _Row(NamedTuple):
    line: int
    fields: list[str]


def read_timed_csv(text: str, rule: Rule) -> Start:
    """Read the last time. Under a header, each line holds its time, its place and its cells."""
    separator = _SEPARATOR.search(text)
    head, rows, titles = _table(text, separator[1][-1] if separator else ",")
    keys = rule.dimension
    if not rows or [field.lower() for field in head.fields[keys - 1 : keys]] != ["row"]:
        raise InputError(f"this is not the run of a {rule.dimension}D rule")
    _require_columns(head, keys)
    times = [_index(row, 0, "the time") for row in rows]
    time = max(times)
    last = [row for row, own in zip(rows, times, strict=True) if own == time]
    if len(rows) % len(last):
        raise InputError(f"t={time} has not as many rows as the others; the file may be cut short")
    cells = _grid(last, len(head.fields), rule)
    start = last_of_run(cells, rule, len(rows) // len(last), time)
    for title in titles:
        words = quoted(" ".join(title.fields).strip())
        start = start.warned(f"line {title.line}, {words}, is taken for a title")
    return start


def _table(text: str, separator: str) -> tuple[_Row, list[_Row], list[_Row]]:
    """Find the header, the rows below it and the titles above it. Columns before t are dropped."""
    rows = [_Row(*row) for row in csv_rows(text, separator) if not row[1][0].startswith("#")]
    for at, head in enumerate(rows):
        names = [field.lower() for field in head.fields]
        if "t" in names and "row" in names:
            first = names.index("t")
            table = [_Row(row.line, row.fields[first:]) for row in rows[at:]]
            return table[0], table[1:], rows[:at]
    raise InputError("the header of a grid's run should begin with t and row, as in t,row,0,1,2")


def _require_columns(head: _Row, keys: int) -> None:
    for column, field in enumerate(head.fields[keys:]):
        if _plain(field) != str(column):
            cause = f"the header has {quoted(field)} where the column {column} should be"
            raise InputError(cause, line=head.line)


def _grid(rows: list[_Row], length: int, rule: Rule) -> Cells:
    """Put the rows of one time in their places."""
    keys = rule.dimension
    limits.CELLS.enforce(len(rows) * (length - keys))
    by_place = {}
    for row in rows:
        if len(row.fields) != length or length == keys:
            cause = f"this row has {len(row.fields):,} fields, and the header has {length:,}"
            raise InputError(f"{cause}; they are a time, a place and the cells", line=row.line)
        place = tuple(_index(row, axis, "a row's place") for axis in range(1, keys))
        if place in by_place:
            raise InputError("this row has the time and place of an earlier one", line=row.line)
        by_place[place] = _cells(row, rule)
    shape = [max(indexes) + 1 for indexes in zip(*by_place, strict=True)]
    if math.prod(shape) != len(rows):
        raise InputError("its last time lacks some rows; the file may be cut short")
    return np.stack([by_place[place] for place in sorted(by_place)]).reshape(*shape, -1)


def _cells(row: _Row, rule: Rule) -> Cells:
    states = rule.states
    fields = row.fields[rule.dimension :]
    with located(line=row.line):
        if "" in fields:
            raise InputError(f"the cell in column {fields.index('')} is missing")
        positions = {
            field: states.position(field if field in states.labels else _plain(field))
            for field in dict.fromkeys(fields)
        }
    return np.array([positions[field] for field in fields], cell_type(rule.q))


def _index(row: _Row, column: int, what: str) -> int:
    with located(line=row.line):
        return integer(_plain("".join(row.fields[column : column + 1])), what, least=0)


def _plain(field: str) -> str:
    """Take off what a spreadsheet adds, and the mark before a name that looks like a formula."""
    if field.startswith("'"):
        return field[1:]
    return bare_cell(re.sub(r"\A(-?[0-9]+),(?=0+(?:[eE].*)?\Z)", r"\1.", tidy(field)))
