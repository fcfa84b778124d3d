"""Figures for papers, with axes and a legend. They need matplotlib, from the extra `figures`."""

import importlib
import itertools
import math
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.extras import require_library
from ncca_tui.engine.measuring.flow import Curve
from ncca_tui.render.export.fonts import choose_fonts
from ncca_tui.render.palette import channels_of
from ncca_tui.render.text import printable, shorten
from ncca_tui.render.wording.flow import KINDS, kinds_of, series_of

SUFFIXES = (".pdf", ".svg", ".png")
_INCHES = 4.8
_DOTS_AN_INCH = 300
_MOST_NAMED = 16
_COLORS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
_MARKERS = "o^sDvP"
# Users' text is never read as mathematics, stays text in the file, and the file is repeatable.
_SETTINGS = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "ncca",
    "font.size": 9,
}


def require_matplotlib() -> None:
    require_library("matplotlib", "figures", "a figure")


def _import_matplotlib() -> None:
    """Import it without MPLBACKEND, which a file does not need and which may name an absent one."""
    require_matplotlib()
    backend = os.environ.pop("MPLBACKEND", None)
    try:
        importlib.import_module("matplotlib")
    finally:
        if backend is not None:
            os.environ["MPLBACKEND"] = backend


@contextmanager
def _axes(
    file: BinaryIO, suffix: str, title: str, height: float, notes: list[str]
) -> Iterator[Any]:
    """Give axes to draw on, then save their figure and add any warnings to `notes`."""
    _import_matplotlib()
    from matplotlib import rc_context, style
    from matplotlib.figure import Figure

    with style.context("default"), rc_context(_SETTINGS), warnings.catch_warnings():
        # One warning of our own takes the place of matplotlib's for each character.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=(_INCHES, height))
        axes = figure.add_subplot()
        axes.set_title(shorten(printable(title), 70), fontsize=10)
        yield axes
        # An SVG holds text, for which its viewer finds the fonts.
        if suffix != ".svg":
            notes += choose_fonts(figure)
        undated = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(suffix)
        figure.savefig(
            file, format=suffix[1:], dpi=_DOTS_AN_INCH, bbox_inches="tight", metadata=undated
        )


def write_flow(file: BinaryIO, suffix: str, curve: Curve, title: str) -> list[str]:
    """Draw closed orbits filled, means open, and points that have not settled as crosses."""
    kinds = kinds_of(curve)
    notes: list[str] = []
    with _axes(file, suffix, title, 0.7 * _INCHES, notes) as axes:
        for (index, series), kind in itertools.product(enumerate(series_of(curve)), KINDS):
            points = [point for point in series.points if KINDS[kinds[point]] == kind]
            if not points:
                continue
            color = _COLORS[index % len(_COLORS)]
            errors = (curve.errors[point] for point in points)
            bars = [error[series.axis] if error else math.nan for error in errors]
            axes.errorbar(
                [curve.density[point] for point in points],
                [curve.current[point][series.axis] for point in points],
                None if kind == "closed orbit" else bars,
                fmt="x" if kind == "not settled" else _MARKERS[index % len(_MARKERS)],
                color=color,
                markerfacecolor=color if kind == "closed orbit" else "none",
                markersize=3,
                markeredgewidth=0.7,
                elinewidth=0.7,
                # Where points coincide, the first series shows.
                zorder=100 - index,
                label=", ".join(filter(None, (series.label, kind))),
            )
        axes.set_xlabel("density (mean weight of a cell)")
        way = "" if curve.shape[1:] else " to the right"
        axes.set_ylabel(f"net flow{way}\n(particles per cell and step)")
        axes.legend(frameon=False, fontsize=8)
    return notes


def write_diagram(
    file: BinaryIO,
    suffix: str,
    picture: Array,
    colors: Sequence[str],
    *,
    title: str,
    first_time: int | None,
    legend: Mapping[int, str] | None,
    with_axes: bool,
) -> list[str]:
    """Draw a picture whose rows are times from `first_time` on, or without one a grid's rows."""
    limits.PIXELS.enforce(16 * picture.size)
    rows, columns = picture.shape
    top = first_time or 0
    palette = channels_of(colors).astype(np.uint8)
    shape = min(max(rows / columns, 0.1), 3)
    notes: list[str] = []
    with _axes(file, suffix, title if with_axes else "", shape * _INCHES, notes) as axes:
        from matplotlib.patches import Patch
        from matplotlib.ticker import MaxNLocator

        extent = (-0.5, columns - 0.5, top + rows - 0.5, top - 0.5)
        axes.imshow(
            palette[picture], interpolation="none", extent=extent, aspect=shape * columns / rows
        )
        axes.set_xlabel("column" if first_time is None else "cell")
        axes.set_ylabel("row" if first_time is None else "time")
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_locator(MaxNLocator(6, integer=True, min_n_ticks=1))
            axis.set_visible(with_axes)
        if legend:
            shown = np.array(list(legend))
            picks = np.linspace(0, len(shown) - 1, _MOST_NAMED).round().astype(int)
            named = shown[np.unique(picks)].tolist()
            patches = [
                Patch(facecolor=colors[state], edgecolor="#444444", linewidth=0.5)
                for state in named
            ]
            # A name that begins with _ would be left out of the legend.
            names = [f" {shorten(printable(legend[state]), 30)}" for state in named]
            axes.legend(patches, names, frameon=False, loc="upper left", bbox_to_anchor=(1, 1))
    return notes
