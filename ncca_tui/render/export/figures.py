"""Figures for papers, with axes and a legend. They need matplotlib, from the extra `figures`."""

import importlib
import io
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.base.extras import require_library
from ncca_tui.render.export.fonts import choose_fonts
from ncca_tui.render.palette import channels_of
from ncca_tui.render.text import printable, shorten

SUFFIXES = (".pdf", ".svg", ".png")
INCHES = 4.8
_DOTS_AN_INCH = 300
_MOST_NAMED = 16
# Users' text is never read as mathematics, stays text in the file, and the file is repeatable.
_SETTINGS: dict[str, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "ncca",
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


def require_style(name: str) -> None:
    """Refuse what is neither one of matplotlib's styles nor a file that holds one."""
    _import_matplotlib()
    from matplotlib import style

    try:
        with style.context(os.path.expanduser(name)):
            return
    except (OSError, ValueError, ImportError):
        styles = [each for each in style.available if not each.startswith("_")]
        hint = suggestion(name, styles) or f"; there are {', '.join(styles[:8])} and more"
        raise InputError(
            f"{quoted(name)} is no matplotlib style, and no file with one{hint}"
        ) from None


@contextmanager
def figure_in(
    file: BinaryIO,
    suffix: str,
    size: tuple[float, float],
    notes: list[str],
    own_style: str | None = None,
    is_exact: bool = False,
) -> Iterator[Any]:
    """Give a figure to draw on, then save it and add any warnings to `notes`.

    Unless its size `is_exact`, it is cropped to what was drawn.
    """
    _import_matplotlib()
    from matplotlib import rc_context, style
    from matplotlib.figure import Figure

    styles = ["default", {"font.size": 9}, *map(os.path.expanduser, filter(None, [own_style]))]
    cropping = {"savefig.bbox": "standard" if is_exact else "tight"}
    with style.context(styles), rc_context(_SETTINGS | cropping), warnings.catch_warnings():
        # One warning of our own takes the place of matplotlib's for each character.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure(figsize=size)
        yield figure
        # An SVG holds text, for which its viewer finds the fonts.
        if suffix != ".svg":
            notes += choose_fonts(figure)
        undated = {".pdf": {"CreationDate": None}, ".svg": {"Date": None}}.get(suffix)
        # When a write fails, matplotlib's own clean-up raises another error over it.
        whole = io.BytesIO()
        with warnings.catch_warnings(record=True) as caught:
            figure.savefig(whole, format=suffix[1:], dpi=_DOTS_AN_INCH, metadata=undated)
        if any("constrained_layout" in str(each.message) for each in caught):
            notes.append("The labels do not fit in this size.")
    file.write(whole.getvalue())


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
    with figure_in(file, suffix, (INCHES, shape * INCHES), notes) as figure:
        from matplotlib.patches import Patch
        from matplotlib.ticker import MaxNLocator

        axes = figure.add_subplot()
        axes.set_title(shorten(printable(title), 70) if with_axes else "", fontsize=10)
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
