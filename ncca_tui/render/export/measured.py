"""Flow curves and measurements as CSV or as figures."""

import json
import math
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError, brief_number
from ncca_tui.engine.measuring.curves import Curves
from ncca_tui.engine.measuring.flow import Curve
from ncca_tui.engine.measuring.points.measurement import Measurement, Observable
from ncca_tui.engine.measuring.points.sweeps import plain
from ncca_tui.render.export import figures
from ncca_tui.render.export.plots import write_pictures
from ncca_tui.render.export.tables import csv_text, spreadsheet_safe
from ncca_tui.render.plots.pictures import Picture
from ncca_tui.render.wording import terms
from ncca_tui.storage import files

Columns = dict[str, Iterable[object]]


def require_format(path: Path) -> None:
    if is_figure(path):
        figures.require_matplotlib()
    elif path.suffix.lower() != ".csv":
        raise InputError("the points go into .csv, .pdf, .svg or .png", place=str(path))


def is_figure(path: Path) -> bool:
    return path.suffix.lower() in figures.SUFFIXES


def export_plot(
    path: Path, overwrite: bool, csv: str, pictures: Sequence[Picture], title: str
) -> list[str]:
    """Write the points or the figure, by the file's extension, and give any warnings."""
    require_format(path)
    if is_figure(path) and not pictures:
        raise InputError("a figure needs one or two sweeps, or a profile", place=str(path))
    with files.writing(path, overwrite) as file:
        if is_figure(path):
            return write_pictures(file, path.suffix.lower(), pictures, title)
        file.write(csv.encode())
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
    """Write a line for each point, or with profiles for each of its cells."""
    dimension = result.rule.dimension
    observables = {
        _column(name, axis, dimension): Observable(quantity, axis)
        for quantity, name in enumerate(["", *result.quantity_names])
        for axis in (None, *range(dimension))
    }
    measured = [text for name in observables for text in (name, f"{name} error")] + ["settled"]
    has_profile = any(point.profile is not None for point in result.points)
    places = [["cell"], ["row", "column"], [f"axis {axis}" for axis in range(dimension)]]
    measured += [*places[min(dimension, 3) - 1], "profile", "profile error"] * has_profile
    head = [_apart(sweep.name, measured) for sweep in result.sweeps] + measured
    rows: list[list[object]] = [list(map(spreadsheet_safe, head))]
    for point in result.points:
        row: list[object] = list(map(plain, point.setup.settings.values()))
        for mean, error in map(point.value, observables.values()):
            row += [_known(mean), None if math.isnan(mean) else _known(error)]
        row.append(json.dumps(point.settled))
        if point.profile is None or point.profile_error is None:
            rows.append(row)
            continue
        for cell, mean in np.ndenumerate(point.profile):
            rows.append([*row, *cell, float(mean), _known(point.profile_error.item(cell))])
    return csv_text(rows)


def _column(quantity: str, axis: int | None, dimension: int) -> str:
    if axis is None:
        return f"{quantity} mean" if quantity else "density"
    return f"{quantity} current {axis if dimension > 1 else ''}".strip()


def _known(value: float) -> float | None:
    return None if math.isnan(value) else float(value)
