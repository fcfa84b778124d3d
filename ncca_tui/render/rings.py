"""Small configurations written out cell by cell, for evidence that a reader can check by hand."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.cells.fields import Field
from ncca_tui.engine.cells.states import States
from ncca_tui.render.look import Look
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Role, Span, in_rows, printable, shorten, width_of

_Place = tuple[int, ...]


def _compact_names(states: States) -> list[str]:
    """Name each state by its fields in one short word, such as `ne` or `car+v=2`."""
    are_letters = all(len(each.name) == 1 and each.size == 2 for each in states.fields)
    joint = "" if are_letters and not any(each.names for each in states.fields) else "+"
    return ["." if name == "empty" else name.replace(" ", joint) for name in states.captions]


class CellWriter:
    """Writes each cell, or one `field` of it, on its colour. Some may be `bracketed`."""

    def __init__(
        self,
        rule: Rule,
        look: Look,
        bracketed: bool = False,
        field: Field | None = None,
        shown: Cells | None = None,
    ) -> None:
        """Where only some states are `shown`, cells are just wide enough for those."""
        states = rule.states
        texts: Iterable[str] = _compact_names(states) if states.fields else map(str, states)
        if field:
            texts = map(field.label, states.field_values(field.name))
        self._texts = list(map(printable, texts))
        self.name = printable(field.name) if field else ""
        fitted = range(rule.q) if shown is None else np.unique(shown).tolist()
        self.cell_width = max(width_of(self._texts[state]) for state in fitted)
        self.cell_width += 2 if look.colors or bracketed else 1
        self._painter = None
        if look.colors:
            from ncca_tui.render.painter import Painter

            self._painter = Painter.for_rule(rule, look)

    @classmethod
    def for_fields(
        cls, rule: Rule, look: Look, bracketed: bool = False, least_width: int = 0
    ) -> list["CellWriter"]:
        """Make one for each field, all of one width, or just one where there are no fields."""
        writers = [cls(rule, look, bracketed, field) for field in rule.states.fields]
        writers = writers or [cls(rule, look, bracketed)]
        width = max(least_width, *(writer.cell_width for writer in writers))
        for writer in writers:
            writer.cell_width = width
        return writers

    def cell(self, state: int, in_brackets: bool = False) -> Span:
        text = f"[{self._texts[state]}]" if in_brackets else f"{self._texts[state]} "
        text = " " * (self.cell_width - width_of(text)) + text
        return self._painter.tinted(text, state) if self._painter else Span(text)

    def row(self, cells: Cells) -> Line:
        return [self.cell(state) for state in cells.tolist()]

    def marked_row(self, coded: Cells) -> Line:
        return [self.cell(code // 2, code % 2 == 1) for code in coded.tolist()]


class _Layer(NamedTuple):
    name: str
    cells: Cells
    write: Callable[[Cells], Line]
    note: str = ""


def draw_step(
    page: Page,
    rule: Rule,
    snapshot: Snapshot,
    notes: Sequence[str],
    kept: list[list[int]] | None = None,
    marked: _Place | None = None,
    shown_draws: Sequence[str] | None = None,
) -> None:
    """Draw a configuration and the next, each with a note, and the draws between them.

    It may be cut down to the places that are `kept` along each axis, and have one cell `marked`.
    """
    shape = snapshot.cells.shape
    is_numbered = marked is not None and len(shape) == 1
    least_width = len(str(shape[0] - 1)) + 1 if is_numbered else 0
    after = rule.schedule.step(snapshot)
    if len(shape) > 1 and rule.states.fields:
        shown = np.stack((snapshot.cells, after))
        writers = [CellWriter(rule, page.look, marked is not None, shown=shown)]
    else:
        writers = CellWriter.for_fields(rule, page.look, marked is not None, least_width)
    cell_width = writers[0].cell_width

    def numbers(role: Role) -> Callable[[Cells], Line]:
        return lambda cells: [Span(f"{n} ".rjust(cell_width), role) for n in cells.tolist()]

    is_marked = np.zeros(shape, int)
    is_marked[marked or slice(0)] = 1

    def by_field(when: str, cells: Cells, note: str) -> list[_Layer]:
        # The lowest bit says whether a cell is the marked one.
        coded = 2 * cells.astype(int) + is_marked * (when == "after")
        return [
            _Layer(
                f"{when} {shorten(each.name, 8)}".strip(),
                coded,
                each.marked_row,
                "" if at else note,
            )
            for at, each in enumerate(writers)
        ]

    draws = [
        (name, snapshot.draws[name])
        for name in (snapshot.draws if shown_draws is None else shown_draws)
    ]
    layers = [
        *[_Layer("cell", np.arange(shape[0]), numbers("muted"))] * is_numbered,
        *by_field("before", snapshot.cells, notes[0]),
        *(_Layer(shorten(name, 7), drawn, numbers("unsure")) for name, drawn in draws),
        *by_field("after", after, notes[1]),
    ]
    margin = max(8, *(width_of(layer.name) + 1 for layer in layers))
    across = max(1, (page.width - 4 - margin - max(map(len, notes))) // cell_width)
    kept = kept or [list(range(size)) for size in shape]
    layers = [layer._replace(cells=layer.cells[np.ix_(*kept)]) for layer in layers]
    size = layers[0].cells.size
    if size > limits.DRAWN_WITNESS_CELLS.most:
        page.fields(list(zip(("before", "after"), notes, strict=True)))
        page.text(f"At {size:,} cells it is too large to draw; --json lists it.", "muted")
        return
    if len(shape) == 1:
        for start in range(0, size, across):
            if start:
                page.blank()
            for name, cells, write, note in layers:
                line = [Span(f"  {name:{margin}}", "muted"), *write(cells[start : start + across])]
                last = start + across >= size
                page.lines.append([*line, Span(f"  {note}" if last else "", "strong")])
    else:
        heading = max(width_of(layer.name) + len(layer.note) for layer in layers) + 4
        width = max(len(kept[-1]) * cell_width + 2, heading)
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
