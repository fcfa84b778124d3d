"""A measurement in words: its values, its pictures and how they were got."""

import math
from collections.abc import Sequence

from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.base.errors import brief_number
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.measuring.observers import CURRENT
from ncca_tui.engine.measuring.points.findings import DURATION
from ncca_tui.engine.measuring.points.measurement import Column, Measurement, Point
from ncca_tui.engine.measuring.points.subjects import DENSITY, TOTAL_CURRENT
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.plots.drawing import add_picture
from ncca_tui.render.plots.of_sweeps import column_name, is_occupancy, settings_text
from ncca_tui.render.plots.pictures import Picture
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
        (column_name(result, each), spelled(with_error(*point.value(each)), look))
        for each in result.columns
    ]


def stored_sentence(count: int) -> str:
    return f"{plural(count, 'point')} came from the store." if count else ""


def _method_sentence(result: Measurement) -> str:
    points = result.points
    spans = sorted({point.span for point in points}, key=lambda span: span.steps)
    shapes = sorted({point.setup.shape for point in points})
    sizes = " to ".join(map(size_text, dict.fromkeys((shapes[0], shapes[-1]))))
    ends = (
        "with ends" if result.rule.boundary else "in a ring" if not shapes[0][1:] else "on a torus"
    )
    cells = "cell" if sizes == "1" else "cells"
    runs = plural(max(len(point.seeds) for point in points), "run")
    warmup, steps = spans[0]
    length = "at most " * bool(result.subjects.lasting) + plural(steps, "step")
    length += f" after a warm-up of {warmup:,}" if warmup else " from the start"
    length += f" (up to {spans[-1].steps:,} to settle)" * bool(spans[1:])
    seed = points[0].setup.start.seed
    return f"Estimates from {runs} of {length}; {sizes} {cells} {ends}, seed {seed}."


def _error_sentence(result: Measurement) -> str:
    point = result.points[0]
    if point.seeds[1:]:
        return "± is a standard error widened by Student's t: twice it gives 95% confidence."
    if point.setup.has_one_run:
        return "The rule and the start are deterministic, so ± is only the scatter within the run."
    return "One run cannot tell its error."


def _doubts(result: Measurement) -> list[str]:
    needs = [point.findings.steps_needed for point in result.points]
    unsettled = list(filter(None, needs))
    unfinished = sum(point.findings.unfinished for point in result.points)
    found = []
    if unfinished:
        found.append(
            f"{plural(unfinished, 'run')} had not ended, which leaves the duration open. "
            f"If they end at all, try {max(unsettled):,} steps."
        )
    elif unsettled and not (result.finished or result.stopped):
        found.append(f"{plural(len(unsettled), 'point')} not settled so far.")
    elif unsettled and any(view.is_series for view in result.subjects.views):
        found.append("The means are over the whole series, which has not settled.")
    elif unsettled:
        count = f"× {len(unsettled)} not settled" if needs[1:] else "Not settled"
        subject, verb = ("these", "they need") if unsettled[1:] else ("it", "it needs")
        span = " to ".join(f"{each:,}" for each in sorted({min(unsettled), max(unsettled)}))
        found.append(
            f"{count}: {subject} may be further off than the errors say, "
            f"and {verb} about {span} steps."
        )
    if result.subjects.lasting and result.subjects.views:
        found.append("A run counts only while it lasts, so a series is over the surviving runs.")
    for key in result.subjects.observed:
        empty = sum(math.isnan(point.value(Column(key))[0]) for point in result.points)
        where = f" at {plural(empty, 'point')}" if needs[1:] else ""
        found += [f"No cell counted for {shorten(printable(key.name), 30)}{where}."] * bool(empty)
    if result.stopped and all(result.slots):
        found.append("Stopped before the longer runs were done.")
    elif result.stopped:
        found.append(
            f"Stopped with {len(result.points):,} of {plural(len(result.slots), 'point')}."
        )
    return found


def _leak_sentence(result: Measurement) -> str:
    leaking = (point for point in result.points if point.findings.leak)
    if any(math.isnan(point.value(Column(TOTAL_CURRENT))[0]) for point in leaking):
        return "The total leaks, so it has no current."
    return "The total changes inside, so the current counts the moves that the rule states."


def describe_point(page: Page, result: Measurement, point: Point) -> None:
    pairs = (pair for pair in values_of(result, point, page.look) if pair[1] != "-")
    values = ", ".join(f"{shorten(printable(name), 30)} {text}" for name, text in pairs)
    needed = point.findings.steps_needed
    values += f" (not settled; needs about {needed:,} steps)" if needed else ""
    where = settings_text(point)
    page.text(
        f"{where}: {values}" if where else values, "strong", Span("+ ", "key") if where else None
    )


def describe_briefly(page: Page, result: Measurement) -> None:
    page.text(_method_sentence(result), "muted")
    leak = [_leak_sentence(result)] * result.has_leaked
    page.text(" ".join([*_doubts(result), *leak, *result.warnings]), "unsure")


def describe_measurement(page: Page, result: Measurement, pictures: Sequence[Picture]) -> None:
    points = result.points
    if not points:
        page.text("No point was done.", "unsure")
        return
    for picture in pictures:
        add_picture(page, picture, _PLOT_LINES)
        page.blank()
    if not points[0].setup.settings:
        page.fields(values_of(result, points[0], page.look))
    elif len(points) <= _MOST_ROWS or not pictures:
        _add_table(page, result)
    page.blank()
    for key, subject in result.subjects.observed.items():
        if isinstance(subject, Observable) and subject.text != key.name:
            page.text(shorten(f"{key.name}: {' '.join(subject.text.split())}", 200), "muted")
    page.text(_method_sentence(result), "muted")
    page.text(spelled(_error_sentence(result), page.look), "muted")
    for doubt in _doubts(result):
        page.text(doubt, "unsure")
    _describe_currents(page, result)


def _describe_currents(page: Page, result: Measurement) -> None:
    """Say which sums have no current, and show a leak of the total."""
    summed = result.subjects.summed
    # Runs that ended at once have no values at all.
    points = [each for each in result.points if each.value(Column(DURATION))[0] != 0]
    quantities = [key for key in summed if key != DENSITY]
    # Where quantities are named, the total is claimed only by weights of its own.
    claims_total = not quantities or result.rule.states.own_weights is not None
    shows_leak = result.has_leaked and claims_total
    lacking = [
        key
        for key in summed
        if any(math.isnan(each.value(Column(key._replace(view=CURRENT)))[0]) for each in points)
    ]
    names = ["the total"] * (DENSITY in lacking and not shows_leak)
    names += [shorten(printable(key.name), 30) for key in lacking if key != DENSITY]
    if names:
        cause = "not conserved, or the runs do not show how it moves"
        page.text(f"No current for {', '.join(names)}: {cause}.", "muted")
    if set(quantities) - set(lacking):
        caveat = "A quantity has a current if these runs kept it; only 'check' proves that all do."
        page.text(caveat, "muted")
    if not shows_leak:
        return
    if DENSITY not in lacking or not result.witness:
        page.text(_leak_sentence(result), "unsure")
        return
    page.blank()
    grounds = (
        "so does this one, on a torus" if result.rule.boundary else "this is the step, cut down"
    )
    page.answer(False, _leak_sentence(result), f"Exact: a step of a run changed it, and {grounds}.")
    describe_no(page, result.witness)


def _add_table(page: Page, result: Measurement) -> None:
    points = result.points
    head = [
        "occupancy" if is_occupancy(result, name) else name for name in points[0].setup.settings
    ]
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
