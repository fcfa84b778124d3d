"""Measuring a rule where it lives."""

import warnings
from collections import deque
from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

from ncca_tui.api.arguments import (
    RuleLike,
    as_rule,
    as_sweeps,
    as_texts,
    warn,
    whole,
    whole_or_none,
)
from ncca_tui.api.notebook import Points
from ncca_tui.api.runs import as_start
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.measuring.points.plan import Plan, growing_measurements
from ncca_tui.engine.measuring.points.setups import StartOptions, chosen_points
from ncca_tui.engine.measuring.points.subjects import Asked
from ncca_tui.engine.measuring.points.sweeps import read_point
from ncca_tui.engine.measuring.sharing import Sharing
from ncca_tui.engine.measuring.views import views_asked
from ncca_tui.storage.point_store import PointStore


def measure(
    rule: RuleLike,
    sweep: Mapping[str, str | Iterable[float]] | None = None,
    *,
    quantity: str | Sequence[str] | None = None,
    profile: bool = False,
    runs: int = Plan.runs,
    warmup: int | None = None,
    steps: int | None = None,
    init: str | Sequence[Any] | Array | None = None,
    width: int | None = None,
    height: int | None = None,
    density: float | None = None,
    seed: int | None = None,
    jobs: int = 1,
    cluster: str | None = None,
    progress: Progress = silent,
    observe: str | Sequence[str] | None = None,
    along: str | None = None,
    histogram: bool = False,
    series: bool = False,
    every: int | None = None,
    correlation: int | None = None,
    while_: str | None = None,
    at: Sequence[str | Mapping[str, float]] | str | Mapping[str, float] | None = None,
    total: int | None = None,
    fresh: bool = False,
) -> list[dict[str, Any]]:
    """Measure the density, the currents and any observables of a rule, with its own ends.

    Parameters
    ----------
    rule : Rule, str or int
    sweep : dict, optional
        For a parameter, "density", "total" or "width": its values, or a text such as "0..1:11".
    quantity : str or list of str, optional
        Formulas to measure too, in place of the rule's own quantities.
    profile : bool
        Whether to give the mean of the weight, and of each observable, at each cell.
    runs : int
        The independent runs at each point, whose spread gives the errors.
    warmup, steps : int, optional
        The steps before the measuring, and in it. Without either, they suit the size, and points
        that have not settled run longer.
    init, width, height, density, total, seed : optional
        The start, as in `run`.
    jobs, cluster : optional
        Who shares the work, as in `survey`. The numbers do not depend on it.
    progress : callable, optional
    observe : str or list of str, optional
        Formulas such as "x[1] where x[0]", in place of the rule's own observables.
    along : "row" or "column", optional
        On a grid, it averages a profile over the other axis.
    histogram, series : bool
        Whether to give the share of each value, and the mean at each time.
    every : int, optional
        The steps between the times of a series.
    correlation : int, optional
        The greatest distance of a correlation along the last axis.
    while_ : str, optional
        Each run lasts as long as some cell meets this formula.
    at : dict or list of dict, optional
        Single points, such as {"alpha": 0.3, "beta": 0.9}, in place of a sweep.
    fresh : bool
        Whether to measure again, and not use stored points.

    Returns
    -------
    list of dict
        The points, as `ncca measure --json` gives them. The list's `plot(ax=None)` draws them,
        `stored` counts those that came from the store, and `witness` shows any leak of the total.

    Examples
    --------
    >>> [point["current"] for point in measure(184, {"density": [0.25, 0.9]}, width=40)]
    [[0.25], [0.1]]
    """
    rule = as_rule(rule)
    if not isinstance(density, Real | None):
        raise InputError(f"density must be a number, not {density!r:.60}")
    start = StartOptions(
        None if init is None else as_start(init, rule),
        whole_or_none(width, "width"),
        whole_or_none(height, "height"),
        density,
        whole_or_none(seed, "seed"),
        whole_or_none(total, "total"),
    )
    if isinstance(correlation, bool):
        raise InputError(f"correlation must be the greatest distance, not {correlation}")
    if isinstance(observe, Mapping):
        raise InputError("observe must be a formula or a list of those; only a file names them")
    views = views_asked(
        bool(profile),
        None if along is None else str(along),
        bool(histogram),
        bool(series),
        whole_or_none(every, "every"),
        whole_or_none(correlation, "correlation"),
    )
    if not isinstance(while_, str | None):
        raise InputError(f"while_ must be a text, not {while_!r:.60}")
    points = [at] if isinstance(at, str | Mapping) else at or []
    if not isinstance(points, Iterable):
        raise InputError(
            f"at must be a dict such as {{'p': 0.5}}, or a list of those, not {at!r:.60}"
        )
    plan = Plan(
        as_sweeps(sweep),
        Asked(as_texts(quantity, "quantity"), as_texts(observe, "observe"), views, while_),
        whole(runs, "runs"),
        whole_or_none(warmup, "warmup"),
        whole_or_none(steps, "steps"),
        start,
        Sharing(whole(jobs, "jobs"), cluster),
        chosen_points(rule, list(map(read_point, points))),
        PointStore(bool(fresh)),
    )
    (result,) = deque(growing_measurements(rule, plan, progress, warnings.warn), maxlen=1)
    warn(result.warnings)
    return Points(result)
