"""A chart in a terminal: braille dots, eight to a character, or ASCII with three."""

import itertools
import math
from collections.abc import Hashable

from ncca_tui.render.look import Look
from ncca_tui.render.palette import series_colors
from ncca_tui.render.plots.axes import LINES_AROUND, framed, number
from ncca_tui.render.plots.pictures import UNSETTLED, Chart, Series, Spot, extent, ticks
from ncca_tui.render.text import Line, Span, printable, shorten

_MARKERS = "●▲■◆○△□◇"
_ASCII_MARKERS = "o^#%+=&$"
_BRAILLE_BITS = ((0x01, 0x08), (0x02, 0x10), (0x04, 0x20), (0x40, 0x80))
_ASCII_BITS = ((1,), (2,), (4,))
_ASCII_DOTS = " '-'.:.|"
_FEW_SPOTS = 12
_MARKERS_ON_A_CURVE = 3


class _Paper:
    """Characters that each hold several dots, in the colour of the last one drawn."""

    def __init__(self, width: int, height: int, look: Look) -> None:
        self._bits = _ASCII_BITS if look.ascii else _BRAILLE_BITS
        self._is_ascii = look.ascii
        self.size = (width, height)
        self.fineness = (len(self._bits[0]), len(self._bits))
        self._dots: dict[tuple[int, int], tuple[int, str]] = {}
        self.characters: dict[tuple[int, int], Span] = {}

    def cell_of(self, dot: tuple[int, int]) -> tuple[int, int]:
        return dot[0] // self.fineness[0], dot[1] // self.fineness[1]

    def stroke(self, start: tuple[int, int], end: tuple[int, int], color: str) -> None:
        count = max(abs(end[0] - start[0]), abs(end[1] - start[1]), 1)
        for step in range(count + 1):
            x, y = (round(a + (b - a) * step / count) for a, b in zip(start, end, strict=True))
            cell = self.cell_of((x, y))
            bit = self._bits[y % self.fineness[1]][x % self.fineness[0]]
            self._dots[cell] = (self._dots.get(cell, (0,))[0] | bit, color)

    def line(self, row: int) -> Line:
        spans = (self._span((column, row)) for column in range(self.size[0]))
        runs = itertools.groupby(spans, key=lambda span: span[1:])
        return [Span("".join(span.text for span in run), *style) for style, run in runs]

    def _span(self, cell: tuple[int, int]) -> Span:
        if cell in self.characters or cell not in self._dots:
            return self.characters.get(cell, Span(" "))
        bits, color = self._dots[cell]
        return Span(_ASCII_DOTS[bits] if self._is_ascii else chr(0x2800 + bits), fg=color)


def marker(index: int, look: Look) -> Span:
    markers = _ASCII_MARKERS if look.ascii else _MARKERS
    colors = series_colors(look)
    return Span(markers[index % len(markers)], fg=colors[index % len(colors)])


def key_items(chart: Chart, look: Look) -> list[Line]:
    """Name the series, where there are several."""
    return [
        [marker(index, look), Span(f" {shorten(printable(series.label), 40)}")]
        for index, series in enumerate(chart.series if chart.series[1:] else ())
    ]


def chart_lines(
    chart: Chart, width: int, height: int, look: Look, selected: Hashable = None
) -> list[Line]:
    """Draw lines through the spots, with error bars where those are longer than a dot."""
    spots = [spot for series in chart.series for spot in series.spots]
    ends = [spot.y + way * _error(spot) for spot in spots for way in (-1, 1)]
    left, right = chart.x_range or extent([spot.x for spot in spots])
    bottom, top = extent([0, *ends])
    y_ticks = ticks(bottom, top, (height - LINES_AROUND + 2) // 3)
    gutter = max((len(number(tick)) for tick in y_ticks), default=0)
    paper = _Paper(width - gutter - 1, height - LINES_AROUND, look)
    across, down = (size * fine - 1 for size, fine in zip(paper.size, paper.fineness, strict=True))

    def dot(x: float, y: float) -> tuple[int, int]:
        return round((x - left) / (right - left) * across), round((top - y) / (top - bottom) * down)

    # Where curves coincide, the first shows.
    for index, series in reversed(list(enumerate(chart.series))):
        own = marker(index, look)
        ordered = sorted(series.spots, key=lambda spot: spot.x)
        for spot, following in zip(ordered, ordered[1:] + ordered[-1:], strict=True):
            paper.stroke(dot(spot.x, spot.y), dot(following.x, following.y), own.fg or "")
            if not chart.is_profile:
                low, high = (dot(spot.x, spot.y + way * _error(spot)) for way in (-1, 1))
                paper.stroke(low, high, own.fg or "")
        for spot in _marked(series, index, len(chart.series)):
            sign = own._replace(text="×") if spot.kind == UNSETTLED else own
            paper.characters[paper.cell_of(dot(spot.x, spot.y))] = sign
    for spot in (spot for spot in spots if selected is not None and spot.key == selected):
        paper.characters[paper.cell_of(dot(spot.x, spot.y))] = Span("+", "selected")
    x_ticks = ticks(left, right, paper.size[0] // 11)
    return framed(
        [paper.line(row) for row in range(paper.size[1])],
        paper.size[0],
        (chart.x_label, chart.y_label),
        {paper.cell_of(dot(tick, top))[0]: number(tick) for tick in x_ticks},
        {paper.cell_of(dot(left, tick))[1]: number(tick) for tick in y_ticks},
        gutter,
    )


def _error(spot: Spot) -> float:
    return 0 if math.isnan(spot.error) else spot.error


def _marked(series: Series, index: int, count: int) -> list[Spot]:
    """Choose the spots that get a character: all of a few, or enough to tell curves apart."""
    spots = series.spots
    if len(spots) <= _FEW_SPOTS:
        return list(spots)
    shares = ((turn + (index + 1) / (count + 1)) for turn in range(_MARKERS_ON_A_CURVE))
    telling = [spots[int(share * len(spots) / _MARKERS_ON_A_CURVE)] for share in shares]
    return telling * (count > 1) + [spot for spot in spots if spot.kind == UNSETTLED]
