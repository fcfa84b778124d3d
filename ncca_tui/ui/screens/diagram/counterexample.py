"""A counterexample on the Diagram screen: repeated to fill it, with the changes of total marked."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.render.text import Line, Span
from ncca_tui.render.view import View

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.evidence import Witness

MARGIN = 22
_LARGEST_CELL = 4


def filling(witness: "Witness", rows: int, columns: int) -> Snapshot:
    """Fill the room with empty cells around a scene, or with copies that step as one does."""
    cells, time, draws = witness.snapshot
    room = np.maximum(np.array((rows, columns)) // _LARGEST_CELL, 1)[-cells.ndim :]
    if not witness.in_the_open:
        copies = np.maximum(room // cells.shape[-2:], 1)
        return Snapshot(
            np.tile(cells, copies), time, {n: np.tile(d, copies) for n, d in draws.items()}
        )
    tile = witness.rule.schedule.tile[-2:]
    more = np.maximum(room - cells.shape[-2:], 0) // 2 // tile * tile
    widths = [(0, 0)] * (cells.ndim - 2) + [(each, each) for each in more.tolist()]
    padded = np.pad(cells, widths, constant_values=witness.rule.states.empty)
    return Snapshot(padded, time, {name: np.pad(each, widths) for name, each in draws.items()})


def totals(witness: "Witness", view: View, copies: int) -> Callable[[int], int]:
    """Give the sum that the witness is about, for one copy at each time."""
    quantity = witness.claim.quantity
    return lambda time: (
        int(quantity.sums(view.history[time][None], time + witness.phase)[0]) // copies
    )


def total_marks(
    view: View, time: int, height: int, total: Callable[[int], int], sweep: bool
) -> list[Line]:
    """Write the total of one copy beside each row of a diagram, or down the side of a grid."""
    history = view.history
    if len(view.shape) > 1:
        # The next step is listed too, so that the start already shows the change.
        times = range(max(history.first, time - height + 2), min(time + 1, history.last) + 1)
        return [
            [Span(f" t={at}", "strong" if at == time else "muted"), *_mark(view, at, total)]
            for at in times
        ]
    on_lines = view.row_times(time, height)[:: view.painter.rows_per_line]
    lines = [
        [] if at is None or at == before else _mark(view, at, total)
        for before, at in zip([None, *on_lines], on_lines, strict=False)
    ]
    return view.arrange(lines, time, height, sweep)


def _mark(view: View, time: int, total: Callable[[int], int]) -> Line:
    before = total(max(view.history.first, time - 1))
    now = total(time)
    if now == before:
        return [Span(f"   total {now}", "muted")]
    return [Span(f" ← total {now} ({now - before:+})", "no")]
