"""Flow against density, as a plot in characters."""

import itertools
import math
import re
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.measuring.flow import Curve
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Role, Span, facts, plural
from ncca_tui.render.wording import terms

# Each series has a marker for each kind of point, in the order of KINDS.
_MARKERS = ("●○×", "▲△+", "■□*", "◆◇~")
_ROLES: tuple[Role, ...] = ("key", "yes", "no", "strong")
_ROUNDING = 1e-12
_LEVEL = 0.01
_SMALLEST_PLOT = (20, 6)
# Among the hundreds of points of a plot, chance alone takes some three errors away from 0.
_SIGNIFICANT_ERRORS = 3.5

KINDS = ("closed orbit", "mean ± s.e.", "not settled")


class Series(NamedTuple):
    label: str
    points: list[int]
    axis: int


def kinds_of(curve: Curve) -> list[int]:
    """Give each point its place among the KINDS."""
    pairs = zip(curve.closed, curve.settled, strict=True)
    return [0 if closed else 1 if settled else 2 for closed, settled in pairs]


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
        marks = (_mark(index, 0) for index in range(len(series)))
        items = [[mark, Span(f" {each.label}")] for mark, each in zip(marks, series, strict=True)]
        key.lines.append(facts(items, page.width))
    _describe_methods(key, curve)
    kind = "Tori" if curve.shape[1:] else "Rings"
    way = "" if curve.shape[1:] else " right"
    axes = f"Up: net particles moving{way}, per cell and step. Across: density, the mean weight."
    start = "" if series[1:] or not series[0].label else f", {series[0].label}"
    tori = f"{kind} of {size_text(curve.shape)} cells{start}, seed {curve.seed}."
    key.text(" ".join((axes, tori, *filling_sentences(curve))), "muted")
    key.text(" ".join(filling_warnings(curve)), "unsure")
    if curve.density[1:]:
        page.lines += _plot(curve, series, page.width, height - 1 - len(key.lines))
    page.lines += key.lines


def filling_sentences(curve: Curve) -> list[str]:
    """Say what the tori hold and where the flow is 0, unless there was no choice."""
    states = curve.states
    sentences = []
    if curve.ground:
        used = [states.captions[state] for level in curve.ground.levels for state in level]
        kept = [
            f"{plural(count, 'cell')} in state {states.captions[state]}"
            for state, count in curve.ground.fixed_counts().items()
        ]
        around = f", around the start's {terms.listing(kept, 4)}" if kept else ""
        if curve.ground.mix:
            total = sum(share for _, share in curve.ground.mix)
            used[1:] = [
                f"{float(share / total):.3g} {states.captions[at]}"
                for at, share in curve.ground.mix
            ]
            sentences.append(f"Filled with a mix of {terms.listing(used[1:], 8)}{around}.")
        elif len(curve.ground.levels) < len(states):
            sentences.append(f"Filled with {terms.listing(used, 8)}{around}.")
    if min(states.weights()) < 0:
        sentences.append(f"A field of {states.captions[curve.zero.state]} counts as at rest.")
    return sentences


def filling_warnings(curve: Curve) -> list[str]:
    """Say where the tori may not be the system that the user has in mind."""
    ground = curve.ground
    if curve.zero.weightless and any(curve.zero.weightless[1]):
        state, carried = curve.zero.weightless
        amounts = ", ".join(f"{-float(amount):+.4g}" for amount in carried)
        name = curve.states.captions[state]
        return [
            f"If you take a field of {name} to be at rest instead, add {amounts} to every flow."
        ]
    if ground and ground.cropped:
        return ["Some fixed cells of the rule's start do not fit in this size, and are left out."]
    if ground and ground.scattered and any(map(any, curve.current)):
        names = terms.listing((curve.states.captions[state] for state in ground.scattered), 4, "or")
        return [f"Cells in state {names} are fixed, yet were scattered: no start places them."]
    return []


