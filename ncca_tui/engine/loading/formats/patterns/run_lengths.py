"""Decoding runs such as `3o2b$`, a piece at a time, so that memory stays near the grid's own."""

import itertools
import re
from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.loading.formats.patterns.placing import GridMaker

_PIECE = 2**16
_SYMBOL = re.compile(r"[bo.$A-X]")
_STRAY = re.compile(r"[^0-9\sbo.$A-Xp-y]")
_LONE_PREFIX = re.compile(r"[p-y](?!\s*[A-X])")
_NEW_ROW = -1
_NUMBER_OF = np.zeros(128, np.int16)
_NUMBER_OF[ord("A") : ord("X") + 1] = range(1, 25)
_NUMBER_OF[ord("o")] = 1
_NUMBER_OF[ord("$")] = _NEW_ROW
_NUMBERS = 24 * 11 + 1


def grid_of_runs(text: str, maker: GridMaker, height: int = 1, width: int = 1) -> Cells:
    """Draw the runs on a grid of at least this size. Spaces and line ends may stand anywhere."""
    known = np.array([number in maker.positions for number in range(_NUMBERS)])
    positions = np.array([maker.positions.get(number, 0) for number in range(_NUMBERS)])
    positions = positions.astype(cell_type(maker.rule.q))
    stream = bytearray()
    row_ends = []
    row = 0
    column = 0
    for piece, first_line in _pieces(text):
        counts, numbers = _runs(piece, first_line)
        is_cell = numbers != _NEW_ROW
        for run in np.flatnonzero(is_cell & ~known[numbers])[:1]:
            maker.position(int(numbers[run]), _line_of_run(piece, first_line, run))
        rows = row + np.cumsum(np.where(is_cell, 0, counts))
        passed = column + np.cumsum(np.where(is_cell, counts, 0))
        columns = passed - np.maximum.accumulate(np.where(is_cell, 0, passed))
        row = int(rows[-1])
        column = int(columns[-1])
        height = max(height, int(rows[is_cell].max(initial=0)) + 1)
        width = max(width, int(columns.max()))
        # Past the limit the rest is only measured, so that the refusal has the true size.
        if height * width <= limits.CELLS.most:
            stream += np.repeat(positions[numbers[is_cell]], counts[is_cell]).data
            is_last = is_cell & np.append(~is_cell[1:], True)
            row_ends.append((rows[is_last].astype(np.int32), columns[is_last].astype(np.int32)))
    grid = maker.new_grid(height, width)
    lengths = np.zeros((height, 1), np.int32)
    for rows, columns in row_ends:
        lengths[rows, 0] = columns
    grid[np.arange(width, dtype=np.int32) < lengths] = np.frombuffer(stream, grid.dtype)
    return grid


def _pieces(text: str) -> Iterator[tuple[str, int]]:
    """Cut the text after whole runs, and give each piece with the number of its first line."""
    line = 1
    begin = 0
    while begin < len(text):
        last = _SYMBOL.search(text, begin + _PIECE)
        piece = text[begin : last.end() if last else len(text)]
        _require_whole_runs(piece, line)
        if piece.strip():
            yield piece, line
        line += piece.count("\n")
        begin += len(piece)


def _require_whole_runs(piece: str, first_line: int) -> None:
    runs = piece.rstrip()
    whole = runs.rstrip("0123456789pqrstuvwxy")
    stray = _STRAY.search(whole) or _LONE_PREFIX.search(whole)
    if stray:
        line = first_line + piece.count("\n", 0, stray.start())
        raise InputError(f"{quoted(stray[0])} has no meaning in an RLE pattern", line=line)
    if whole != runs:
        cause = f"the pattern ends in the middle of a run, at {quoted(runs[len(whole) :])}"
        raise InputError(cause, line=first_line + runs.count("\n"))


def _runs(piece: str, first_line: int) -> tuple[Array, Array]:
    """Give the count and the state's number of each run in a piece."""
    codes = np.frombuffer("".join(piece.split()).encode(), np.uint8)
    is_digit = (codes >= ord("0")) & (codes <= ord("9"))
    is_prefix = codes >= ord("p")
    ends = np.flatnonzero(~is_digit & ~is_prefix)
    has_prefix = is_prefix[ends - 1]
    numbers = _NUMBER_OF[codes[ends]]
    numbers[has_prefix] += 24 * (codes[ends[has_prefix] - 1] - ord("o"))
    digits = np.flatnonzero(is_digit)
    owners = np.searchsorted(ends, digits)
    powers = (ends - has_prefix)[owners] - digits - 1
    if powers.max(initial=0) >= limits.RUN_LENGTH_DIGITS.most:
        raise limits.CELLS.error(f"a run with {powers.max() + 1:,} digits")
    counts = np.ones(len(ends), np.int64)
    counts[owners] = 0
    np.add.at(counts, owners, (codes[digits] - ord("0")) * 10**powers)
    if not counts.all():
        # Golly takes it for 1, or refuses it, by its version.
        line = _line_of_run(piece, first_line, int(counts.argmin()))
        raise InputError("a run cannot have the count 0", line=line)
    return counts, numbers


def _line_of_run(piece: str, first_line: int, run: int) -> int:
    symbol = next(itertools.islice(_SYMBOL.finditer(piece), run, None))
    return first_line + piece.count("\n", 0, symbol.start())
