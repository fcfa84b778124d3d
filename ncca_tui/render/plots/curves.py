"""A chart in a terminal: braille dots, eight to a character, or ASCII with three."""

import itertools
import math
from collections.abc import Hashable, Iterator, Sequence

from ncca_tui.render.look import Look
from ncca_tui.render.palette import series_colors
from ncca_tui.render.plots.axes import LINES_AROUND, framed, number
from ncca_tui.render.plots.pictures import (
    UNSETTLED,
    Chart,
    Form,
    Series,
    Spot,
    extent,
    log_ticks,
    ticks,
)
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
        return Span(_ASCII_DOTS[bits] if self._is_ascii else chr(0x2800 + bits), fg=color or None)


def marker(index: int, look: Look) -> Span:
    markers = _ASCII_MARKERS if look.ascii else _MARKERS
    colors = series_colors(look)
    return Span(markers[index % len(markers)], fg=colors[index % len(colors)])


def _sign(chart: Chart, index: int, look: Look) -> Span:
    """Give the character and the colour of a series. A theory has the colour of the text."""
    return (
        Span("-" if look.ascii else "⠒") if chart.series[index].is_theory else marker(index, look)
    )


def key_items(chart: Chart, look: Look) -> list[Line]:
    """Name the series, where there are several."""
    return [
        [_sign(chart, index, look), Span(f" {shorten(printable(series.label), 40)}")]
        for index, series in enumerate(chart.series if chart.series[1:] else ())
        if series.label
    ]


class _Axis:
    """The range of some values, on an even or a logarithmic scale."""

    def __init__(self, values: Sequence[float], is_log: bool) -> None:
        self._is_log = is_log
        self._low, self._high = extent(
            [self._scaled(each) for each in values if each > 0 or not is_log]
        )

    def _scaled(self, value: float) -> float:
        if self._is_log:
            return math.log10(value) if value > 0 else -math.inf
        return value

    def share(self, value: float) -> float:
        return min(max((self._scaled(value) - self._low) / (self._high - self._low), 0), 1)

    def ticks(self, most: int) -> list[float]:
        return (log_ticks if self._is_log else ticks)(self._low, self._high, most)


def _axes(chart: Chart, spots: Sequence[Spot]) -> tuple[_Axis, _Axis]:
    heights = [0.0, *(spot.y + way * _error(spot) for spot in spots for way in (-1, 1))]
    if "y" in chart.log:
        heights = [spot.y for spot in spots]
    sides = (-0.5, 0.5) if chart.form is Form.BARS else (0,)
    places = chart.x_range or [spot.x + side for spot in spots for side in sides]
    return _Axis(places, "x" in chart.log), _Axis(heights, "y" in chart.log)


def chart_lines(
    chart: Chart, width: int, height: int, look: Look, selected: Hashable = None
) -> list[Line]:
    """Draw lines through the spots, with error bars where those are longer than a dot."""
    spots = [spot for series in chart.series for spot in series.spots]
    x_axis, y_axis = _axes(chart, spots)
    y_ticks = y_axis.ticks((height - LINES_AROUND + 2) // 3)
    gutter = max((len(number(tick)) for tick in y_ticks), default=0)
    paper = _Paper(width - gutter - 1, height - LINES_AROUND, look)
    across, down = (size * fine - 1 for size, fine in zip(paper.size, paper.fineness, strict=True))

    def dot(x: float, y: float) -> tuple[int, int]:
        return round(x_axis.share(x) * across), round((1 - y_axis.share(y)) * down)

    count = sum(not series.is_theory for series in chart.series)
    # Where curves coincide, the first shows.
    for index, series in reversed(list(enumerate(chart.series))):
        own = _sign(chart, index, look)
        for start, end in _strokes(series, chart.form):
            paper.stroke(dot(*start), dot(*end), own.fg or "")
        for spot in () if series.is_theory else _marked(series, index, count):
            sign = own._replace(text="×") if spot.kind == UNSETTLED else own
            paper.characters[paper.cell_of(dot(spot.x, spot.y))] = sign
    for spot in (spot for spot in spots if selected is not None and spot.key == selected):
        paper.characters[paper.cell_of(dot(spot.x, spot.y))] = Span("+", "selected")
    x_ticks = x_axis.ticks(paper.size[0] // 11)
    if chart.form is not Form.SPOTS:
        x_ticks = [tick for tick in x_ticks if not tick % 1]
    return framed(
        [paper.line(row) for row in range(paper.size[1])],
        paper.size[0],
        (chart.x_label, chart.y_label),
        {paper.cell_of(dot(tick, 0))[0]: number(tick) for tick in x_ticks},
        {paper.cell_of(dot(0, tick))[1]: number(tick) for tick in y_ticks},
        gutter,
    )


def _strokes(series: Series, form: Form) -> Iterator[tuple[tuple[float, float], ...]]:
    ordered = sorted(series.spots, key=lambda spot: spot.x)
    for spot, following in zip(ordered, ordered[1:] + ordered[-1:], strict=True):
        is_bar = form is Form.BARS and not series.is_theory
        yield spot[:2], (spot.x, 0) if is_bar else following[:2]
        if form is not Form.BAND:
            yield tuple((spot.x, spot.y + way * _error(spot)) for way in (-1, 1))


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
