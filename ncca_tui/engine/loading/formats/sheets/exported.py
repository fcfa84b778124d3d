"""Runs as ncca exports them, in text, CSV or an array. The last configuration is the start."""

import csv
import re
from contextlib import suppress

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.glyphs import state_glyphs
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.cells import cells_of_lists, has_plain_labels, parse_cells
from ncca_tui.engine.loading.text import plain_layout


def last_of_run(cells: Cells, rule: Rule, count: int, time: int | None = None) -> Start:
    """Make a start of a run's last row, whose `time` is given if the file says it."""
    which = f"row {count:,}" if time is None else f"t={time}"
    note = f"it holds {count:,} rows, like a run, and the last is the start ({which})"
    warnings = [note] if count > 1 else []
    phase = (count - 1 if time is None else time) % rule.schedule.period
    if phase:
        warnings.append(f"that row is due for phase {phase}, but a run begins with phase 0")
    return Start(cells, snug=True, warnings=tuple(warnings))


def read_array(array: Array, rule: Rule) -> Start:
    has_axes = array.ndim - rule.dimension in (0, 1)
    if not has_axes or not array.size or array.dtype.kind not in "biufU":
        raise InputError(
            f"a {rule.dimension}D rule needs an array of states with {rule.dimension} axes, "
            "or one more for time"
        )
    rows = array if array.ndim > rule.dimension else array[None]
    limits.CELLS.enforce(rows[-1].size)
    cells = cells_of_lists(np.array(rows[-1]), rule.states, rule.dimension)
    return last_of_run(cells, rule, len(rows))


def read_timed_text(text: str, rule: Rule) -> Start:
    """Read the last of several grids, each of which stands under a line such as `t=3`."""
    _, *parts = re.split(r"(?mi)^ *t *= *([0-9]{1,18}) *$", plain_layout(text))
    if rule.dimension > 2:
        raise InputError(
            "this text does not say where a layer ends; export the run as .csv or .npy"
        )
    if not parts:
        raise InputError("there is no line such as t=0")
    grid = drawn_rows(parts[-1], rule)
    if grid is not None and rule.dimension == 1 and len(grid) > 1:
        raise InputError("this is the run of a grid, but the rule is one-dimensional")
    if grid is None:
        grid = parse_cells(parts[-1], rule.states, rule.dimension)
    cells = grid.reshape(grid.shape[-rule.dimension :])
    return last_of_run(cells, rule, len(parts) // 2, int(parts[-2]))


def drawn_rows(text: str, rule: Rule) -> Cells | None:
    """Read equal lines with one character for each cell, as diagrams are printed, or give None."""
    glyphs = state_glyphs(rule.states)
    lines = plain_layout(text).split()
    if len(set(glyphs)) < rule.q or len(set(map(len, lines))) != 1 or re.search(r"\S +\S", text):
        return None
    if not set("".join(lines)) <= set(glyphs):
        return None
    positions = np.zeros(128, np.uint8)
    positions[list(map(ord, glyphs))] = range(rule.q)
    return positions[np.frombuffer("".join(lines).encode(), np.uint8)].reshape(len(lines), -1)


def csv_rows(text: str, separator: str) -> list[tuple[int, list[str]]]:
    """Give the line and the fields of each row that holds any, without empty ones at its end."""
    if separator == "\t":
        # The plain layout would make spaces of the tabs, and a name may hold spaces.
        separator = "\x01"
        text = text.replace("\t", separator)
    lines = re.sub(r'(?i)\A"?sep=.*', "", plain_layout(text)).split("\n")
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    rows = []
    try:
        for row in reader:
            fields = [field.strip() for field in row]
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                rows.append((reader.line_num, fields))
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}", line=reader.line_num) from None
    return rows


def _named_cells(text: str, rule: Rule) -> Cells:
    """Read CSV of names, without the mark that keeps a name from being taken for a formula."""
    opening = text.strip().partition("\n")[0]
    separator = next((mark for mark in "\t,;" if mark in opening), ",")
    labels = set(rule.states.labels)
    plain = [
        [field if field in labels else field.removeprefix("'") for field in fields]
        for _, fields in csv_rows(text, separator)
    ]
    return cells_of_lists(plain, rule.states, 2)


def named_rows(text: str, rule: Rule) -> Cells | None:
    """Read CSV whose fields are names that hold spaces, commas or the like, or give None."""
    has_signs = any(label[0] in "+-" for label in rule.states.names or ())
    if has_signs or not has_plain_labels(rule.states):
        with suppress(InputError):
            return _named_cells(text, rule)
    return None
