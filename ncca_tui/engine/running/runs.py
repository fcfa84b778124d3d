"""Running a rule for many steps."""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.start import ROOM, Start, size_text
from ncca_tui.engine.running import plane
from ncca_tui.engine.running.run import Run, Watcher
from ncca_tui.engine.space.lattice import whole_tiles


class Outcome(NamedTuple):
    rows: Cells
    """Every configuration, or a stack of just the last."""
    warnings: tuple[str, ...]


def run_from(
    rule: Rule,
    start: Start,
    steps: int,
    last: bool,
    progress: Progress = silent,
    watcher: Watcher | None = None,
) -> Outcome:
    """Build the start and run it. A pattern for the plane gets the room that the limits allow."""
    _require_steps(steps)
    roomy_for = plane.affordable_steps(start, rule, steps, rows_kept=1 if last else steps + 1)
    cells = plane.first_cells(start, rule, ROOM, roomy_for)
    seam = plane.SeamWatch(start, rule)
    if not last:
        rows = evolve(rule, cells, steps, progress, start.seed, watcher)
        seam.look(rows, 0)
    elif roomy_for == steps:
        rows = advance(rule, cells, steps, progress, start.seed, watcher)[None]
    else:
        require_feasible(cells, steps)
        for time, new in _stepped(rule, cells, steps, True, progress, start.seed, watcher):
            seam.look(new, time + 1 - len(new))
        rows = new[-1:]
    warnings = (
        seam.warning(steps) if roomy_for < steps else None,
        seam_of_marks(rule, cells.shape),
    )
    return Outcome(rows, (*start.warnings, *filter(None, warnings)))


def seam_of_marks(rule: Rule, shape: tuple[int, ...]) -> str | None:
    """Warn of a lattice that cuts the period of a mark short."""
    tile = rule.schedule.stagger_with_marks[1:]
    if whole_tiles(shape[-len(tile) :], tile) == shape[-len(tile) :]:
        return None
    return (
        f"the marks repeat every {size_text(tile)} cells, so on {size_text(shape)} cells "
        "their pattern breaks at the edge"
    )


def _require_steps(steps: int) -> None:
    if steps < 0:
        raise InputError(f"the number of steps must be 0 or more, not {steps}")
    limits.STEPS.enforce(steps)


def require_feasible(cells: Cells, steps: int) -> None:
    _require_steps(steps)
    limits.CELL_UPDATES.enforce(steps * cells.size)


def _stepped(
    rule: Rule,
    cells: Cells,
    steps: int,
    every: bool,
    progress: Progress,
    seed: int,
    watcher: Watcher | None,
) -> Iterator[tuple[int, Cells]]:
    """Yield times, each with a stack of the configurations up to it: all new ones, if `every`."""
    yield 0, cells[None]
    run = Run(rule, cells, seed)
    run.watchers = [watcher] if watcher else []
    for rows in run.stacks(steps, every):
        progress("Running", run.time / steps)
        yield run.time, rows


def evolve(
    rule: Rule,
    cells: Cells,
    steps: int,
    progress: Progress = silent,
    seed: int = 0,
    watcher: Watcher | None = None,
) -> Cells:
    """Return the configurations at times 0…steps, along a new first axis."""
    require_feasible(cells, steps)
    limits.KEPT_CELLS.enforce((steps + 1) * cells.size, "keep only the last configuration")
    rows = np.empty((steps + 1, *cells.shape), cells.dtype)
    for time, new in _stepped(rule, cells, steps, True, progress, seed, watcher):
        rows[time + 1 - len(new) : time + 1] = new
    return rows


def advance(
    rule: Rule,
    cells: Cells,
    steps: int,
    progress: Progress = silent,
    seed: int = 0,
    watcher: Watcher | None = None,
) -> Cells:
    """Return the configuration after this many steps."""
    require_feasible(cells, steps)
    ((_, last),) = deque(_stepped(rule, cells, steps, False, progress, seed, watcher), maxlen=1)
    return np.ascontiguousarray(last[-1])
