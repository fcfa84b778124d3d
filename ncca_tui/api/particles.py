"""How the particles of a conserving rule move."""

from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from ncca_tui.api.arguments import RuleLike, as_rule, as_sweeps, warn, whole, whole_or_none
from ncca_tui.api.notebook import Moves
from ncca_tui.api.runs import as_start
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.verdict import check, require_conserving
from ncca_tui.engine.measuring.flow import curve as flows
from ncca_tui.engine.measuring.flow import overlays
from ncca_tui.engine.particles import motion as motions
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.particles.polynomial import polynomial
from ncca_tui.storage.point_store import PointStore


def motion(rule: RuleLike, progress: Progress = silent) -> list[motions.Move]:
    """List moves that reproduce a conserving one-dimensional rule. Other particles stay.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional

    Returns
    -------
    list of Move
        Each has a `pattern` (offset → allowed states), a `count` of particles and their `jump`.

    Raises
    ------
    NotApplicableError
        If the rule does not conserve, or has more dimensions.
    LimitError
        If the table or the list is too long.

    Examples
    --------
    >>> motion(184)
    [Move(pattern={0: (1,), 1: (0,)}, count=1, jump=1)]
    """
    rule = as_rule(rule)
    rule.require_uniform_1d("particle motion")
    require_conserving(rule, "particle motion", progress)
    return Moves(motions.moves_on_line(rule, progress), rule)


def flux_polynomial(flux: Flux | RuleLike | None) -> Any:
    """Write the flux of a two-state rule as a polynomial.

    Parameters
    ----------
    flux : Flux, Rule, str or int
        `check(rule).flux`, or the rule.

    Returns
    -------
    sympy.Expr
        What crosses from x0 to x1; xm1 is the cell before x0. The greater state counts as 1.

    Raises
    ------
    InputError
        If there is no flux, or there are not two states.

    Examples
    --------
    >>> flux_polynomial(184)
    -x0*x1 + x0
    """
    if flux is None or isinstance(flux, Flux):
        return polynomial(flux)
    return polynomial(check(as_rule(flux)).flux)


def flow(
    rule: RuleLike | list[RuleLike],
    width: int | None = None,
    seed: int = flows.FlowPlan.seed,
    points: int | None = None,
    steps: int | None = None,
    progress: Progress = silent,
    *,
    height: int | None = None,
    start: str | Sequence[str] = flows.FlowPlan.start,
    init: str | Sequence[Any] | Array | None = None,
    sweep: Mapping[str, str | Iterable[float]] | None = None,
    fresh: bool = False,
) -> Any:
    """Measure the steady flow of a conserving rule against density: its fundamental diagram.

    Parameters
    ----------
    rule : Rule, str or int, or a list of those
    width, height : int, optional
        The size of the last axis, and of every other. By default 1,000 cells, or 64×64.
    seed : int
    points : int, optional
        The number of densities, from empty to full. By default 101, or 21 in more dimensions.
    steps : int, optional
        The longest run. By default twice the width; with noise or more dimensions, at least 2,000.
        Points that have not settled by then run on, where that is cheap.
    progress : callable, optional
    start : str
        "random", "spread" or "jam"; several with commas between, or "all".
    init : str, list or array, optional
        One start to measure, in place of all the densities.
    sweep : dict, optional
        For some parameters, or "width", the values that each get a curve.
    fresh : bool
        Whether to measure again, and not use stored points.

    Returns
    -------
    Curve
        For each point it has `density`, `flow`, `current`, `error`, `settled`, `closed`, `period`
        and `start`. `filling` says what the tori hold, and `plot(ax=None)` draws it.
    Curves
        For a list of rules or a sweep. It has the `curves`, and a text for each in `rules`.

    Raises
    ------
    NotApplicableError
        If the rule does not conserve.

    Examples
    --------
    >>> flow(184, width=100, points=5).flow
    (0.0, 0.25, 0.5, 0.25, 0.0)
    """
    plan = flows.FlowPlan(
        whole_or_none(width, "width"),
        whole_or_none(height, "height"),
        whole(seed, "seed"),
        whole_or_none(points, "points"),
        whole_or_none(steps, "steps"),
        ",".join(map(str, start)) if isinstance(start, list | tuple) else str(start),
        store=PointStore(bool(fresh)),
    )
    planned = []
    for each in rule if isinstance(rule, list | tuple) else [rule]:
        own = as_rule(each)
        given = None if init is None else as_start(init, own)
        warn(given.warnings if given else ())
        cells = flows.given_cells(own, given, plan) if given else None
        planned.append((own.name if each is own else str(each), own, replace(plan, cells=cells)))
    subjects = overlays.subjects_of(planned, as_sweeps(sweep))
    (overlay,) = deque(overlays.growing_overlays(subjects, progress), maxlen=1)
    return overlay if sweep or isinstance(rule, list | tuple) else overlay.curves[0]
