"""Charts and heat maps as figures for papers."""

import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.render.export.figures import INCHES, figure_in
from ncca_tui.render.look import Look
from ncca_tui.render.palette import heat_colors, series_colors
from ncca_tui.render.plots.pictures import (
    EXACT,
    MEAN,
    UNSETTLED,
    Chart,
    Form,
    HeatMap,
    Picture,
    Series,
)
from ncca_tui.render.plots.styling import Styling
from ncca_tui.render.text import printable, shorten

_MARKERS = "o^sDvP<>"
_DASHES = ("--", ":", "-.")
_MOST_ACROSS = 3
_GREEK = re.compile(
    r"(?<![\w-])(alpha|beta|gamma|delta|epsilon|zeta|eta|theta|iota|kappa|lambda|mu|nu|xi|pi|rho"
    r"|sigma|tau|upsilon|phi|chi|psi|omega)(?![^\W\d])"
)
_LEGEND_DROP = 3.6
"""How far below the axes a legend begins, in heights of the font."""
_CHARACTER_WIDTH = 0.6

Key = list[tuple[Any, str]]


def write_pictures(
    file: BinaryIO, suffix: str, pictures: Sequence[Picture], title: str, styling: Styling
) -> list[str]:
    """Draw the pictures side by side, and give any warnings."""
    notes: list[str] = []
    down = math.ceil(len(pictures) / _MOST_ACROSS)
    across = math.ceil(len(pictures) / down)
    size = styling.size or (across * INCHES, 0.8 * down * INCHES)
    with figure_in(file, suffix, size, notes, styling.style, is_exact=True) as figure:
        figure.set_layout_engine("constrained")
        if heading := title_text(title, styling):
            figure.suptitle(heading, fontsize="medium", wrap=True, parse_math=False)
        for at, picture in enumerate(pictures):
            axes = figure.add_subplot(down, across, at + 1)
            draw_picture(axes, picture, styling if not at else Styling(xlabel=styling.xlabel))
    return notes


def title_text(title: str, styling: Styling) -> str:
    if styling.title is not None:
        return printable(styling.title)
    name, bracket, parameters = shorten(printable(title), 140).rpartition("(")
    return name + bracket + (_in_greek(parameters) if bracket else parameters)


def _in_greek(text: str) -> str:
    """Write the names of Greek letters as those letters.

    >>> _in_greek("alpha=0.3, lambda2, alphabet")
    'α=0.3, λ2, alphabet'
    """

    def letter(match: re.Match[str]) -> str:
        return unicodedata.lookup(f"greek small letter {match[1].replace('lambda', 'lamda')}")

    return _GREEK.sub(letter, text)


def _text(text: str) -> str:
    return shorten(_in_greek(printable(text)), 60)


def draw_picture(axes: Any, picture: Picture, styling: Styling) -> None:
    """Draw on matplotlib's axes. Labels that the user gave stay just as they are."""
    x_label = _text(picture.x_label)
    y_label = _text(picture.y_label).replace(" (", "\n(", 1)
    x_label = printable(picture.x_label) if picture.x_label == styling.xlabel else x_label
    y_label = printable(picture.y_label) if picture.y_label == styling.ylabel else y_label
    axes.set_xlabel(x_label, parse_math=False)
    axes.set_ylabel(y_label, parse_math=False)
    if isinstance(picture, Chart):
        _draw_chart(axes, picture)
    else:
        _draw_heat_map(axes, picture)


def _colors() -> Sequence[Any]:
    """Take the colours of a style that has its own, and otherwise those of the light screen."""
    from matplotlib import rcParams, rcParamsDefault

    cycle = rcParams["axes.prop_cycle"]
    own = cycle != rcParamsDefault["axes.prop_cycle"] and cycle.by_key().get("color")
    return own or series_colors(Look(dark=False))


def _draw_chart(axes: Any, chart: Chart) -> None:
    from matplotlib import rcParams

    colors = _colors()
    key: Key = []
    theories = 0
    for index, series in enumerate(chart.series):
        color = colors[index % len(colors)]
        if series.is_theory:
            theories += bool(series.label)
            style = _DASHES[(theories - 1) % len(_DASHES)]
            key += _draw_line(axes, series, color=rcParams["text.color"], linestyle=style)
        elif series.spots:
            key += _DRAWERS[chart.form](axes, chart, index, color)
    for axis in chart.log:
        _make_logarithmic(axes, axis)
    if chart.form is not Form.SPOTS and "x" not in chart.log:
        _tick_whole_numbers(axes.xaxis)
    has_errors = any(spot.error > 0 for series in chart.series for spot in series.spots)
    _add_legend(axes, [each for each in key if each[1]], chart.note * has_errors)


def _tick_whole_numbers(axis: Any) -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1))


def _make_logarithmic(axes: Any, name: str) -> None:
    from matplotlib.ticker import FuncFormatter, NullFormatter

    axis = getattr(axes, f"{name}axis")
    getattr(axes, f"set_{name}scale")("log")
    # Matplotlib's own labels are mathematics, which a figure here does not read.
    low, high = axis.get_view_interval()
    is_short = high < 30 * low
    axis.set_major_formatter(FuncFormatter(_round_label if is_short else _power_label))
    axis.set_minor_formatter(FuncFormatter(_round_label) if is_short else NullFormatter())


