"""Flow against density, as a plot in characters."""

import re

from ncca_tui.engine.conservation.flow import Curve
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, plural

_CLOSED = "●"
_AVERAGED = "○"
_SMALLEST_PLOT = (20, 6)


def describe_flow(page: Page, curve: Curve, height: int) -> None:
    """A title, the plot and its key, in about this many lines."""
    peak = max(range(len(curve.flow)), key=lambda point: abs(curve.flow[point]))
    top = f"peak {curve.flow[peak]:.4g} at density {curve.density[peak]:.4g}"
    page.text(top if curve.flow[peak] else "0 throughout", lead=Span("Flow  ", "heading"))
    closed = sum(curve.closed)
    rest = len(curve.flow) - closed
    key = Page(page.width, page.look)
    if closed:
        exact = f"{plural(closed, 'orbit')} closed: the flow is exact for that ring"
        key.text(exact, lead=Span(f"{_CLOSED} ", "key"))
    if rest:
        mean = f"{rest} did not: averaged over steps {curve.steps // 2:,} to {curve.steps:,}"
        key.text(mean, lead=Span(f"{_AVERAGED} ", "unsure"))
    axes = (
        "Up: net particles moving right, per cell and step. Across: density, the mean cell value."
    )
    key.text(f"{axes} Rings of {plural(curve.width, 'cell')}, seed {curve.seed}.", "muted")
    page.lines += _plot(curve, page.width, height - 1 - len(key.lines)) + key.lines


def _plot(curve: Curve, width: int, height: int) -> list[Line]:
    if width < _SMALLEST_PLOT[0] or height < _SMALLEST_PLOT[1]:
        return []
    import plotext

    plotext.clear_figure()
    plotext.limit_size(False, False)
    plotext.plot_size(width, height)
    for marker, wanted in ((_AVERAGED, False), (_CLOSED, True)):
        points = zip(curve.density, curve.flow, curve.closed, strict=True)
        chosen = [(density, flow) for density, flow, closed in points if closed == wanted]
        if chosen:
            plotext.scatter(*zip(*chosen, strict=True), marker=marker)
    plotext.yfrequency(3 if height < 24 else 5)
    roles = {_CLOSED: Span("", "key"), _AVERAGED: Span("", "unsure")}
    return [
        [
            roles.get(run[0], Span("", "muted"))._replace(text=run)
            for run in re.findall(f"{_CLOSED}+|{_AVERAGED}+|[^{_CLOSED}{_AVERAGED}]+", text)
        ]
        for text in plotext.uncolorize(plotext.build()).splitlines()
    ]
