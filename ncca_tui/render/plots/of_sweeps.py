"""The pictures that a sweep makes: curves of one parameter, and maps of two."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import brief_number
from ncca_tui.engine.measuring.points.measurement import Column, Measurement, Point
from ncca_tui.engine.measuring.points.subjects import DENSITY, TOTAL_CURRENT
from ncca_tui.engine.measuring.points.sweeps import Sweep
from ncca_tui.render.plots.of_flow import directions
from ncca_tui.render.plots.pictures import (
    MEAN,
    UNSETTLED,
    Chart,
    HeatMap,
    Picture,
    Series,
    Spot,
    extent,
)
from ncca_tui.render.text import plural

MOST_CURVES = 8
ERROR_NOTE = "twice the errors shown give 95% confidence"


def column_name(result: Measurement, column: Column) -> str:
    if not column.is_current:
        return column.key.name
    dimension = result.rule.dimension
    way = directions(dimension)[column.axis][0] if dimension > 1 else ""
    subject = "" if column.key == TOTAL_CURRENT else f"of {column.key.name}"
    return " ".join(filter(None, ("current", subject, way)))


def settings_text(point: Point) -> str:
    return ", ".join(
        f"{name}={brief_number(value)}" for name, value in point.setup.settings.items()
    )


def parameters_of(result: Measurement, point: Point, without: str = "") -> dict[str, Fraction]:
    """Give the rule's parameters at a point, and its width, and whatever else it sets."""
    own = {"width": Fraction(point.setup.shape[-1])}
    own |= {**result.parameters_at(point.setup.settings), **point.setup.settings}
    return {name: value for name, value in own.items() if name != without}


def sweep_pictures(result: Measurement, borrowing: bool = False) -> list[Picture]:
    """Plot what was measured against one or two sweeps, the most telling first."""
    columns = sorted(result.columns, key=lambda each: _rank(result, each))
    if len(result.sweeps) == 1:
        return _charts(result, columns)
    if len(result.sweeps) != 2:
        return []
    pictures: list[Picture] = [_heat_map(result, each, borrowing) for each in columns]
    if columns and len(result.sweeps[0].values) <= MOST_CURVES:
        pictures.append(_families(result, columns[0]))
    return pictures


def usual_sweep_pictures(result: Measurement) -> list[Picture]:
    """Choose what was asked for, or else the first one or two and the rule's observables."""
    every = sweep_pictures(result)
    asked = [column for column in result.columns if _is_asked(result, column)]
    if asked:
        return every[: len(asked)]
    shows_two = result.rule.boundary or any(key != DENSITY for key in result.subjects.summed)
    first = 2 if shows_two else 1
    own = result.rule.observables.keys()
    return every[:first] + [each for each in every[first:] if own & set(each.names)]


def _is_asked(result: Measurement, column: Column) -> bool:
    is_observed = result.observes_formulas and column.key in result.subjects.observed
    return is_observed or column.key.kind == "duration"


def _rank(result: Measurement, column: Column) -> tuple[bool, ...]:
    # With open ends, it is the density that tells the phases of a map apart.
    leads = bool(result.rule.boundary and result.sweeps[1:]) and column.key == DENSITY
    return not _is_asked(result, column), not leads, not _varies(result, column)


def _varies(result: Measurement, column: Column) -> bool:
    """Tell whether it is more than a constant, or than the density that was asked for."""
    is_kept = not (result.has_leaked or result.rule.boundary)
    if column.key == DENSITY and is_kept:
        return False
    values = [point.value(column)[0] for point in result.points]
    if column.key == TOTAL_CURRENT and any(map(math.isnan, values)):
        return False
    return len(set(values)) > 1


