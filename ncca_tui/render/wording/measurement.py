"""A measurement in words: its values, its pictures and how they were got."""

import math

from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.measuring.points.measurement import Measurement, Point
from ncca_tui.engine.measuring.points.sweeps import plain
from ncca_tui.render.page import Page
from ncca_tui.render.plots.drawing import add_picture
from ncca_tui.render.plots.of_measurement import observable_name, pictures_of, settings_text
from ncca_tui.render.text import Span, plural, printable, shorten, width_of
from ncca_tui.render.wording.conservation import describe_witness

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


def values_of(result: Measurement, point: Point) -> list[tuple[str, str]]:
    return [
        (observable_name(result, each), with_error(*point.value(each)))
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
    runs = max(len(point.seeds) for point in points)
    longer = f" (up to {spans[-1].steps:,} to settle)" if spans[1:] else ""
    return (
        f"Estimates from {plural(runs, 'run')} of {plural(spans[0].steps, 'step')}{longer} after "
        f"{spans[0].warmup:,}; {sizes} cells {ends}, seed {points[0].setup.start.seed}."
    )


def doubts(result: Measurement) -> list[str]:
    unsettled = sum(not point.settled for point in result.points)
    found = []
    if unsettled:
        subject = f"× {unsettled} not settled: these" if result.slots[1:] else "Not settled: it"
        found.append(f"{subject} may be further off than the errors say.")
    if result.stopped:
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
        page.fields(values_of(result, points[0]))
    elif len(points) <= _MOST_ROWS or len(result.sweeps) > 2:
        _add_table(page, result)
    page.blank()
    page.text(f"{method_sentence(result)} Values are per cell, ± one standard error.", "muted")
    for doubt in doubts(result):
        page.text(doubt, "unsure")
    if result.witness:
        page.blank()
        page.answer(False, "The total leaks, so it has no current.", "Exact: a run met this step.")
        describe_witness(page, result.witness)


def _add_table(page: Page, result: Measurement) -> None:
    points = result.points
    head = ["occupancy" if sweep.name == "density" else sweep.name for sweep in result.sweeps]
    head += [shorten(printable(name), 30) for name, _ in values_of(result, points[0])]
    rows = [
        [f"{plain(value):g}" for value in point.setup.settings.values()]
        + [text for _, text in values_of(result, point)]
        for point in points
    ]
    widths = [max(map(width_of, column)) + 2 for column in zip(head, *rows, strict=True)]
    if sum(widths) > page.width:
        for point in points:
            page.heading(settings_text(point) + " ×" * (not point.settled))
            page.fields(values_of(result, point))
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
