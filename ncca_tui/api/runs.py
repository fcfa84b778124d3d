"""Running a rule, and looking at the run."""

from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ncca_tui.api.arguments import RuleLike, as_rule, warn, whole, whole_or_none
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.cells import cells_of_lists
from ncca_tui.engine.running.runs import run_from
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.storage.start_files import read_start

if TYPE_CHECKING:
    from PIL.Image import Image

_PICTURE_SIDE = 640


def run(
    rule: RuleLike,
    init: str | Sequence[Any] | Array | None = None,
    steps: int = 20,
    *,
    width: int | None = None,
    height: int | None = None,
    density: float | None = None,
    seed: int | None = None,
    last: bool = False,
    total: int | None = None,
) -> Array:
    """Run a rule on a ring or torus.

    Parameters
    ----------
    rule : Rule, str or int
    init : str, list or array, optional
        The first configuration, or "@FILE". Without it the start is the rule's own, or random if
        `density` or `seed` is given.
    steps : int
    width, height : int, optional
        The size of the last axis, and of every other.
    density : float, optional
        The occupancy of a random start: the share of cells that are not empty.
    seed : int, optional
        It fixes a random start, and the noise.
    last : bool
        Whether to keep only the final configuration.
    total : int, optional
        The exact total of a random start, in place of a density.

    Returns
    -------
    numpy.ndarray
        The configurations at times 0…steps, with time first; or the last one.

    Raises
    ------
    InputError
        If a cell is not a state, or the start does not fit.
    LimitError
        If the run is too large.

    Examples
    --------
    >>> run(184, "0110", steps=2).tolist()
    [[0, 1, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
    """
    rule = as_rule(rule)
    if not isinstance(density, Real | None):
        raise InputError(f"density must be a number, not {density!r:.60}")
    start = rule.initial if init is None else as_start(init, rule)
    sizes = (whole_or_none(width, "width"), whole_or_none(height, "height"))
    noisy = bool(rule.schedule.sources)
    seed = whole_or_none(seed, "seed")
    total = whole_or_none(total, "total")
    start = start.adjusted(*sizes, density, seed, init is not None, noisy, total)
    outcome = run_from(rule, start, whole(steps, "steps"), last)
    warn(outcome.warnings)
    return rule.states.show(outcome.rows[0] if last else outcome.rows)


def as_start(init: str | Sequence[Any] | Array, rule: Rule) -> Start:
    if isinstance(init, str):
        return read_start(init, rule)
    return Start(cells_of_lists(init, rule.states, rule.dimension), snug=True)


def picture(
    rows: Sequence[Any] | Array,
    rule: RuleLike | None = None,
    *,
    scale: int | None = None,
    field: str | None = None,
) -> "Image":
    """Draw a run, as `ncca run -o FILE.png` does.

    Parameters
    ----------
    rows : array-like
        What `run` returns. Two axes are drawn whole; of more, the last time and the middle slice.
    rule : Rule, str or int, optional
        It gives the states, their colours and the marks, for which the rows begin at time 0.
        Without it, the states are those that occur.
    scale : int, optional
        Pixels to a cell.
    field : str, optional
        The one field of the rule to colour by.

    Returns
    -------
    PIL.Image.Image
        A notebook shows it.

    Raises
    ------
    InputError
        If the rows are ragged, a cell is not a state of the rule, or it has no such field.

    Examples
    --------
    >>> picture(run(184, "01101", steps=2), scale=10).size
    (50, 30)
    """
    from ncca_tui.render.coloring import Coloring
    from ncca_tui.render.export import images
    from ncca_tui.render.export.runs import PAPER

    shown = np.atleast_2d(rows if isinstance(rows, np.ndarray) else np.array(rows, object))
    if not shown.size:
        raise InputError("there are no cells")
    rule = _rule_of_cells(shown) if rule is None else as_rule(rule)
    coloring = Coloring(rule, field)
    time = 0
    if shown.ndim > max(2, rule.dimension):
        time = len(shown) - 1
        shown = shown[-1]
    shown = shown[tuple(size // 2 for size in shown.shape[:-2])]
    cells = coloring.indexes(cells_of_lists(shown, rule.states, 2))
    painter = coloring.print_painter(PAPER).with_marks(coloring.marks)
    # A mark reads only the last two axes, so a slice has the marks of the whole.
    frames = cells if rule.dimension == 1 else cells[None]
    cells = coloring.marked_run(frames, time, painter).reshape(cells.shape)
    if scale is None:
        scale = images.fitting_scale(cells.shape, _PICTURE_SIDE)
    scale = whole(scale, "scale")
    if scale < 1:
        raise InputError(f"the scale must be at least 1, not {scale}")
    return images.image_of(cells, painter.colors, scale)


def _rule_of_cells(cells: Array) -> Rule:
    """Make some rule on the states that occur. Small counts include those in between."""
    found = cells.ravel().tolist()
    if all(isinstance(cell, Real) and cell % 1 == 0 for cell in found):
        numbers = sorted(map(int, set(found)))
        if numbers[0] >= 0 and numbers[-1] < 256:
            numbers = list(range(max(2, numbers[-1] + 1)))
        states = States(values=tuple(numbers))
    elif all(isinstance(cell, str) for cell in found):
        states = States(names=tuple(sorted(set(found))))
    else:
        raise InputError("the rows must form a full grid of whole numbers or names")
    q = len(states)
    return Rule(states, Neighborhood.window(0, 0), Lookup(q, 1, np.arange(q)))
