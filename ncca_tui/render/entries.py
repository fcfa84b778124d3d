"""A rule's table as small pictures of neighbourhood → result."""

import itertools

import numpy as np

from ncca_tui.engine.automaton.arrays import spell
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Case
from ncca_tui.render.look import Look
from ncca_tui.render.rings import CellWriter
from ncca_tui.render.text import Line, Span, line_width

_MOST_PLACES = 49


class EntryPictures:
    """The entries of one body, in counting order. They need no table."""

    def __init__(self, rule: Rule, case: Case, look: Look) -> None:
        self._rule = rule
        self._case = case
        self._writer = CellWriter(rule, look)
        self._mark_width = len(f"{max(rule.states.heights()):+}") if rule.states.weighed else 0
        self.count = case.body.entries
        neighborhood = case.neighborhood
        *outer, self._columns = (range(low, high + 1) for low, high in neighborhood.bounds)
        self._rows = list(itertools.product(*outer))
        self._places = {offset: place for place, offset in enumerate(neighborhood.offsets)}
        if neighborhood.dimension > 2 or len(self._rows) * len(self._columns) > _MOST_PLACES:
            # Too spread out to draw in place, so the inputs stand in a row, in the order read.
            self._rows = [()]
            self._columns = range(len(neighborhood))
            self._places = {(place,): place for place in self._columns}
        sample = self.picture(0, chosen=False)
        self.width = max(map(line_width, sample))
        self.height = len(sample)

    def inputs(self, entry: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        """The cells and the drawn bits."""
        body = self._case.body
        word, drawn = divmod(entry, 2**body.bits)
        return spell(word, body.q, body.n), spell(drawn, 2, body.bits)

    def result(self, entry: int) -> int:
        cells, bits = self.inputs(entry)
        return int(
            self._case.body.apply(
                [np.full(1, value, np.uint16) for value in (*cells, *bits)]
            ).item()
        )

    def gain(self, entry: int) -> int | None:
        """What the cell's weight gains, where that has a meaning."""
        centre = self._case.neighborhood.centre
        if centre is None or not self._rule.states.weighed:
            return None
        weights = self._rule.states.weights()
        return weights[self.result(entry)] - weights[self.inputs(entry)[0][centre]]

    def picture(self, entry: int, chosen: bool) -> list[Line]:
        cells, bits = self.inputs(entry)
        writer = self._writer
        blank = Span(" " * writer.cell_width)
        lines = []
        for row in self._rows:
            places = (self._places.get((*row, column)) for column in self._columns)
            drawn = [blank if place is None else writer.cell(cells[place]) for place in places]
            if any(row):
                lines.append([Span(" "), *drawn])
                continue
            gain = self.gain(entry)
            mark = Span((f"{gain:+}" if gain else "").ljust(self._mark_width), "unsure")
            noise = Span(f" {''.join(map(str, bits))}" if bits else "", "muted")
            arrow = Span(" → ", "selected" if chosen else "muted")
            lines.append(
                [
                    Span("▸" if chosen else " ", "key"),
                    *drawn,
                    noise,
                    arrow,
                    writer.cell(self.result(entry)),
                    mark,
                ]
            )
        return lines
