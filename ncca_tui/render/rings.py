"""Small configurations written out cell by cell, for evidence that a reader can check by hand."""

from collections.abc import Callable, Sequence

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, in_rows, printable, shorten, width_of


class CellWriter:
    """Writes each cell as its number, or its name, on its colour. Some may be `bracketed`."""

    def __init__(self, rule: Rule, look: Look, bracketed: bool = False) -> None:
        self._texts = [printable(str(state)) for state in rule.states]
        self.cell_width = max(map(width_of, self._texts)) + (2 if look.colors or bracketed else 1)
        self._painter = None
        if look.colors:
            from ncca_tui.render.painter import Painter

            self._painter = Painter.for_rule(rule, look)

    def cell(self, state: int, in_brackets: bool = False) -> Span:
        text = f"[{self._texts[state]}]" if in_brackets else f"{self._texts[state]} "
        text = " " * (self.cell_width - width_of(text)) + text
        return self._painter.tinted(text, state) if self._painter else Span(text)

    def row(self, cells: Cells) -> Line:
        return [self.cell(state) for state in cells.tolist()]


def draw_step(page: Page, rule: Rule, snapshot: Snapshot, notes: Sequence[str]) -> None:
    """Draw a configuration and the next, each with a note, and the random bits between them."""
    writer = CellWriter(rule, page.look)
    before = snapshot.cells

    def bits(cells: Cells) -> Line:
        return [Span(f"{bit} ".rjust(writer.cell_width), "unsure") for bit in cells.tolist()]

    layers = [
        ("before", before, writer.row, notes[0]),
        *((shorten(name, 7), drawn, bits, "") for name, drawn in snapshot.draws.items()),
        ("after", rule.schedule.step(snapshot), writer.row, notes[1]),
    ]
    if before.size > limits.DRAWN_WITNESS_CELLS.most:
        page.fields(list(zip(("before", "after"), notes, strict=True)))
        page.text(f"At {before.size:,} cells it is too large to draw; --json lists it.", "muted")
    elif before.ndim == 1:
        across = max(1, (page.width - 12 - max(map(len, notes))) // writer.cell_width)
        for start in range(0, before.size, across):
            if start:
                page.blank()
            for name, cells, write, note in layers:
                line = [Span(f"  {name:8}", "muted"), *write(cells[start : start + across])]
                last = start + across >= before.size
                page.lines.append([*line, Span(f"  {note}" if last else "", "strong")])
    else:
        width = max(before.shape[-1] * writer.cell_width + 2, max(map(len, notes)) + 10)
        blocks = [
            [[Span(f"  {name}  ", "muted"), Span(note, "strong")], *_grid(write, cells)]
            for name, cells, write, note in layers
        ]
        page.lines += in_rows(blocks, width, page.width)


def _grid(write: Callable[[Cells], Line], cells: Cells) -> list[Line]:
    lines: list[Line] = []
    for layer in np.ndindex(cells.shape[:-2]):
        if layer:
            lines.append([Span(f"  slice {', '.join(map(str, layer))}", "muted")])
        lines += [[Span("  "), *write(row)] for row in cells[layer]]
    return lines