def _series(result: Measurement, column: Column, label: str, places: range) -> Series:
    name = result.sweeps[-1].name
    done = [(at, point) for at in places if (point := result.slots[at])]
    spots = [
        Spot(
            float(point.setup.settings[name]), mean, error, MEAN if point.settled else UNSETTLED, at
        )
        for at, point in done
        for mean, error in [point.value(column)]
        if not math.isnan(mean)
    ]
    if not done:
        return Series(label, spots)
    _, first = done[0]
    series = Series(label, spots, parameters_of(result, first, name))
    if series.parameters == parameters_of(result, done[-1][1], name):
        return series
    return series._replace(varying=lambda x: result.parameters_at(first.setup.settings | {name: x}))


def _chart(
    result: Measurement, names: tuple[str, ...], y_label: str, series: Sequence[Series]
) -> Chart:
    sweep = result.sweeps[-1]
    chart = Chart(names, axis_name(result, sweep), y_label, series, note=ERROR_NOTE)
    missing = len(result.points) - len({spot.key for each in series for spot in each.spots})
    if missing:
        chart = chart._replace(y_label=f"{y_label} (no value at {plural(missing, 'point')})")
    return chart._replace(variables=(sweep.name,), x_range=extent(list(map(float, sweep.values))))


def is_occupancy(result: Measurement, name: str) -> bool:
    """Tell whether a setting fills the start, which a parameter of the same name does not."""
    return name == "density" and name not in result.rule.parameters


def axis_name(result: Measurement, sweep: Sweep) -> str:
    return "occupancy at start" if is_occupancy(result, sweep.name) else sweep.name


def _charts(result: Measurement, columns: Sequence[Column]) -> list[Picture]:
    """Put all currents on one chart, and the means of all sums on another."""
    groups: dict[tuple[str, ...], list[Column]] = {}
    for column in columns:
        is_sum = column.key.kind in ("total", "quantity")
        shared = (
            ("current", " (per cell and step)") if column.is_current else ("mean", " (per cell)")
        )
        groups.setdefault(shared if is_sum else (column.key.name, ""), []).append(column)
    charts: list[Picture] = []
    for (name, unit), own in groups.items():
        places = range(len(result.slots))
        series = [_series(result, each, column_name(result, each), places) for each in own]
        # A lone series has no key, so the axis names it.
        label = (name if series[1:] else series[0].label) + unit
        series = series if series[1:] else [series[0]._replace(label="")]
        charts.append(
            _chart(result, ("density" if unit and name == "mean" else name,), label, series)
        )
    return charts


def _families(result: Measurement, column: Column) -> Chart:
    outer, inner = result.sweeps
    count = len(inner.values)
    series = [
        _series(
            result,
            column,
            f"{outer.name}={brief_number(value)}",
            range(at * count, (at + 1) * count),
        )
        for at, value in enumerate(outer.values)
    ]
    return _chart(result, ("curves",), column_name(result, column), series)


def _heat_map(result: Measurement, column: Column, borrowing: bool) -> HeatMap:
    """Put the first sweep across and the second up."""
    across, up = result.sweeps
    places = np.arange(len(result.slots)).reshape(len(across.values), -1)
    keys = places[np.ix_(across.rising, up.rising[::-1])].T
    values = np.array([point.value(column)[0] if point else np.nan for point in result.slots])
    is_done = np.array([point is not None for point in result.slots])
    unsettled = np.array([bool(point and not point.settled) for point in result.slots])
    name = column_name(result, column)
    return HeatMap(
        (name,),
        axis_name(result, across),
        axis_name(result, up),
        name,
        sorted(map(float, across.values)),
        sorted(map(float, up.values), reverse=True),
        _with_borrowed_values(values[keys], is_done[keys]) if borrowing else values[keys],
        unsettled[keys],
        keys,
    )


def _with_borrowed_values(values: Array, is_done: Array) -> Array:
    """Let the points that are yet to come borrow from their neighbours."""
    values = values.copy()
    is_known = is_done.copy()
    while is_known.any() and not is_known.all():
        for turns in range(4):
            known = np.rot90(is_known, turns)
            turned = np.rot90(values, turns)
            takes = known[:-1] & ~known[1:]
            turned[1:][takes] = turned[:-1][takes]
            known[1:] |= takes
    return values
