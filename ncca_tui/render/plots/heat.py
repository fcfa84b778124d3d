"""A heat map in a terminal: half blocks in colour, or else shades of characters."""

import itertools
from collections.abc import Hashable, Sequence

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.render.look import Look
from ncca_tui.render.palette import heat_colors
from ncca_tui.render.plots.axes import LINES_AROUND, framed
from ncca_tui.render.plots.pictures import HeatMap, extent
from ncca_tui.render.text import Line, Span

_SHADES = ".:-=+*#%@"
_BAR_COLUMNS = 12
_WIDEST = 3.5
"""Columns for each line, so that a map is not much wider than high."""


def heat_lines(
    heat: HeatMap, width: int, height: int, look: Look, selected: Hashable = None
) -> list[Line]:
    lines = height - LINES_AROUND
    x_labels, y_labels = _labels(heat.xs), _labels(heat.ys)
    gutter = max(map(len, y_labels))
    room = max(1, width - gutter - 1 - _BAR_COLUMNS)
    wide = min(room, max(len(heat.xs), round(_WIDEST * lines)))
    colors = [] if look.ascii or look.colors < 256 else heat_colors()
    known = heat.values[~np.isnan(heat.values)]
    ends = [known.min(), known.max()] if known.size else []
    low, high = extent(ends)
    count = len(colors or _SHADES)

    def levels_of(values: Array) -> Array:
        shares = np.clip((values - low) / (high - low) * count, 0, count - 1)
        return np.nan_to_num(shares, nan=-1).astype(int)

    per_line = 2 if colors else 1
    pixels = levels_of(_resampled(heat.values, lines * per_line, wide))
    grid = _characters(pixels, colors)
    rows = _middles(len(heat.ys), lines)
    columns = _middles(len(heat.xs), wide)
    for row, column in np.argwhere(heat.unsettled) if heat.unsettled is not None else ():
        ground = grid[rows[row]][columns[column]].bg
        grid[rows[row]][columns[column]] = Span("×", fg=ground and "#ff5555", bg=ground)
    is_keyed = heat.keys is not None and selected is not None
    for row, column in np.argwhere(heat.keys == selected) if is_keyed else ():
        grid[rows[row]][columns[column]] = Span("+", "selected")
    scale = np.linspace(high, low, lines * per_line)[:, None].repeat(2, axis=1)
    notes = dict(
        zip((0, lines // 2, lines - 1), _labels([high, (low + high) / 2, low]), strict=True)
    )
    if high not in ends:
        # All values are the same, so the rest of the scale stands for nothing.
        scale[...] = low
        notes = {lines // 2: _labels([low])[0]} if ends else {}
    for at, (line, bar) in enumerate(zip(grid, _characters(levels_of(scale), colors), strict=True)):
        line += [Span(" "), *bar, Span(f" {notes[at]}" if at in notes else "", "muted")]
    return framed(
        list(map(_merged, grid)),
        wide,
        (heat.x_label, f"{heat.y_label}; {'colour' if colors else 'shade'}: {heat.value_label}"),
        {columns[at]: x_labels[at] for at in _picks(len(heat.xs), wide // 10)},
        {rows[at]: y_labels[at] for at in _picks(len(heat.ys), (lines + 2) // 3)},
        gutter,
    )


def _labels(values: Sequence[float]) -> list[str]:
    """Write values in three digits, or as many more as tell them apart."""
    for digits in range(3, 13):
        texts = [f"{value + 0:{f'.{digits}g' if value % 1 else '.0f'}}" for value in values]
        if len(set(texts)) == len(texts):
            break
    return texts


def _resampled(values: Array, rows: int, columns: int) -> Array:
    """Repeat values to fill a size, or take their means where there are too many."""
    for axis, size in enumerate((rows, columns)):
        count = values.shape[axis]
        if count <= size:
            values = values.take((2 * np.arange(size) + 1) * count // (2 * size), axis)
        else:
            # Each value goes where the ticks and the marks put it.
            firsts = np.searchsorted(_middles(count, size), range(1, size))
            parts = np.split(values, firsts, axis)
            values = np.stack([part.mean(axis) for part in parts], axis)
    return values


def _middles(count: int, size: int) -> list[int]:
    return [(2 * at + 1) * size // (2 * count) for at in range(count)]


def _picks(count: int, most: int) -> range:
    """Choose evenly spaced places to label, with both ends if that can be done."""
    steps = [step for step in range(1, count + 1) if (count - 1) // step < max(most, 2)]
    even = [step for step in steps if (count - 1) % step == 0 and step <= 2 * steps[0]]
    return range(0, count, (even or steps)[0])


def _characters(levels: Array, colors: Sequence[str]) -> list[list[Span]]:
    if not colors:
        return [[Span((_SHADES + " ")[level]) for level in row] for row in levels.tolist()]

    def half_blocks(upper: int, lower: int) -> Span:
        if upper == lower:
            return Span(" ", bg=colors[lower] if lower >= 0 else None)
        if upper < 0:
            return Span("▄", fg=colors[lower])
        return Span("▀", fg=colors[upper], bg=colors[lower] if lower >= 0 else None)

    pairs = zip(levels[::2].tolist(), levels[1::2].tolist(), strict=True)
    return [list(map(half_blocks, upper, lower)) for upper, lower in pairs]


def _merged(spans: Sequence[Span]) -> Line:
    runs = itertools.groupby(spans, key=lambda span: span[1:])
    return [Span("".join(span.text for span in run), *style) for style, run in runs]
