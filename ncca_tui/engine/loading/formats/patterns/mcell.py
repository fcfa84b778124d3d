"""Patterns in MCell's .mcl format: runs on lines that begin with #L, under a rule and a board."""

import re

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.formats.patterns.grids import Grid
from ncca_tui.engine.loading.formats.patterns.placing import GridMaker, on_grid, placed
from ncca_tui.engine.loading.formats.patterns.run_lengths import grid_of_runs
from ncca_tui.engine.loading.text import numbered_lines, plain_layout

# The rule of another game may look like one of our strings, and mean something else.
_GAMES = ("life", "generations", "larger than life")
_STRAY = re.compile(r"[^0-9 .$A-Xa-j]|[a-j](?![A-X])")
_RLE_PREFIXES = str.maketrans("abcdefghij", "pqrstuvwxy")
_BOARD = re.compile(r"([0-9]{1,10}) *[xX] *([0-9]{1,10})")


def read_mcell(text: str, rule: Rule) -> Start:
    """Read the pattern, and put it in the middle of its board if it has one."""
    text = plain_layout(text)
    maker = GridMaker(rule)
    runs = _runs(text)
    if rule.q == 2 and _game(text).lower() == "life":
        # In this game a letter is only the age of a live cell.
        runs = re.sub(r"[p-y]?[A-X]", "A", runs)
    grid = grid_of_runs(runs, maker)
    rows, columns = _live_box(grid, maker.fill)
    start = maker.start(grid[rows, columns])
    if _setting(text, "DIV"):
        start = start.warned("its #DIV lines, with which MCell disturbs a run, are left out")
    board = _setting(text, "BOARD")
    if board is None:
        return start
    sizes = _BOARD.fullmatch(board)
    if not sizes:
        raise InputError(f"#BOARD {quoted(board)} should be a size such as 60x40")
    board_grid = Grid(int(sizes[1]) or None, int(sizes[2]) or None, _setting(text, "WRAP") != "1")
    x = _first_place(columns, board_grid.width or 0)
    y = _first_place(rows, board_grid.height or 0)
    return placed(on_grid(start, board_grid), x, y, "#BOARD")


def rule_of_mcell(text: str) -> str | None:
    """Find Golly's name for the rule, or else MCell's string for it."""
    text = plain_layout(text)
    name = _setting(text, "GOLLY")
    if name:
        return name
    game = _game(text)
    return _setting(text, "RULE") if game.lower() in _GAMES else f"MCell: {game}"


def _setting(text: str, key: str) -> str | None:
    found = re.search(rf"(?m)^ *#{key} +(.*\S)", text)
    return found and found[1]


def _game(text: str) -> str:
    return _setting(text, "GAME") or "Life"


def _runs(text: str) -> str:
    """Spell the runs as RLE does, on the lines where they stand."""
    lines = []
    for number, line in numbered_lines(text):
        runs = line[2:] if line.startswith("#L ") else ""
        stray = _STRAY.search(runs)
        if stray:
            raise InputError(f"{quoted(stray[0])} has no meaning in an MCell pattern", line=number)
        lines.append(runs.translate(_RLE_PREFIXES))
    if not any(lines):
        raise InputError("there is no pattern here; its lines would begin with #L")
    return "\n".join(lines)


def _live_box(grid: Cells, fill: int) -> tuple[slice, slice]:
    is_live = grid != fill
    rows = np.flatnonzero(is_live.any(axis=1)).tolist() or [0]
    columns = np.flatnonzero(is_live.any(axis=0)).tolist() or [0]
    return slice(rows[0], rows[-1] + 1), slice(columns[0], columns[-1] + 1)


def _first_place(live: slice, size: int) -> int:
    """Do as Golly does: add the margin that would centre the live cells to any blanks before."""
    margin = (size + 1 - (live.stop - live.start)) // 2
    return int(live.start + margin - size // 2)
