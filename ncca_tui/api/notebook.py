"""Rules and results in a notebook, in the words of the commands."""

from collections.abc import Iterable
from typing import Any

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.results import Displayable, html_of
from ncca_tui.engine.measuring.points.measurement import Measurement
from ncca_tui.engine.particles.motion import Move


class Moves(list[Move], Displayable):
    def __init__(self, moves: Iterable[Move], rule: Rule) -> None:
        super().__init__(moves)
        self.rule = rule


class Points(list[dict[str, Any]], Displayable):
    def __init__(self, measurement: Measurement) -> None:
        super().__init__(point.as_json() for point in measurement.points)
        self.measurement = measurement
        self.witness = measurement.witness


@html_of.register
def _as_html(value: Displayable) -> str:
    from ncca_tui.render.html import html_of_lines
    from ncca_tui.render.look import Look
    from ncca_tui.render.page import Page
    from ncca_tui.render.wording.results import describe

    page = Page(88, Look(dark=False))
    describe(page, value)
    return html_of_lines(page.lines)
