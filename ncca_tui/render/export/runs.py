"""A run as a picture or as data, in the format that the file's extension asks for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.errors import InputError, located
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.glyphs import state_glyphs
from ncca_tui.render.coloring import Coloring
from ncca_tui.render.export import figures, images
from ncca_tui.render.export.tables import csv_text, spreadsheet_safe
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.text import printable
from ncca_tui.render.wording import terms
from ncca_tui.storage import files

PICTURE_SUFFIXES = (".png", ".svg", ".pdf", ".gif")
SUFFIXES = (*PICTURE_SUFFIXES, ".txt", ".csv", ".npy", ".rle")
PAPER = Look(dark=False)
_PICTURE_SIDE = 1600
_FILM_SIDE = 512


@dataclass(frozen=True, eq=False)
class Run:
    """Configurations along the first axis, from the time `first` on."""

    rule: Rule
    rows: Cells
    first: int = 0
    layer: tuple[int, ...] | None = None
    """The slice that pictures show of three or more dimensions; by default the middle one."""
    overlay: tuple[Callable[[int], Array], Painter] | None = None
    """What pictures show for each time in place of the states, and its colours and names."""
    legend: bool = False
    axes: bool = False
    field: str | None = None
    """The one field that pictures show."""


def require_format(path: Path, rule: Rule, annotated: bool = False) -> str:
    suffix = path.suffix.lower()
    if annotated and suffix not in figures.SUFFIXES:
        raise InputError("a legend and axes are for .png, .svg and .pdf", place=str(path))
    if annotated or suffix == ".pdf":
        figures.require_matplotlib()
    if suffix not in SUFFIXES:
        usable = (other for other in SUFFIXES if other != ".gif" or rule.dimension > 1)
        raise InputError(f"an export's name ends in {', '.join(usable)}", place=str(path))
    if suffix == ".gif" and rule.dimension == 1:
        cause = "a GIF is for two dimensions; a space-time diagram goes into .png or .svg"
        raise InputError(cause, place=str(path))
    return suffix


def export_run(
    run: Run, path: Path, overwrite: bool, scale: int | None = None, progress: Progress = silent
) -> list[str]:
    """Write a run, and give any warnings. A pattern or a grid's still holds only its last step."""
    suffix = require_format(path, run.rule, run.legend or run.axes)
    if scale is not None and (run.legend or run.axes or suffix == ".pdf"):
        raise InputError("a figure has a size of its own, so it takes no scale")
    if scale is not None and scale < 1:
        raise InputError(f"the scale must be at least 1, not {scale}")
    if suffix == ".rle":
        from ncca_tui.storage.pattern_files import save_pattern

        return save_pattern(run.rows[-1], run.rule, path, overwrite, progress)
    with located(str(path)), files.writing(path, overwrite) as file:
        if suffix == ".npy":
            np.save(file, _values(run.rule)[run.rows], allow_pickle=False)
        elif suffix in (".txt", ".csv"):
            for time, text in enumerate((_text if suffix == ".txt" else _csv)(run)):
                progress("Writing the rows", time / (len(run.rows) + 1))
                file.write(text.encode())
        else:
            return _draw(run, suffix, file, scale, progress)
    return []


def painted(run: Run) -> tuple[Array, Painter]:
    """Give the indexes that pictures show at each time, with the painter that has their colours."""
    coloring = Coloring(run.rule, run.field)
    if run.overlay:
        row_at, painter = run.overlay
        rows = np.stack([row_at(run.first + time) for time in range(len(run.rows))])
    else:
        rows, painter = coloring.indexes(run.rows), coloring.print_painter(PAPER)
    rows = coloring.marked_run(rows, run.first, painter.with_marks(coloring.marks))
    layer = run.layer or tuple(size // 2 for size in rows.shape[1:-2])
    return np.moveaxis(rows, 0, len(layer))[layer], painter


def _draw(
    run: Run, suffix: str, file: BinaryIO, scale: int | None, progress: Progress
) -> list[str]:
    rows, painter = painted(run)
    colors = painter.colors
    if suffix == ".gif":
        scale = scale or images.fitting_scale(rows.shape, _FILM_SIDE)
        images.write_gif(file, rows, colors, scale, progress)
        return []
    still = rows if rows.ndim == 2 else rows[-1]
    if run.legend or run.axes or suffix == ".pdf":
        labels = {index: painter.labels[index] for index in painter.named_in(still)}
        at_time = "" if rows.ndim == 2 else f", t = {run.first + len(rows) - 1}"
        return figures.write_diagram(
            file,
            suffix,
            still,
            colors,
            title=terms.titled(run.rule) + at_time,
            first_time=None if at_time else run.first,
            legend=labels if run.legend else None,
            with_axes=run.axes,
        )
    write = images.write_png if suffix == ".png" else images.write_svg
    scale = scale or images.fitting_scale(still.shape, _PICTURE_SIDE)
    write(file, still, colors, scale, run.rule.name)
    return []


def _values(rule: Rule) -> Array:
    """Give the states as numbers if they fit a machine type, or as text, so none is pickled."""
    values = rule.states.values
    if values:
        kind = signed_type(max(map(abs, values)))
        if kind.kind == "i":
            return np.array(values, kind)
    return np.array([str(state) for state in rule.states])


def _text(run: Run) -> Iterator[str]:
    marks = state_glyphs(run.rule.states)
    gap = ""
    if len(set(marks)) < len(marks):
        marks = [printable(str(state)) for state in run.rule.states]
        gap = " "
    for time, cells in enumerate(run.rows, start=run.first):
        lines = [gap.join([marks[cell] for cell in row.tolist()]) for row in _lines_of(cells)]
        yield "\n".join(lines if cells.ndim == 1 else (f"t={time}", *lines, "")) + "\n"


def _csv(run: Run) -> Iterator[str]:
    """Write a bare matrix in one dimension. In more, each line begins with its time and place."""
    fields = list(map(spreadsheet_safe, run.rule.states))
    shape = run.rows.shape[1:]
    if shape[1:]:
        axes = [*(f"axis {axis}" for axis in range(len(shape) - 2)), "row"]
        yield csv_text([["t", *axes, *range(shape[-1])]])
    for time, cells in enumerate(run.rows, start=run.first):
        yield csv_text(
            [*((time, *place) if place else ()), *(fields[cell] for cell in row.tolist())]
            for place, row in zip(np.ndindex(shape[:-1]), _lines_of(cells), strict=True)
        )


def _lines_of(cells: Cells) -> Cells:
    return cells.reshape(-1, cells.shape[-1])
