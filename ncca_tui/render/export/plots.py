"""Charts and heat maps as figures for papers."""

import itertools
from collections.abc import Sequence
from typing import Any, BinaryIO

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.render.export.figures import INCHES, figure_in
from ncca_tui.render.plots.pictures import EXACT, KINDS, UNSETTLED, Chart, HeatMap, Picture, Series
from ncca_tui.render.text import printable, shorten

_COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#888888")
_MARKERS = "o^sDvP<>"


def write_pictures(
    file: BinaryIO, suffix: str, pictures: Sequence[Picture], title: str
) -> list[str]:
    """Draw the pictures side by side, and give any warnings."""
    notes: list[str] = []
    size = (len(pictures) * INCHES, 0.72 * INCHES)
    with figure_in(file, suffix, size, notes) as figure:
        figure.set_layout_engine("constrained")
        figure.suptitle(shorten(printable(title), 70 * len(pictures)), fontsize=10)
        for picture, axes in zip(
            pictures, figure.subplots(1, len(pictures), squeeze=False)[0], strict=True
        ):
            axes.set_xlabel(_text(picture.x_label))
            axes.set_ylabel(_text(picture.y_label).replace(" (", "\n(", 1))
            if isinstance(picture, Chart):
                _draw_chart(axes, picture)
            else:
                _draw_heat_map(axes, picture)
    return notes


def _text(text: str) -> str:
    return shorten(printable(text), 60)


def _draw_chart(axes: Any, chart: Chart) -> None:
    key = []
    for index, series in enumerate(each for each in chart.series if each.spots):
        draw = _draw_band if chart.is_profile else _draw_spots
        key += draw(axes, series, index)
    # A name that begins with _ would be left out of the legend.
    named = [(handle, f" {_text(name)}") for handle, name in key if name]
    if named:
        axes.legend(*zip(*named, strict=True), frameon=False, fontsize=8)


def _draw_band(axes: Any, series: Series, index: int) -> list[tuple[Any, str]]:
    xs, ys, errors = np.array([spot[:3] for spot in series.spots]).T
    color = _COLORS[index % len(_COLORS)]
    axes.fill_between(xs, ys - errors, ys + errors, color=color, alpha=0.25, linewidth=0)
    (line,) = axes.plot(xs, ys, color=color, linewidth=1)
    return [(line, series.label)]


def _draw_spots(axes: Any, series: Series, index: int) -> list[tuple[Any, str]]:
    """Draw closed orbits filled, means open, and points that have not settled as crosses."""
    color = _COLORS[index % len(_COLORS)]
    key = []
    for kind, spots in itertools.groupby(
        sorted(series.spots, key=lambda spot: spot.kind), lambda spot: spot.kind
    ):
        xs, ys, errors = np.array([spot[:3] for spot in spots]).T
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
        key.append((handle, ", ".join(filter(None, (series.label, KINDS[kind])))))
    return key


def _draw_heat_map(axes: Any, heat: HeatMap) -> None:
    xs = np.array(heat.xs, float)
    ys = np.array(heat.ys, float)
    mesh = axes.pcolormesh(_edges(xs), _edges(ys), heat.values, rasterized=True)
    axes.figure.colorbar(mesh, ax=axes).set_label(_text(heat.value_label))
    if ys[0] < ys[-1]:
        axes.invert_yaxis()
    if heat.unsettled is not None and heat.unsettled.any():
        rows, columns = np.nonzero(heat.unsettled)
        axes.plot(xs[columns], ys[rows], "x", color="#ff3030", markersize=3, markeredgewidth=0.7)
        axes.set_title("× not settled", fontsize=8, loc="right")


def _edges(middles: Array) -> Array:
    """Give the edges of cells with these middles."""
    gaps = np.diff(middles) if len(middles) > 1 else np.ones(1)
    inner = (middles[1:] + middles[:-1]) / 2
    return np.array([middles[0] - gaps[0] / 2, *inner, middles[-1] + gaps[-1] / 2])
