"""Flow curves and measurements as CSV or as figures."""

import json
import math
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, brief_number
from ncca_tui.engine.measuring.flow.curve import Curve
from ncca_tui.engine.measuring.flow.overlays import Curves
from ncca_tui.engine.measuring.observers import CURRENT
from ncca_tui.engine.measuring.points.findings import DURATION
from ncca_tui.engine.measuring.points.measurement import Column, Measurement, Point
from ncca_tui.engine.measuring.points.subjects import DENSITY
from ncca_tui.engine.measuring.points.sweeps import plain
from ncca_tui.engine.measuring.views import View
from ncca_tui.render.export import figures
from ncca_tui.render.export.plots import write_pictures
from ncca_tui.render.export.tables import csv_text, spreadsheet_safe
from ncca_tui.render.plots.of_views import layout_of
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.render.plots.styling import Styling
from ncca_tui.render.wording import terms
from ncca_tui.storage import files

_PLACES = ("cell", "row", "column", "value", "time", "distance")
_OF_PROFILE = ("cell", "row", "column", "profile", "profile error")
Columns = dict[str, Iterable[object]]


def require_format(path: Path) -> None:
    if is_figure(path):
        figures.require_matplotlib()
    elif path.suffix.lower() != ".csv":
        raise InputError("the points go into .csv, .pdf, .svg or .png", place=str(path))


def is_figure(path: Path) -> bool:
    return path.suffix.lower() in figures.SUFFIXES


def export_plot(
    path: Path,
    overwrite: bool,
    csv: Callable[[], str],
    pictures: Sequence[Picture],
    title: str,
    styling: Styling,
) -> list[str]:
    """Write the points or the figure, by the file's extension, and give any warnings."""
    require_format(path)
    if is_figure(path) and not pictures:
        raise InputError(
            "a figure needs one or two sweeps, or a view such as a profile", place=str(path)
        )
    with files.writing(path, overwrite) as file:
        if is_figure(path):
            return write_pictures(file, path.suffix.lower(), pictures, title, styling)
        file.write(csv().encode())
    return []


def title_of(rule: Rule, swept: Iterable[str]) -> str:
    """Name the rule and the parameters that stay as they are."""
    fixed = rule.parameters.keys() - set(swept)
    values = [
        f"{name}={brief_number(value)}" for name, value in rule.parameters.items() if name in fixed
    ]
    return f"{rule.name} ({', '.join(values)})" if values else rule.name


def overlay_title(overlay: Curves) -> str:
    first = overlay.subjects[0]
    if len({subject.name for subject in overlay.subjects}) > 1:
        return ""
    return title_of(first.rule, first.settings) if first.settings else terms.titled(first.rule)


def _flow_columns(curve: Curve) -> Columns:
    """Give a curve's columns, with further ones only where they say something."""
    columns: Columns = {
        "density": curve.density,
        "flow": curve.flow,
        "method": ["closed" if closed else "average" for closed in curve.closed],
        "period": curve.period,
    }
    if curve.noisy or curve.shape[1:]:
        columns["error"] = curve.error
    if set(curve.start) != {"random"}:
        columns["start"] = curve.start
    for axis in range(len(curve.shape) if curve.shape[1:] else 0):
        columns[f"current {axis}"] = [current[axis] for current in curve.current]
        columns[f"error {axis}"] = [errors and errors[axis] for errors in curve.errors]
    if not all(curve.closed):
        columns |= {"error": curve.error, "settled": map(json.dumps, curve.settled)}
    return columns


def flow_csv(overlay: Curves) -> str:
    """Write one curve, or several with their rules and parameters."""
    rows: list[dict[str, object]] = []
    for subject, curve in zip(overlay.subjects, overlay.curves, strict=False):
        columns = _flow_columns(curve)
        own: dict[str, object] = {}
        if overlay.has_several:
            columns |= {"settled": map(json.dumps, curve.settled)}
            own["rule"] = spreadsheet_safe(subject.text)
            own |= {_apart(name, columns): plain(value) for name, value in subject.settings.items()}
        rows += [
            own | dict(zip(columns, row, strict=True))
            for row in zip(*columns.values(), strict=True)
        ]
    head = list(dict.fromkeys(name for row in rows for name in row))
    return csv_text([head, *(map(row.get, head) for row in rows)])


def _apart(parameter: str, others: Iterable[str]) -> str:
    return f"swept {parameter}" if parameter in others else parameter


def measurement_csv(result: Measurement) -> str:
    """Write a line for each point, or with views for each place, value, time or distance."""
    rows = []
    for point in result.points:
        own = _numbers(result, point)
        in_views = [
            own | row for view in result.subjects.views for row in _rows(result, point, view)
        ]
        rows += [(point, row) for row in in_views or [own]]
    names = list(dict.fromkeys(name for _, row in rows for name in row))
    # The weight's profile keeps its place, ahead of the columns of any observables.
    after = names.index("settled") + 1
    profile = [name for name in names[after:] if name in _OF_PROFILE or name.startswith("axis ")]
    names[after:] = dict.fromkeys((*profile, *names[after:]))
    head = [_apart(name, names) for name in result.setups[0].settings] + names
    lines = (
        [*map(plain, point.setup.settings.values()), *map(row.get, names)] for point, row in rows
    )
    return csv_text([list(map(spreadsheet_safe, head)), *lines])


def _numbers(result: Measurement, point: Point) -> dict[str, object]:
    row: dict[str, object] = {}

    def add(name: str, column: Column) -> None:
        name = f"observed {name}" if name in {*row, *_PLACES} else name
        mean, error = point.value(column)
        row.update({name: _known(mean), f"{name} error": _known(error)})

    dimension = result.rule.dimension
    for key in dict.fromkeys((DENSITY, *result.subjects.summed)):
        add(key.name if key == DENSITY else f"{key.name} mean", Column(key))
        for axis in range(dimension):
            name = f"{key.name * (key != DENSITY)} current {axis if dimension > 1 else ''}"
            add(name.strip(), Column(key._replace(view=CURRENT), axis))
    row["settled"] = json.dumps(point.settled)
    for key in result.subjects.observed:
        if key != DENSITY:
            add(key.name, Column(key))
    if result.subjects.lasting:
        add(DURATION.name, Column(DURATION))
        row["unfinished"] = point.findings.unfinished
    return row


def _rows(result: Measurement, point: Point, view: View) -> list[dict[str, object]]:
    """Give a row for each place of a view, with the values of all observables there."""
    rows: dict[tuple[int, ...], dict[str, object]] = {}
    for key in result.subjects.viewed:
        found = point.estimate(key)
        if key.view != view.name or found is None:
            continue
        name = view.name if key.kind == "total" else f"{key.name} {view.name}"
        axes = _axes(view, found.mean.ndim)
        for index, mean in np.ndenumerate(found.mean):
            place = (int(found.at[index[0]]), *index[1:])
            row = rows.setdefault(place, dict(zip(axes, place, strict=True)))
            row.update({name: _known(mean), f"{name} error": _known(found.error.item(index))})
    return [rows[place] for place in sorted(rows)]


def _axes(view: View, count: int) -> Sequence[str]:
    if count == 1:
        return layout_of(view).variables[:1]
    return ("row", "column") if count == 2 else [f"axis {axis}" for axis in range(count)]


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
