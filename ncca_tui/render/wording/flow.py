"""Flow against density, as a plot in characters."""

import itertools
import re
from typing import NamedTuple

from ncca_tui.engine.automaton.start import size_text
from ncca_tui.engine.conservation.flow import Curve
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Role, Span, facts, plural

# For closed orbits, and for the others.
_MARKERS = ("●○", "▲△", "■□", "◆◇")
_ROLES: tuple[Role, ...] = ("key", "yes", "no", "strong")
_ROUNDING = 1e-12
_SMALLEST_PLOT = (20, 6)


class Series(NamedTuple):
    label: str
    points: list[int]
    axis: int


def directions(dimension: int) -> list[tuple[str, str]]:
    """For each axis, the words for going forwards and backwards along it."""
    others = [(f"along axis {axis}", f"against axis {axis}") for axis in range(dimension - 2)]
    return [*others, ("down", "up"), ("to the right", "to the left")][-dimension:]


def series_of(curve: Curve) -> list[Series]:
    """One for each start and axis."""
    starts = list(dict.fromkeys(curve.start))
    found = []
    for start, axis in itertools.product(starts, reversed(range(len(curve.shape)))):
        way = directions(len(curve.shape))[axis][0]
        words = [f"{start} start"] if starts[1:] or start != "random" else []
        words += [way] if curve.shape[1:] else []
        points = [point for point, name in enumerate(curve.start) if name == start]
        found.append(Series(", ".join(words), points, axis))
    return found


def describe_flow(page: Page, curve: Curve, height: int) -> None:
    """A title, the plot and its key, in about this many lines."""
    page.text(_peak(curve), lead=Span("Flow  ", "heading"))
    series = series_of(curve)
    key = Page(page.width, page.look)
    if series[1:]:
        marks = (_mark(index, closed=True) for index in range(len(series)))
        items = [[mark, Span(f" {each.label}")] for mark, each in zip(marks, series, strict=True)]
        key.lines.append(facts(items, page.width))
    _describe_methods(key, curve)
    kind = "Tori" if curve.shape[1:] else "Rings"
    way = "" if curve.shape[1:] else " right"
    axes = f"Up: net particles moving{way}, per cell and step. Across: density, the mean weight."
    start = "" if series[1:] or not series[0].label else f", {series[0].label}"
    start += f", on a field of {curve.road}" if curve.road else ""
    key.text(f"{axes} {kind} of {size_text(curve.shape)} cells{start}, seed {curve.seed}.", "muted")
    if curve.density[1:]:
        page.lines += _plot(curve, series, page.width, height - 1 - len(key.lines))
    page.lines += key.lines


def _peak(curve: Curve) -> str:
    places = itertools.product(range(len(curve.density)), reversed(range(len(curve.shape))))
    point, axis = max(places, key=lambda place: abs(curve.current[place[0]][place[1]]))
    amount = curve.current[point][axis]
    if not amount:
        return "0 throughout" if curve.density[1:] else f"0 at density {curve.density[0]:.4g}"
    errors = curve.errors[point]
    error = f" ± {errors[axis]:.1g}" if errors and curve.noisy else ""
    way = directions(len(curve.shape))[axis][amount < 0]
    peak = "peak " if curve.density[1:] else ""
    return f"{peak}{abs(amount):.4g}{error} at density {curve.density[point]:.4g}, {way}"


def _describe_methods(key: Page, curve: Curve) -> None:
    closed = sum(curve.closed)
    rest = len(curve.flow) - closed
    if closed:
        place = "torus" if curve.shape[1:] else "ring"
        exact = f"{plural(closed, 'orbit')} closed: the flow is exact for that {place}"
        key.text(exact, lead=Span(f"{_MARKERS[0][0]} ", "key"))
    if rest:
        which = f"{rest} did not: averaged" if not curve.noisy else "Averaged"
        largest = max((max(errors) for errors in curve.errors if errors), default=None)
        error = "" if largest is None else f"; standard errors up to {largest:.1g}"
        mean = f"{which} over steps {curve.steps // 2:,} to {curve.steps:,}{error}"
        key.text(mean, lead=Span(f"{_MARKERS[0][1]} ", "key"))
        if largest is not None and largest < _ROUNDING and not curve.noisy:
            key.text(
                "No current varied in time: each may be set by its start. Compare other seeds.",
                "unsure",
            )


def _mark(index: int, closed: bool) -> Span:
    return Span(_MARKERS[index % len(_MARKERS)][not closed], _ROLES[index % len(_ROLES)])


def _plot(curve: Curve, series: list[Series], width: int, height: int) -> list[Line]:
    if width < _SMALLEST_PLOT[0] or height < _SMALLEST_PLOT[1]:
        return []
    import plotext

    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(width, height)
    marks = {}
    closed = curve.closed
    # Where points coincide, the first series shows.
    for index, wanted in itertools.product(reversed(range(len(series))), (False, True)):
        mark = _mark(index, wanted)
        marks[mark.text] = mark
        points = [point for point in series[index].points if closed[point] == wanted]
        densities = [curve.density[point] for point in points]
        flows = [curve.current[point][series[index].axis] for point in points]
        if points:
            plotext.scatter(densities, flows, marker=mark.text)
    plotext.yfrequency(3 if height < 24 else 5)
    runs = re.compile("|".join([*(f"{mark}+" for mark in marks), f"[^{''.join(marks)}]+"]))
    return [
        [marks.get(run[0], Span("", "muted"))._replace(text=run) for run in runs.findall(text)]
        for text in plotext.uncolorize(plotext.build()).splitlines()
    ]
