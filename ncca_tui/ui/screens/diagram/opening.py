"""The run that the Diagram screen opens with, and how it is fitted to the screen."""

import math
from typing import TYPE_CHECKING

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.plane import first_cells, shape_for
from ncca_tui.render.view import CLOSEST_ZOOM, View
from ncca_tui.ui.screens.diagram import counterexample
from ncca_tui.workspace.document import Document

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.evidence import Witness

_STEPS_WITH_ROOM = 32


def new_history(
    document: Document, start: Start, witness: "Witness | None", room: tuple[int, int]
) -> History:
    rule = document.rule
    rule.require_whole()
    # A width that cuts the period of a mark short would not be the model that was proved.
    tile = (1, *rule.schedule.stagger_with_marks[1:])[-2:]
    rows, columns = (size - size % side or size for size, side in zip(room, tile, strict=True))
    room = (rows, columns)
    limits.SHOWN_CELLS.enforce(math.prod(shape_for(start, rule, _STEPS_WITH_ROOM, room)))
    opening = Snapshot(first_cells(start, rule, room, _STEPS_WITH_ROOM))
    run = document.measured_run
    if run and not witness:
        rule = run.rule
        opening = opening._replace(time=run.warmup)
    if witness:
        rule = rule.on_torus()
        opening = witness.snapshot
        # Marks lie where they lie, so any other size would soon differ.
        if "marks" not in rule.schedule.features:
            opening = counterexample.filling(witness, *room)
    history = History(rule, opening.cells, seed=start.seed)
    history.begin_with(opening)
    return history


def show_whole(view: View, width: int, lines: int) -> None:
    """Zoom out until all cells are in sight."""
    while view.columns_in(width) < view.shape[-1] or (
        view.shape[1:] and view.rows_in(lines) < view.shape[-2]
    ):
        view.zoom += 1
    view.centre(width, lines)


def fit_in(view: View, room: tuple[int, int], lines: int) -> None:
    """Enlarge a handful of cells, such as a counterexample, and look at the middle of many."""
    rows, width = room
    tallest = view.shape[-2] if view.shape[1:] else 8
    while (
        view.zoom > CLOSEST_ZOOM and min(width // view.shape[-1], rows // tallest) >= 2 * view.grow
    ):
        view.zoom -= 1
    view.centre(width, lines)
