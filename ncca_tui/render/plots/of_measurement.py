"""The pictures that a measurement makes: curves of one sweep, maps of two, and profiles."""

import math
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, brief_number, quoted, suggestion
from ncca_tui.engine.measuring.points.measurement import Measurement, Observable, Point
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

_MOST_CURVES = 8
_MOST_IMAGES = 4


def observable_name(result: Measurement, observable: Observable) -> str:
    quantity = ["", *result.quantity_names][observable.quantity]
    if observable.axis is None:
        return quantity or "density"
    dimension = result.rule.dimension
    way = directions(dimension)[observable.axis][0] if dimension > 1 else ""
    return " ".join(filter(None, ("current", quantity and f"of {quantity}", way)))


def settings_text(point: Point) -> str:
    return ", ".join(
        f"{name}={brief_number(value)}" for name, value in point.setup.settings.items()
    )


def sweep_pictures(result: Measurement, borrowing: bool = False) -> list[Picture]:
    """Plot what was measured against one or two sweeps. What never varies comes last.

    With `borrowing`, a point of a map that is not done takes the value of a neighbour.
    """
    observables = sorted(result.observables, key=lambda each: not _varies(result, each))
    if len(result.sweeps) == 1:
        return _charts(result, observables)
    if len(result.sweeps) != 2:
        return []
    # With open ends, it is the density that tells the phases apart.
    if result.rule.boundary:
        observables.sort(key=lambda each: each != Observable(0, None))
    pictures: list[Picture] = [_heat_map(result, each, borrowing) for each in observables]
    if observables and len(result.sweeps[0].values) <= _MOST_CURVES:
        pictures.append(_families(result, observables[0]))
    return pictures


def _varies(result: Measurement, observable: Observable) -> bool:
    """Tell whether it is more than a constant, or than the density that was asked for."""
    is_kept = result.witness is None and not result.rule.boundary
    if observable == Observable(0, None) and is_kept:
        return False
    if observable.quantity == 0 and observable.axis is not None and result.witness:
        return False
    return len({point.value(observable)[0] for point in result.points}) > 1


def _series(result: Measurement, observable: Observable, label: str, places: range) -> Series:
    spots = []
    for at in places:
        point = result.slots[at]
        if point and not math.isnan(point.value(observable)[0]):
            x = float(point.setup.settings[result.sweeps[-1].name])
            spots.append(
                Spot(x, *point.value(observable), MEAN if point.settled else UNSETTLED, at)
            )
    return Series(label, spots)


def _chart(result: Measurement, name: str, y_label: str, series: Sequence[Series]) -> Chart:
    sweep = result.sweeps[-1]
    x_range = extent(list(map(float, sweep.values)))
    return Chart(name, _axis_name(result, sweep), y_label, series, x_range=x_range)


def is_occupancy(result: Measurement, sweep: Sweep) -> bool:
    """Tell whether a sweep fills the start, which a parameter of the same name does not."""
    return sweep.name == "density" and sweep.name not in result.rule.parameters


def _axis_name(result: Measurement, sweep: Sweep) -> str:
    return "occupancy at start" if is_occupancy(result, sweep) else sweep.name


def _charts(result: Measurement, observables: Sequence[Observable]) -> list[Picture]:
    """Put all currents on one chart, and all means on another."""
    charts: list[Picture] = []
    for is_mean in dict.fromkeys(each.axis is None for each in observables):
        series = [
            _series(result, each, observable_name(result, each), range(len(result.slots)))
            for each in observables
            if (each.axis is None) == is_mean
        ]
        kind, unit = ("mean", "cell") if is_mean else ("current", "cell and step")
        # A lone series has no key, so the axis names it.
        label = f"{kind if series[1:] else series[0].label} (per {unit})"
        charts.append(_chart(result, "density" if is_mean else "current", label, series))
    return charts


