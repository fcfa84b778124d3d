"""Patterns drawn in dots and stars: Plaintext (.cells) and Life 1.05."""

import re
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.patterns.placing import GridMaker
from ncca_tui.engine.loading.text import numbered_lines, plain_layout

_BLOCK = re.compile(r"#P(?: +([+-]?[0-9]{1,18}) +([+-]?[0-9]{1,18}))?", re.IGNORECASE)


class _Strip(NamedTuple):
    """A line of the drawing, from its first live cell to its last."""

    row: int
    column: int
    text: str
    line: int


def _strips(line: str, row: int, left: int, number: int) -> list[_Strip]:
    """Give the strip of a line, or none if all its cells are dead."""
    stray = re.search(r"[^.Oo*]", line)
    if stray:
        raise InputError(
            f"{quoted(stray[0])} is neither a dead cell (.) nor a live one (O or *)", line=number
        )
    column = left + len(line) - len(line.lstrip("."))
    return [_Strip(row, column, line.strip("."), number)] if line.strip(".") else []


def _draw(strips: list[_Strip], maker: GridMaker, grid: Cells, top: int, left: int) -> None:
    for strip in strips:
        is_live = np.frombuffer(strip.text.encode(), np.uint8) != ord(".")
        cells = grid[strip.row - top, strip.column - left :][: len(is_live)]
        cells[is_live] = maker.position(1, strip.line)


def read_plaintext(text: str, rule: Rule) -> Start:
    strips: list[_Strip] = []
    height = 0
    width = 0
    for number, line in numbered_lines(text.rstrip()):
        if not line.startswith("!"):
            strips += _strips(line, height, 0, number)
            height += 1
            width = max(width, len(line))
    if not width:
        raise InputError("there is no pattern here")
    maker = GridMaker(rule)
    grid = maker.new_grid(height, width)
    _draw(strips, maker, grid, 0, 0)
    return maker.start(grid)


def read_life_105(text: str, rule: Rule) -> Start:
    strips = _strips_of_blocks(text)
    top = min((strip.row for strip in strips), default=0)
    left = min((strip.column for strip in strips), default=0)
    bottom = max((strip.row + 1 for strip in strips), default=0)
    right = max((strip.column + len(strip.text) for strip in strips), default=0)
    maker = GridMaker(rule)
    grid = maker.new_grid(bottom - top, right - left)
    _draw(strips, maker, grid, top, left)
    return maker.start(grid)


def _strips_of_blocks(text: str) -> list[_Strip]:
    strips: list[_Strip] = []
    row = 0
    left = 0
    for number, line in numbered_lines(text):
        if line[:2].upper() == "#P":
            block = _BLOCK.fullmatch(line)
            if not block:
                raise InputError("a block begins with #P and its x and y", line=number)
            left = int(block[1] or 0)
            row = int(block[2] or 0)
        elif line and not line.startswith("#"):
            strips += _strips(line, row, left, number)
            row += 1
    return strips


def rule_of_life_105(text: str) -> str | None:
    found = re.search(r"(?mi)^ *#(?:N *$|R +(\S+))", plain_layout(text))
    return found and (found[1] or "B3/S23")
