"""Patterns in Golly's run-length encoding."""

import itertools
import re
from dataclasses import replace
from string import ascii_uppercase

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.errors import InputError, located, quoted
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start, size_text
from ncca_tui.engine.loading.formats.golly.grids import torus_of
from ncca_tui.engine.loading.formats.golly.placing import Run, start_of_runs
from ncca_tui.engine.loading.text import integer, plain_layout

_HEADER = re.compile(r"(?mi)^ *x *= *([0-9]+) *, *y *= *([0-9]+).*")
_RULE_IN_HEADER = re.compile(r"(?i)rule *=? *([^\s:]*) *(?:: *((?:, *[0-9]|[^\s,])*))?")
_RULE_IN_COMMENT = re.compile(r"(?m)^ *#r +([^\s:]*)(?::(\S*))?")
_POSITION = re.compile(r"(?mi)^ *#CXRLE\b.*\bPos *= *([+-]?[0-9]{1,18}) *, *([+-]?[0-9]{1,18})")
_STATES = re.compile(r"(?m)^#C ncca states: (.*)")
_LINE_LENGTH = 70
_RUN = re.compile(r"([0-9]*)([p-y][A-X]|[^0-9]|$)")


def read_rle(text: str, rule: Rule) -> Start:
    """The pattern on the plane, or on the torus that a rule such as B3/S23:T30,20 gives.

    >>> from ncca_tui import load
    >>> read_rle("x = 3, y = 2\\nb2o$o!", load("B3/S23")).cells.tolist()
    [[0, 1, 1], [1, 0, 0]]
    """
    text = plain_layout(text)
    header = _HEADER.search(text)
    runs = _runs(_HEADER.sub("", text))
    if not (runs or header):
        raise InputError("there is no pattern here")
    box = [integer(size, "a size") for size in header.groups()] if header else []
    named = _named(text)
    if not named:
        return start_of_runs(runs, rule, *box)
    with located(line=text.count("\n", 0, named.start()) + 1):
        width, height = torus_of(named[2] or "")
    # As in Golly, a box that is too large for the torus is passed over.
    box = [
        size if size <= (most or size) else 0
        for size, most in zip(box, (width, height), strict=False)
    ]
    states = _STATES.search(text)
    start = start_of_runs(runs, rule, *box, listed=states[1].split() if states else ())
    start = replace(start, width=width, height=height if rule.dimension > 1 else None)
    position = _POSITION.search(text)
    if position and all(start.sizes(rule.dimension)):
        return _placed(start, int(position[1]), int(position[2]), rule.dimension)
    return start


def _named(text: str) -> re.Match[str] | None:
    header = _HEADER.search(text)
    named = header and _RULE_IN_HEADER.search(text, header.start(), header.end())
    return named or _RULE_IN_COMMENT.search(text)


def rule_of_rle(text: str) -> str | None:
    named = _named(plain_layout(text))
    return named and named[1].rstrip(",")


def write_rle(cells: Cells, rule: Rule, rule_name: str) -> str:
    """A ring or grid as the whole of a torus. Golly counts the states in the order listed."""
    grid = np.atleast_2d(cells)
    height, width = grid.shape
    symbols = (
        "bo"
        if rule.q == 2
        else [".", *(a + b for a in ("", *"pqrstuvwxy") for b in ascii_uppercase[:24])]
    )
    words = []
    for row in grid.tolist():
        runs = [(state, len(list(run))) for state, run in itertools.groupby(row)]
        words += [f"{count if count > 1 else ''}{symbols[state]}" for state, count in runs]
        words[-1:] = [*words[-1:] * bool(row[-1]), "$"]
    lines = [f"#CXRLE Pos={-(width // 2)},{-(height // 2)}"]
    if rule.states.values and not rule.states.are_positions:
        lines.append("#C ncca states: " + " ".join(map(str, rule.states)))
    lines += [f"x = {width}, y = {height}, rule = {rule_name}:T{width},{height}", ""]
    for word in (*words[:-1], "!"):
        lines += [""] * (len(lines[-1]) + len(word) > _LINE_LENGTH)
        lines[-1] += word
    return "\n".join(lines) + "\n"


def _placed(start: Start, x: int, y: int, dimension: int) -> Start:
    """Golly counts from the middle of a bounded grid."""
    assert start.cells is not None
    shape = start.shape(dimension, room=(1, 1))
    corner = np.add((y, x)[-dimension:], np.floor_divide(shape, 2))
    if (corner < 0).any() or (corner + start.cells.shape > shape).any():
        raise InputError(f"Pos={x},{y} puts the pattern outside its {size_text(shape)} torus")
    return replace(start, corner=tuple(corner.tolist()))


def _runs(text: str) -> list[Run]:
    """A run may be broken over two lines."""
    runs: list[Run] = []
    row = column = 0
    unfinished = ""
    for number, line in enumerate(text.split("\n"), start=1):
        if line.lstrip().startswith("#"):
            continue
        with located(line=number):
            line = unfinished + "".join(line.split())
            unfinished = ""
            for match in _RUN.finditer(line):
                digits, symbol = match.groups()
                if match.end() == len(line) and symbol in ("", *"pqrstuvwxy"):
                    unfinished = match[0]
                    limits.NUMBER_DIGITS.enforce(len(unfinished))
                    break
                count = integer(digits, "a count") if digits[9:] else int(digits or 1)
                if symbol == "!":
                    return runs
                if symbol == "$":
                    row += count
                    column = 0
                    continue
                runs.append(Run(row, column, count, _number(symbol), number))
                column += count
    if unfinished:
        raise InputError(f"the pattern ends in the middle of a run, at {quoted(unfinished)}")
    return runs


def _number(symbol: str) -> int:
    symbol = {"b": ".", "o": "A"}.get(symbol, symbol)
    if symbol == ".":
        return 0
    if not "A" <= symbol[-1] <= "X":
        raise InputError(f"{quoted(symbol)} has no meaning in an RLE pattern")
    two_dozens = ord(symbol[0]) - ord("o") if symbol[1:] else 0
    return 24 * two_dozens + ord(symbol[-1]) - ord("A") + 1
