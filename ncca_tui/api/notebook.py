"""Rules and results in a notebook, with the words and the figures of the commands."""

from collections.abc import Iterable
from typing import Any

from ncca_tui.api.arguments import as_texts, warn
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.results import Displayable, Plottable, html_of, plot_of
from ncca_tui.engine.measuring.points.measurement import Measurement
from ncca_tui.engine.particles.motion import Move


class Moves(list[Move], Displayable):
    def __init__(self, moves: Iterable[Move], rule: Rule) -> None:
        super().__init__(moves)
        self.rule = rule


class Points(list[dict[str, Any]], Displayable, Plottable):
    def __init__(self, measurement: Measurement) -> None:
        super().__init__(point.as_json() for point in measurement.points)
        self.measurement = measurement
        self.witness = measurement.witness
        self.stored = measurement.stored


@html_of.register
def _as_html(value: Displayable) -> str:
    from ncca_tui.render.html import html_of_lines
    from ncca_tui.render.look import Look
    from ncca_tui.render.page import Page
    from ncca_tui.render.results import describe

    page = Page(88, Look(dark=False))
    describe(page, value)
    return html_of_lines(page.lines)


@plot_of.register(Plottable)
def _plotted(
    value: Any,
    ax: Any,
    name: str | None = None,
    title: str | None = None,
    xlabel: str | None = None,
    ylabel: str | None = None,
    log: str = "",
    theory: str | Iterable[str] | None = None,
) -> Any:
    from ncca_tui.render.export.figures import require_matplotlib
    from ncca_tui.render.export.plots import draw_picture, title_text
    from ncca_tui.render.plots.styling import Styling, styled
    from ncca_tui.render.reports import report_of

    require_matplotlib()
    report = report_of(value.measurement if isinstance(value, Points) else value)
    title, xlabel, ylabel = (
        None if each is None else str(each) for each in (title, xlabel, ylabel)
    )
    styling = Styling(title, xlabel, ylabel, str(log or ""), as_texts(theory, "theory"))
    pictures, notes = styled(report.pictures(None if name is None else str(name))[:1], styling)
    if not pictures:
        raise InputError("a plot needs one or two sweeps, or a view such as a profile")
    warn(notes)
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(layout="constrained")
    draw_picture(ax, pictures[0], styling)
    ax.set_title(title_text(report.title(), styling), fontsize="medium", parse_math=False)
    return ax
