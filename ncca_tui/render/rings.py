"""Small configurations written out cell by cell, for evidence that a reader can check by hand."""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, beside, printable, width_of

_MOST_CELLS = 2000


class CellWriter:
    """Writes each cell as its number, or its name, on its colour."""

    def __init__(self, rule: Rule, look: Look) -> None:
        self._texts = [printable(str(state)) for state in rule.states]
        self.cell_width = max(map(width_of, self._texts)) + (2 if look.colors else 1)
        self._painter = None
        if look.colors:
            from ncca_tui.render.painter import Painter

            self._painter = Painter.for_rule(rule, look)

    def cell(self, state: int) -> Span:
        text = self._texts[state] + " "
        text = " " * (self.cell_width - width_of(text)) + text
        return self._painter.tinted(text, state) if self._painter else Span(text)

    def row(self, cells: Cells) -> Line:
        return [self.cell(state) for state in cells.tolist()]


def draw_step(page: Page, rule: Rule, before: Cells, notes: Sequence[str]) -> None:
    """A configuration and the next one, each with a note."""
    writer = CellWriter(rule, page.look)
    pair = (before, rule.step(before))
    names = ("before", "after")
    if before.size > _MOST_CELLS:
        page.fields(list(zip(names, notes, strict=True)))
        page.text(f"At {before.size:,} cells it is too large to draw; --json lists it.", "muted")
    elif before.ndim == 1:
        across = max(1, (page.width - 12 - max(map(len, notes))) // writer.cell_width)
        for start in range(0, before.size, across):
            if start:
                page.blank()
            for name, cells, note in zip(names, pair, notes, strict=True):
                line = [Span(f"  {name:8}", "muted"), *writer.row(cells[start : start + across])]
                last = start + across >= before.size
                page.lines.append([*line, Span(f"  {note}" if last else "", "strong")])
    else:
        first, second = (
            [[Span(f"  {name}  ", "muted"), Span(note, "strong")], *_grid(writer, cells)]
            for name, cells, note in zip(names, pair, notes, strict=True)
        )
        width = max(before.shape[-1] * writer.cell_width + 2, len(notes[0]) + 10)
        page.lines += (
            beside(first, width, second) if 2 * width + 2 <= page.width else [*first, [], *second]
        )


def _grid(writer: CellWriter, cells: Cells) -> list[Line]:
    lines: list[Line] = []
    for layer in np.ndindex(cells.shape[:-2]):
        if layer:
            lines.append([Span(f"  slice {', '.join(map(str, layer))}", "muted")])
        lines += [[Span("  "), *writer.row(row)] for row in cells[layer]]
    return lines
