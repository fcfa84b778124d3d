"""Patterns in Golly's Macrocell format: a quadtree whose equal squares are listed once."""

import re
from typing import NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError, located, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.patterns.grids import grid_of
from ncca_tui.engine.loading.formats.patterns.placing import GridMaker, on_grid, placed
from ncca_tui.engine.loading.text import numbered_lines, plain_layout

_RULE = re.compile(r"(?m)^ *#R *([^\s:]+)(?::(\S*))?")
_LEAF = re.compile(r"(?:[.*]{0,8}\$){0,7}[.*]{0,8}\$*")
_BRANCH = re.compile(r"([1-9][0-9]{0,2})((?: +[0-9]{1,9}){4})")
_LEAF_LEVEL = 3
_QUARTERS = ((0, 0), (0, 1), (1, 0), (1, 1))


class _Node(NamedTuple):
    """A square of side 2^level, with the box around its live cells."""

    level: int
    top: int
    left: int
    height: int
    width: int
    parts: "list[_Part]"
    state: int = 0
    """What it holds, if it is a single cell."""


_Part = tuple[int, int, _Node]
"""The row and column at which the box of a smaller square begins, and that square."""


def read_macrocell(text: str, rule: Rule) -> Start:
    """Read the last square of the file, which is the whole pattern."""
    maker = GridMaker(rule)
    root = _root(text, maker)
    grid = maker.new_grid(root.height, root.width)
    _draw(root, grid)
    text = plain_layout(text)
    named = _RULE.search(text)
    with located(line=text.count("\n", 0, named.start()) + 1 if named else None):
        start = on_grid(maker.start(grid), grid_of((named and named[2]) or ""))
    if not root.parts:
        return start
    # The south-east quarter begins at x = 0, y = 1.
    half = 2 ** (root.level - 1)
    return placed(start, root.left - half, root.top - half + 1, "the tree")


def rule_of_macrocell(text: str) -> str | None:
    named = _RULE.search(plain_layout(text))
    return named and named[1]


def _root(text: str, maker: GridMaker) -> _Node:
    # The number 0 stands for a square of any size without live cells.
    nodes = [_joined(0, [])]
    for number, line in numbered_lines(text):
        if line.startswith("#FRAME"):
            raise InputError("this is a timeline of many patterns; save one of them", line=number)
        if not line or line[0] in "#[":
            continue
        if _LEAF.fullmatch(line):
            nodes.append(_leaf(line, _cell(maker.position(1, number))))
        else:
            nodes.append(_branch(line, number, nodes, maker))
    if not nodes[1:] and "[M2]" not in text.upper():
        raise InputError("there is no pattern here")
    root = nodes[-1]
    if any(node.level >= root.level for node in nodes[1:-1]):
        raise InputError("the last square is not the one largest; the file may be cut short")
    return root


def _cell(state: int) -> _Node:
    return _Node(0, 0, 0, 1, 1, [], state)


def _leaf(line: str, live: _Node) -> _Node:
    parts = [
        (row, column, live)
        for row, marks in enumerate(line.split("$"))
        for column, mark in enumerate(marks)
        if mark == "*"
    ]
    return _joined(_LEAF_LEVEL, parts)


def _branch(line: str, number: int, nodes: list[_Node], maker: GridMaker) -> _Node:
    """Read a level and four quarters, which are states at level 1 and earlier nodes above it."""
    match = _BRANCH.fullmatch(line)
    if not match:
        cause = "is neither an 8x8 square nor a level and four quarters"
        raise InputError(f"{quoted(line)} {cause}", line=number)
    level = int(match[1])
    half = 2 ** (level - 1)
    parts = []
    for (down, across), entry in zip(_QUARTERS, map(int, match[2].split()), strict=True):
        if not entry:
            continue
        if level > 1 and (entry >= len(nodes) or nodes[entry].level != level - 1):
            cause = f"node {entry} is not an earlier node of level {level - 1}"
            raise InputError(cause, line=number)
        quarter = nodes[entry] if level > 1 else _cell(maker.position(entry, number))
        if quarter.height:
            parts.append((down * half + quarter.top, across * half + quarter.left, quarter))
    return _joined(level, parts)


def _joined(level: int, parts: list[_Part]) -> _Node:
    top = min((row for row, _, _ in parts), default=0)
    left = min((column for _, column, _ in parts), default=0)
    bottom = max((row + part.height for row, _, part in parts), default=0)
    right = max((column + part.width for _, column, part in parts), default=0)
    return _Node(level, top, left, bottom - top, right - left, parts)


def _draw(root: _Node, grid: Cells) -> None:
    """Draw each square once, and copy it to wherever else it stands."""
    drawn: dict[int, Cells] = {}
    waiting = [(0, 0, root)] if root.parts else []
    while waiting:
        top, left, node = waiting.pop()
        if not node.parts:
            grid[top, left] = node.state
            continue
        box = grid[top : top + node.height, left : left + node.width]
        if id(node) in drawn:
            box[:] = drawn[id(node)]
            continue
        # The walk goes depth first, so the box is full before the node is met again.
        drawn[id(node)] = box
        for row, column, part in node.parts:
            waiting.append((top + row - node.top, left + column - node.left, part))
