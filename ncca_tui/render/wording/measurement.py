"""A measurement in words: its values, its pictures and how they were got."""

import math

from ncca_tui.engine.base.errors import brief_number
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.measuring.points.measurement import Measurement, Observable, Point
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.plots.drawing import add_picture
from ncca_tui.render.plots.of_measurement import (
    is_occupancy,
    observable_name,
    pictures_of,
    settings_text,
)
from ncca_tui.render.text import Span, plural, printable, shorten, width_of
from ncca_tui.render.wording.conservation import describe_no

_PLOT_LINES = 16
_MOST_ROWS = 25


def with_error(mean: float, error: float) -> str:
    """Write a mean to as many digits as its error warrants.

    >>> with_error(0.123456, 0.00086), with_error(0.25, 0), with_error(1234.5, 31)
    ('0.1235 ± 0.0009', '0.25', '1234 ± 31')
    """
    if math.isnan(mean):
        return "-"
    if math.isnan(error) or not error:
        return f"{mean + 0:.6g}" + " ± ?" * math.isnan(error)
    # An error that begins with 1 would lose too much in one digit.
    digits = max(0, -math.floor(math.log10(error / 2)))
    return f"{round(mean, digits) + 0:.{digits}f} ± {error:.{digits}f}"


def spelled(text: str, look: Look) -> str:
    """Spell ± out in ASCII, where its usual stand-in would read as a range."""
    return text.replace("±", "+/-") if look.ascii else text


def values_of(result: Measurement, point: Point, look: Look) -> list[tuple[str, str]]:
    return [
        (observable_name(result, each), spelled(with_error(*point.value(each)), look))
        for each in result.observables
    ]


def method_sentence(result: Measurement) -> str:
    points = result.points
    spans = sorted({point.span for point in points})
    shapes = sorted({point.setup.shape for point in points})
    sizes = " to ".join(map(size_text, dict.fromkeys((shapes[0], shapes[-1]))))
    ends = (
        "with ends" if result.rule.boundary else "in a ring" if not shapes[0][1:] else "on a torus"
    )
    cells = "cell" if sizes == "1" else "cells"
    runs = max(len(point.seeds) for point in points)
    longer = f" (up to {spans[-1].steps:,} to settle)" if spans[1:] else ""
    return (
        f"Estimates from {plural(runs, 'run')} of {plural(spans[0].steps, 'step')}{longer} after "
        f"{spans[0].warmup:,}; {sizes} {cells} {ends}, seed {points[0].setup.start.seed}."
    )


def doubts(result: Measurement) -> list[str]:
    unsettled = sum(not point.settled for point in result.points)
    found = []
    if unsettled:
        count = f"× {unsettled} not settled" if result.slots[1:] else "Not settled"
        subject = f"{count}: {'these' if unsettled > 1 else 'it'}"
        found.append(f"{subject} may be further off than the errors say.")
    if result.stopped and all(result.slots):
        found.append("Stopped before the longer runs were done.")
    elif result.stopped:
        found.append(
            f"Stopped with {len(result.points):,} of {plural(len(result.slots), 'point')}."
        )
    return found


def describe_measurement(page: Page, result: Measurement, plot: str | None = None) -> None:
    points = result.points
    if not points:
        page.text("No point was done.", "unsure")
        return
    for picture in pictures_of(result, plot):
        add_picture(page, picture, _PLOT_LINES)
        page.blank()
    if not result.sweeps:
        page.fields(values_of(result, points[0], page.look))
    elif len(points) <= _MOST_ROWS or len(result.sweeps) > 2:
        _add_table(page, result)
    page.blank()
    units = spelled("Values are per cell, ± one standard error.", page.look)
    page.text(f"{method_sentence(result)} {units}", "muted")
    for doubt in doubts(result):
        page.text(doubt, "unsure")
    # Where quantities are named, the total is claimed only by weights of its own.
    claims_total = not result.quantity_names or result.rule.states.own_weights is not None
    names = ["the total"] * bool(result.witness and not claims_total) + _without_current(result)
    if names:
        page.text(
            f"No current for {', '.join(names)}: not conserved, or with no field at rest.", "muted"
        )
    if len(result.quantity_names) > len(_without_current(result)):
        caveat = "A quantity has a current if these runs kept it; only 'check' proves that all do."
        page.text(caveat, "muted")
    if result.witness and claims_total:
        page.blank()
        page.answer(False, "The total leaks, so it has no current.", "Exact: a run met this step.")
        describe_no(page, result.witness)


def _without_current(result: Measurement) -> list[str]:
    return [
        shorten(printable(name), 30)
        for at, name in enumerate(result.quantity_names, start=1)
        if any(math.isnan(point.value(Observable(at, 0))[0]) for point in result.points)
    ]


def _add_table(page: Page, result: Measurement) -> None:
    points = result.points
    head = ["occupancy" if is_occupancy(result, sweep) else sweep.name for sweep in result.sweeps]
    head += [shorten(printable(name), 30) for name, _ in values_of(result, points[0], page.look)]
    rows = [
        [brief_number(value) for value in point.setup.settings.values()]
        + [text for _, text in values_of(result, point, page.look)]
        for point in points
    ]
    widths = [max(map(width_of, column)) + 2 for column in zip(head, *rows, strict=True)]
    if sum(widths) > page.width:
        for point in points:
            page.heading(settings_text(point) + " ×" * (not point.settled))
            page.fields(values_of(result, point, page.look))
        return

    def line(cells: list[str]) -> str:
        pairs = zip(cells, widths, strict=True)
        return "".join(cell + " " * (width - width_of(cell)) for cell, width in pairs)

    page.lines.append([Span(line(head).rstrip(), "muted")])
    for point, row in zip(points, rows, strict=True):
        own = (
            [Span(line(row).rstrip())] if point.settled else [Span(line(row)), Span("×", "unsure")]
        )
        page.lines.append(own)
