"""Runs as ncca exports them, in text, CSV or an array. The last configuration is the start."""

import csv
import math
import re
from contextlib import suppress

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.glyphs import state_glyphs
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.loading.cells import cells_of_lists, has_plain_labels, parse_cells
from ncca_tui.engine.loading.text import integer, plain_layout


def last_of_run(cells: Cells, rule: Rule, count: int, time: int | None = None) -> Start:
    """`time` is that of the last row, if the file says it."""
    which = f"row {count:,}" if time is None else f"t={time}"
    warnings = [f"it holds {count:,} rows, like a run, and the last is the start ({which})"] * (
        count > 1
    )
    phase = (count - 1 if time is None else time) % rule.schedule.period
    if phase:
        warnings.append(f"that row is due for phase {phase}, but a run begins with phase 0")
    return Start(cells, snug=True, warnings=tuple(warnings))


def read_array(array: Array, rule: Rule) -> Start:
    if (
        array.ndim - rule.dimension not in (0, 1)
        or not array.size
        or array.dtype.kind not in "biufU"
    ):
        raise InputError(
            f"a {rule.dimension}D rule needs an array of states with {rule.dimension} axes, "
            "or one more for time"
        )
    rows = array if array.ndim > rule.dimension else array[None]
    limits.CELLS.enforce(rows[-1].size)
    return last_of_run(
        cells_of_lists(np.array(rows[-1]), rule.states, rule.dimension), rule, len(rows)
    )


def read_timed_text(text: str, rule: Rule) -> Start:
    """Grids, each under a line such as `t=3`."""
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
    return last_of_run(
        grid.reshape(grid.shape[-rule.dimension :]), rule, len(parts) // 2, int(parts[-2])
    )


def drawn_rows(text: str, rule: Rule) -> Cells | None:
    """Equal lines with one character for each cell, as diagrams are printed; else None."""
    glyphs = state_glyphs(rule.states)
    lines = plain_layout(text).split()
    if len(set(glyphs)) < rule.q or len(set(map(len, lines))) != 1 or re.search(r"\S +\S", text):
        return None
    if not set("".join(lines)) <= set(glyphs):
        return None
    positions = np.zeros(128, np.uint8)
    positions[list(map(ord, glyphs))] = range(rule.q)
    return positions[np.frombuffer("".join(lines).encode(), np.uint8)].reshape(len(lines), -1)


def _csv_rows(text: str) -> list[list[str]]:
    lines = re.sub(r'(?i)\A"?sep=.?"?[,; ]*\n', "", plain_layout(text)).strip().split("\n")
    try:
        rows = csv.reader(lines, delimiter=";" if ";" in lines[0] and "," not in lines[0] else ",")
        return [
            fields for fields in ([field.strip() for field in row] for row in rows) if any(fields)
        ]
    except csv.Error as error:
        raise InputError(f"this is not CSV: {error}") from None


def _named_cells(rows: list[list[str]], rule: Rule) -> Cells:
    """A name that looks like a formula was written with a mark before it."""
    labels = set(rule.states.labels)
    plain = [
        [field if field in labels else field.removeprefix("'") for field in row] for row in rows
    ]
    return cells_of_lists(plain, rule.states, 2)


def named_rows(text: str, rule: Rule) -> Cells | None:
    """CSV whose fields are names that hold spaces, commas or the like; else None."""
    if not has_plain_labels(rule.states) or any(
        label[0] in "+-" for label in rule.states.names or ()
    ):
        with suppress(InputError):
            return _named_cells(_csv_rows(text), rule)
    return None


def read_timed_csv(text: str, rule: Rule) -> Start:
    """Under a header, each line begins with its time and its place."""
    head, *rows = _csv_rows(text) or [[]]
    keys = rule.dimension
    if not rows or [field.lower() for field in head[keys - 1 : keys]] != ["row"]:
        raise InputError(f"this is not the run of a {rule.dimension}D rule")
    last = [row for row in rows if row[0] == rows[-1][0]]
    places = [
        tuple(integer(field, "a row's place", least=0) for field in row[1:keys]) for row in last
    ]
    shape = tuple(index + 1 for index in places[-1])
    is_whole = math.prod(shape) == len(last) and places == list(np.ndindex(shape))
    if not is_whole or len(rows) % len(last) or {len(row) for row in last} != {len(head)}:
        raise InputError("its last time lacks some rows or cells; the file may be cut short")
    cells = _named_cells([row[keys:] for row in last], rule).reshape(*shape, -1)
    return last_of_run(
        cells, rule, len(rows) // len(last), integer(last[0][0], "the time", least=0)
    )