def _power_label(value: float, _: object) -> str:
    exponent = round(math.log10(value))
    return "10" + str(exponent).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))


def _round_label(value: float, _: object) -> str:
    return f"{value:g}" if f"{value:e}"[0] in "125" else ""


def _add_legend(axes: Any, key: Key, note: str) -> None:
    """Put the legend under the axes, where it covers nothing."""
    from matplotlib import rcParams
    from matplotlib.transforms import ScaledTranslation

    if not (key or note):
        return
    font_inches = rcParams["font.size"] / 72
    # A name that begins with _ would be left out of the legend.
    names = [f" {_text(name)}" for _, name in key]
    column = (max(map(len, names), default=0) + 6) * _CHARACTER_WIDTH * font_inches
    room = axes.get_position().width * axes.figure.get_figwidth()
    drop = ScaledTranslation(0, -_LEGEND_DROP * font_inches, axes.figure.dpi_scale_trans)
    legend = axes.legend(
        [handle for handle, _ in key],
        names,
        title=note,
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=axes.transAxes + drop,
        ncols=max(1, min(len(key), int(room / column))),
        borderaxespad=0,
        frameon=False,
        fontsize="small",
        title_fontsize="small",
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def _columns(series: Series) -> Array:
    return np.array([spot[:3] for spot in series.spots], float).reshape(-1, 3).T


def _draw_line(axes: Any, series: Series, **style: Any) -> Key:
    xs, ys, _ = _columns(series)
    (line,) = axes.plot(xs, ys, linewidth=1, **style)
    return [(line, series.label)]


def _draw_band(axes: Any, chart: Chart, index: int, color: Any) -> Key:
    series = chart.series[index]
    xs, ys, errors = _columns(series)
    low = np.maximum(ys - errors, ys / 10) if "y" in chart.log else ys - errors
    axes.fill_between(xs, low, ys + errors, color=color, alpha=0.25, linewidth=0)
    return _draw_line(axes, series, color=color, marker="." if len(xs) == 1 else "")


def _draw_bars(axes: Any, chart: Chart, index: int, color: Any) -> Key:
    count = sum(not each.is_theory for each in chart.series)
    xs, ys, errors = _columns(chart.series[index])
    width = 0.8 / count
    middles = xs + (index - (count - 1) / 2) * width
    bars = axes.bar(middles, ys, width, yerr=errors, color=color, error_kw={"linewidth": 0.7})
    return [(bars, chart.series[index].label)]


def _draw_spots(axes: Any, chart: Chart, index: int, color: Any) -> Key:
    """Draw closed orbits filled, means open, and points that have not settled as crosses."""
    series = chart.series[index]
    kinds = {
        EXACT: "closed orbit",
        MEAN: chart.mean_label,
        UNSETTLED: "not settled",
    }
    key = []
    for kind, words in kinds.items():
        spots = [spot for spot in series.spots if spot.kind == kind]
        if not spots:
            continue
        xs, ys, errors = _columns(series._replace(spots=spots))
        handle = axes.errorbar(
            xs,
            ys,
            None if kind == EXACT else errors,
            fmt="x" if kind == UNSETTLED else _MARKERS[index % len(_MARKERS)],
            color=color,
            markerfacecolor=color if kind == EXACT else "none",
            markersize=3,
            markeredgewidth=0.7,
            elinewidth=0.7,
            # Where points coincide, the first series shows.
            zorder=100 - index,
        )
        key.append((handle, ", ".join(filter(None, (series.label, words)))))
    return key


_DRAWERS = {Form.SPOTS: _draw_spots, Form.BAND: _draw_band, Form.BARS: _draw_bars}


def _draw_heat_map(axes: Any, heat: HeatMap) -> None:
    from matplotlib.colors import LinearSegmentedColormap

    xs = np.array(heat.xs, float)
    ys = np.array(heat.ys, float)
    colors = LinearSegmentedColormap.from_list("heat", heat_colors())
    mesh = axes.pcolormesh(_edges(xs), _edges(ys), heat.values, cmap=colors, rasterized=True)
    axes.figure.colorbar(mesh, ax=axes).set_label(_text(heat.value_label), parse_math=False)
    for axis, places in ((axes.xaxis, heat.xs), (axes.yaxis, heat.ys)):
        if isinstance(places, range):
            _tick_whole_numbers(axis)
    if ys[0] < ys[-1]:
        axes.invert_yaxis()
    if heat.unsettled is not None and heat.unsettled.any():
        rows, columns = np.nonzero(heat.unsettled)
        style = {"color": "#ff3030", "markersize": 3, "markeredgewidth": 0.7}
        (crosses,) = axes.plot(xs[columns], ys[rows], "x", **style)
        _add_legend(axes, [(crosses, "not settled")], "")


def _edges(middles: Array) -> Array:
    """Give the edges of cells with these middles."""
    gaps = np.diff(middles) if len(middles) > 1 else np.ones(1)
    inner = (middles[1:] + middles[:-1]) / 2
    return np.array([middles[0] - gaps[0] / 2, *inner, middles[-1] + gaps[-1] / 2])