def _families(result: Measurement, observable: Observable) -> Chart:
    outer, inner = result.sweeps
    count = len(inner.values)
    series = [
        _series(
            result,
            observable,
            f"{outer.name}={brief_number(value)}",
            range(at * count, (at + 1) * count),
        )
        for at, value in enumerate(outer.values)
    ]
    return _chart(result, "curves", observable_name(result, observable), series)


def _heat_map(result: Measurement, observable: Observable, borrowing: bool) -> HeatMap:
    """Put the first sweep across and the second up."""
    across, up = result.sweeps
    places = np.arange(len(result.slots)).reshape(len(across.values), -1)
    keys = places[np.ix_(across.rising, up.rising[::-1])].T
    values = np.array([point.value(observable)[0] if point else np.nan for point in result.slots])
    is_done = np.array([point is not None for point in result.slots])
    unsettled = np.array([bool(point and not point.settled) for point in result.slots])
    name = observable_name(result, observable)
    return HeatMap(
        name,
        _axis_name(result, across),
        _axis_name(result, up),
        name,
        sorted(map(float, across.values)),
        sorted(map(float, up.values), reverse=True),
        _filled(values[keys], is_done[keys]) if borrowing else values[keys],
        unsettled[keys],
        keys,
    )


def _filled(values: Array, is_done: Array) -> Array:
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


def profile_pictures(result: Measurement, points: Sequence[Point]) -> list[Picture]:
    """Draw profiles on a line as curves, or many as one map. Those of a grid are an image each."""
    profiles = [(point, point.profile) for point in points if point.profile is not None]
    if not profiles:
        return []
    if result.rule.dimension > 1:
        note = _first_of(_MOST_IMAGES, len(profiles))
        return [_image(point, profile, note) for point, profile in profiles[:_MOST_IMAGES]]
    is_block = len({profile.size for _, profile in profiles}) == len(result.sweeps) == 1
    if is_block and len(profiles) > _MOST_CURVES:
        (sweep,) = result.sweeps
        profiles.sort(key=lambda each: -each[0].setup.settings[sweep.name])
        ys = [float(point.setup.settings[sweep.name]) for point, _ in profiles]
        values = np.array([profile for _, profile in profiles])
        cells = range(values.shape[1])
        return [HeatMap("profile", "cell", _axis_name(result, sweep), "density", cells, ys, values)]
    series = [_profile_series(point, profile) for point, profile in profiles[:_MOST_CURVES]]
    label = f"density (mean weight of a cell){_first_of(_MOST_CURVES, len(profiles))}"
    return [Chart("profile", "cell", label, series, is_profile=True)]


def _first_of(most: int, count: int) -> str:
    return f", first {most} of {count:,} points" if count > most else ""


def _profile_series(point: Point, profile: Array) -> Series:
    assert point.profile_error is not None
    pairs = enumerate(zip(profile.tolist(), point.profile_error.tolist(), strict=True))
    label = settings_text(point) + " (not settled)" * (not point.settled)
    return Series(label, [Spot(cell, mean, error) for cell, (mean, error) in pairs])


def _image(point: Point, profile: Array, note: str) -> HeatMap:
    rows = profile.reshape(-1, *profile.shape[-2:]).mean(axis=0)
    name = "density" + " (mean of layers)" * (profile.ndim > 2)
    label = ", ".join(filter(None, (name, settings_text(point))))
    label += " (not settled)" * (not point.settled) + note
    return HeatMap("profile", "column", "row", label, range(rows.shape[1]), range(len(rows)), rows)


def pictures_of(result: Measurement, name: str | None = None) -> list[Picture]:
    """Choose the pictures of this name, or else the profiles, or else the first two."""
    profiles = profile_pictures(result, result.points)
    swept = sweep_pictures(result)
    if name is None:
        shows_two = result.rule.boundary or result.quantity_names
        return profiles or swept[: 2 if shows_two else 1]
    names = list(dict.fromkeys(picture.name for picture in profiles + swept))
    if name not in names:
        hint = suggestion(name, names) or f"; there are {', '.join(names) or 'none'}"
        raise InputError(f"there is no plot {quoted(name)}{hint}")
    return [picture for picture in profiles + swept if picture.name == name]