def _peak(curve: Curve) -> str:
    places = itertools.product(range(len(curve.density)), reversed(range(len(curve.shape))))
    found = [place for place in places if _differs_from_zero(curve, *place)]
    where = "" if curve.density[1:] else f" at density {curve.density[0]:.4g}"
    nothing = f"no flow was found{where}: all that was measured is within its error of 0"
    if not found:
        return nothing if any(map(any, curve.current)) else f"0{where or ' throughout'}"
    point, axis = max(found, key=lambda place: abs(curve.current[place[0]][place[1]]))
    way = directions(len(curve.shape))[axis][curve.current[point][axis] < 0]
    top = _level_stretch(curve, point, axis)
    where = " to ".join(f"{curve.density[end]:.4g}" for end in dict.fromkeys((top[0], top[-1])))
    # The greatest of many noisy points on a plateau lies too high, so the middle one is given.
    point = sorted(top, key=lambda other: curve.current[other][axis])[len(top) // 2]
    if not _differs_from_zero(curve, point, axis):
        return nothing
    error = _error(curve, point, axis)
    amount = f"{abs(curve.current[point][axis]):.4g}" + f" ± {error:.1g}" * (error > _ROUNDING)
    peak = "plateau " if top[1:] else "peak " if curve.density[1:] else ""
    doubt = "" if curve.settled[point] else " (not settled)"
    return f"{peak}{amount} at density {where}, {way}{doubt}"


def _level_stretch(curve: Curve, peak: int, axis: int) -> list[int]:
    """List the points around a noisy peak that are level with it, if they are many."""

    def is_level(point: int) -> bool:
        gap = abs(curve.current[peak][axis] - curve.current[point][axis])
        return gap < 3 * math.hypot(_error(curve, peak, axis), _error(curve, point, axis))

    branch = [point for point, name in enumerate(curve.start) if name == curve.start[peak]]
    level = list(filter(is_level, branch))
    stretch = list(range(level[0], level[-1] + 1)) if level else []
    if len(level) < max(5, len(branch) / 5, 0.8 * len(stretch)):
        return [peak]
    # Together, many points show a rounded top that each one's error hides.
    currents = np.array([curve.current[point][axis] for point in stretch])
    error = np.mean([_error(curve, point, axis) for point in stretch])
    first, middle, last = np.array_split(currents, 3)
    bulge = abs(middle.mean() - np.mean([*first, *last]))
    is_flat = bulge < max(3 * error * math.sqrt(4.5 / len(stretch)), _LEVEL * abs(middle.mean()))
    return stretch if is_flat else [peak]


def _error(curve: Curve, point: int, axis: int) -> float:
    errors = curve.errors[point]
    return errors[axis] if errors else 0


def _differs_from_zero(curve: Curve, point: int, axis: int) -> bool:
    return abs(curve.current[point][axis]) > _SIGNIFICANT_ERRORS * _error(curve, point, axis)


def _describe_methods(key: Page, curve: Curve) -> None:
    closed, settled, unsettled = map(kinds_of(curve).count, range(len(KINDS)))
    errors = [max(errors) for errors in curve.errors if errors]
    if closed:
        place = "torus" if curve.shape[1:] else "ring"
        exact = f"{plural(closed, 'orbit')} closed: the flow is exact for that {place}"
        key.text(exact, lead=Span(f"{_MARKERS[0][0]} ", "key"))
    if settled:
        mean = f"{plural(settled, 'mean')} over runs of up to {plural(curve.steps, 'step')}"
        mean += f"; standard errors up to {max(errors):.1g}" * (max(errors) > _ROUNDING)
        key.text(mean, lead=Span(f"{_MARKERS[0][1]} ", "key"))
    if unsettled:
        doubt = f"{unsettled} not settled in {plural(curve.steps, 'step')}: "
        doubt += "these may be further off than their errors say"
        key.text(doubt, "unsure", Span(f"{_MARKERS[0][2]} ", "key"))
    if errors and max(errors) < _ROUNDING and not curve.noisy:
        key.text(
            "No current varied in time: each may be set by its start. Compare other seeds.",
            "unsure",
        )


def _mark(index: int, kind: int) -> Span:
    return Span(_MARKERS[index % len(_MARKERS)][kind], _ROLES[index % len(_ROLES)])


def _plot(curve: Curve, series: list[Series], width: int, height: int) -> list[Line]:
    if width < _SMALLEST_PLOT[0] or height < _SMALLEST_PLOT[1]:
        return []
    import plotext

    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(width, height)
    marks = {}
    kinds = kinds_of(curve)
    # Where points coincide, the first series shows.
    for index, wanted in itertools.product(reversed(range(len(series))), (2, 1, 0)):
        mark = _mark(index, wanted)
        marks[mark.text] = mark
        points = [point for point in series[index].points if kinds[point] == wanted]
        densities = [curve.density[point] for point in points]
        flows = [curve.current[point][series[index].axis] for point in points]
        if points:
            plotext.scatter(densities, flows, marker=mark.text)
    plotext.yfrequency(3 if height < 24 else 5)
    escaped = list(map(re.escape, marks))
    runs = re.compile("|".join([*(f"{mark}+" for mark in escaped), f"[^{''.join(escaped)}]+"]))
    return [
        [marks.get(run[0], Span("", "muted"))._replace(text=run) for run in runs.findall(text)]
        for text in plotext.uncolorize(plotext.build()).splitlines()
    ]
