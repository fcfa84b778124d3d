"""Patterns in Golly's run-length encoding."""

import itertools
import re
from string import ascii_uppercase

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.patterns.grids import Grid, grid_of
from ncca_tui.engine.loading.formats.patterns.placing import GridMaker, on_grid, placed, with_edges
from ncca_tui.engine.loading.formats.patterns.run_lengths import grid_of_runs
from ncca_tui.engine.loading.text import integer, plain_layout

_HEADER = re.compile(r"(?mi)^ *x *= *([0-9]+) *, *y *= *([0-9]+).*")
_RULE_IN_HEADER = re.compile(r"(?i)rule *=? *([^\s:]*) *(?:: *((?:, *[0-9]|[^\s,])*))?")
_RULE_IN_COMMENT = re.compile(r"(?m)^ *#r +([^\s:]*)(?::(\S*))?")
_POSITION = re.compile(r"(?mi)^ *#CXRLE\b.*\bPos *= *([+-]?[0-9]{1,18}) *, *([+-]?[0-9]{1,18})")
_STATES = re.compile(r"(?m)^#C ncca states: (.*)")
_LINE_LENGTH = 70
_GENERATION = re.compile(r"(?mi)^ *#CXRLE\b.*\bGen *= *([0-9]{1,1000})")
_NOT_RUNS = re.compile(r"(?mi)^ *(?:#|x *= *[0-9]+ *, *y *= *[0-9]).*")


def read_rle(text: str, rule: Rule) -> Start:
    """Read a pattern onto the plane, or onto the torus that a rule such as B3/S23:T30,20 gives.

    >>> from ncca_tui import load
    >>> read_rle("x = 3, y = 2\\nb2o$o!", load("B3/S23")).cells.tolist()
    [[0, 1, 1], [1, 0, 0]]
    """
    text = plain_layout(text)
    runs = _runs(text)
    # The searches below would each go through all the runs.
    notes = "\n".join(_NOT_RUNS.findall(text))
    header = _HEADER.search(notes)
    if not (header or runs.strip()):
        raise InputError("there is no pattern here")
    grid = _grid(text)
    width, height, _ = grid
    box = (integer(header[1], "a size"), integer(header[2], "a size")) if header else (0, 0)
    # As in Golly, a box that is empty or too large for the torus is passed over.
    has_box = 0 < box[0] <= (width or box[0]) and 0 < box[1] <= (height or box[1])
    columns, rows = box if has_box else (1, 1)
    states = _STATES.search(notes)
    maker = GridMaker(rule, states[1].split() if states else ())
    start = on_grid(maker.start(grid_of_runs(runs, maker, rows, columns)), grid)
    start = _warned_of_phase(start, rule, notes)
    position = _POSITION.search(notes)
    if position:
        return placed(start, int(position[1]), int(position[2]), f"Pos={position[1]},{position[2]}")
    if not header:
        return start
    # Golly centres the box. Without one, the pattern begins in the corner of the torus.
    columns, rows = box if has_box else (width or 0, height or 0)
    try:
        return placed(start, -(columns // 2), -(rows // 2), "Golly")
    except InputError as error:
        return start.warned(f"{error.cause}, so it goes in the middle here")


def _runs(text: str) -> str:
    """Keep only the runs, on their lines. A count before the closing ! means nothing."""
    text = _NOT_RUNS.sub("", text)
    end = text.find("!")
    return text if end < 0 else text[:end].rstrip("0123456789")


def _grid(text: str) -> Grid:
    named = _rule_match(text)
    if not named:
        return Grid()
    with located(line=text.count("\n", 0, named.start()) + 1):
        return grid_of(named[2] or "")


def _warned_of_phase(start: Start, rule: Rule, notes: str) -> Start:
    """Warn of a pattern that was saved midway through the phases or partitions of its rule."""
    generation = _GENERATION.search(notes)
    phase = int(generation[1]) % rule.schedule.period if generation else 0
    if not phase:
        return start
    return start.warned(f"by its Gen= it is due for phase {phase}, but a run begins with phase 0")


def _rule_match(text: str) -> re.Match[str] | None:
    header = _HEADER.search(text)
    named = header and _RULE_IN_HEADER.search(text, header.start(), header.end())
    return named or _RULE_IN_COMMENT.search(text)


def rule_of_rle(text: str) -> str | None:
    named = _rule_match(plain_layout(text))
    return named and named[1].rstrip(",")


def write_rle(cells: Cells, rule: Rule, rule_name: str) -> str:
    """Write a ring or grid as a whole torus. Golly counts the states in the order listed."""
    grid = np.atleast_2d(cells)
    height, width = grid.shape
    kind = "P" if rule.boundary else "T"
    plane = with_edges(rule, Start(width=width, height=height, has_edges=True))
    if rule.boundary not in ((), plane.boundary):
        cause = "Golly has only tori and planes whose edges are all in state 0"
        raise InputError(f"{cause}, so it cannot hold this boundary")
    letters = (a + b for a in ("", *"pqrstuvwxy") for b in ascii_uppercase[:24])
    symbols = "bo" if rule.q == 2 else [".", *letters]
    words = []
    for row in grid.tolist():
        runs = [(state, len(list(run))) for state, run in itertools.groupby(row)]
        words += [f"{count if count > 1 else ''}{symbols[state]}" for state, count in runs]
        words[-1:] = [*words[-1:] * bool(row[-1]), "$"]
    lines = [f"#CXRLE Pos={-(width // 2)},{-(height // 2)}"]
    if rule.states.values and not rule.states.are_positions:
        lines.append("#C ncca states: " + " ".join(map(str, rule.states)))
    lines += [f"x = {width}, y = {height}, rule = {rule_name}:{kind}{width},{height}", ""]
    for word in (*words[:-1], "!"):
        lines += [""] * (len(lines[-1]) + len(word) > _LINE_LENGTH)
        lines[-1] += word
    return "\n".join(lines) + "\n"
