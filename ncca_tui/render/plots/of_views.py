"""The pictures of the views: a curve for each point, or a map where curves will not do."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.measuring.observers import Key
from ncca_tui.engine.measuring.points.measurement import Measurement, Point
from ncca_tui.engine.measuring.points.statistics import Estimate
from ncca_tui.engine.measuring.points.subjects import DENSITY
from ncca_tui.engine.measuring.views import Profile, View
from ncca_tui.render.plots.of_sweeps import (
    ERROR_NOTE,
    MOST_CURVES,
    axis_name,
    parameters_of,
    settings_text,
)
from ncca_tui.render.plots.pictures import Chart, Form, HeatMap, Picture, Series, Spot

_MOST_IMAGES = 4


class Layout(NamedTuple):
    """How a view is drawn. In a label, {} stands for the observable."""

    variables: tuple[str, ...]
    """What a theory may call the horizontal variable. The first heads its column in a table."""
    x_label: str
    y_label: str
    form: Form


_LAYOUTS = {
    "profile": Layout(("cell", "place"), "cell", "{} (mean in each cell)", Form.BAND),
    "histogram": Layout(("value",), "{}", "share of the cells that count", Form.BARS),
    "series": Layout(("time", "t"), "time", "{}", Form.BAND),
    "correlation": Layout(("distance", "r"), "distance", "correlation of {}", Form.SPOTS),
}


def layout_of(view: View) -> Layout:
    if isinstance(view, Profile) and view.along:
        return Layout((view.along,), view.along, f"{{}} (mean in each {view.along})", Form.BAND)
    return _LAYOUTS[view.name]


def viewed_keys(result: Measurement, view: View) -> list[Key]:
    """List what has this view. The weight's is left out if other observables were asked for."""
    keys = (key for key in result.subjects.viewed if key.view == view.name)
    asked = {key._replace(view=view.name) for key in result.subjects.observed}
    return [key for key in keys if key in asked or not result.observes_formulas]


def view_pictures(result: Measurement) -> list[Picture]:
    return [
        picture
        for view in result.subjects.views
        for key in viewed_keys(result, view)
        for picture in _pictures(result, view, key)
    ]


def _pictures(result: Measurement, view: View, key: Key) -> list[Picture]:
    found = [(point, own) for point in result.points if (own := point.estimate(key))]
    if not found:
        return []
    if found[0][1].mean.ndim > 1:
        note = _first_of(_MOST_IMAGES, len(found))
        return [_image(key, point, own.mean, note) for point, own in found[:_MOST_IMAGES]]
    layout = layout_of(view)
    is_block = len({own.at.tobytes() for _, own in found}) == len(result.sweeps) == 1
    if is_block and len(found) > MOST_CURVES and found[0][1].at.size:
        return [_map(result, key, layout, found)]
    series = [_series(result, view, *each) for each in found[:MOST_CURVES]]
    y_label = layout.y_label.format(key.name)
    if key == DENSITY._replace(view=Profile.name):
        y_label = "density (mean weight of a cell)"
    variables = tuple(name for name in layout.variables if name not in result.rule.parameters)
    labels = (layout.x_label.format(key.name), y_label + _first_of(MOST_CURVES, len(found)))
    return [Chart(_names(key), *labels, series, layout.form, variables, ERROR_NOTE)]


def _names(key: Key) -> tuple[str, ...]:
    return key.view, key.name, f"{key.name} {key.view}"


def _first_of(most: int, count: int) -> str:
    return f", first {most} of {count:,} points" if count > most else ""


def _series(result: Measurement, view: View, point: Point, found: Estimate) -> Series:
    rows = zip(*(array.tolist() for array in found), strict=True)
    spots = [Spot(*row) for row in rows if not math.isnan(row[1])]
    # A series shows the way to the steady state, and need not have got there.
    doubt = "not settled" * (not point.settled and not view.is_series)
    label = ", ".join(filter(None, (settings_text(point), doubt)))
    return Series(label, spots, parameters_of(result, point))


def _map(
    result: Measurement, key: Key, layout: Layout, found: Sequence[tuple[Point, Estimate]]
) -> HeatMap:
    (sweep,) = result.sweeps
    falling = sorted(found, key=lambda each: -each[0].setup.settings[sweep.name])
    ys = [float(point.setup.settings[sweep.name]) for point, _ in falling]
    values = np.array([own.mean for _, own in falling])
    labels = (layout.x_label.format(key.name), axis_name(result, sweep))
    value_label = layout.y_label.format(key.name).partition(" (mean in")[0]
    unsettled = sum(not point.settled for point, _ in found) * (key.view != "series")
    value_label += f" ({unsettled} of {len(found)} not settled)" * bool(unsettled)
    return HeatMap(_names(key), *labels, value_label, found[0][1].at.tolist(), ys, values)


def _image(key: Key, point: Point, profile: Array, note: str) -> HeatMap:
    rows = profile.reshape(-1, *profile.shape[-2:]).mean(axis=0)
    name = key.name + " (mean of layers)" * (profile.ndim > 2)
    label = ", ".join(filter(None, (name, settings_text(point))))
    label += " (not settled)" * (not point.settled) + note
    places = (range(rows.shape[1]), range(len(rows)))
    return HeatMap(_names(key), "column", "row", label, *places, rows)
