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
from ncca_tui.engine.measuring.points.setups import StartOptions
from ncca_tui.engine.measuring.sharing import Sharing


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
) -> list[dict[str, Any]]:
    """Measure the density, the currents and the profile of any rule, with its own ends.

    Parameters
    ----------
    rule : Rule, str or int
    sweep : dict, optional
        For a parameter, "density" or "width": its values, or a text such as "0..1:11".
    quantity : str or list of str, optional
        Formulas to measure too, in place of the rule's own quantities.
    profile : bool
        Whether to give the mean weight at each cell.
    runs : int
        The independent runs at each point, whose spread gives the errors.
    warmup, steps : int, optional
        The steps before the measuring, and in it. Without either, they suit the size, and points
        that have not settled run longer.
    init, width, height, density, seed : optional
        The start, as in `run`.
    jobs, cluster : optional
        Who shares the work, as in `survey`. The numbers do not depend on it.
    progress : callable, optional

    Returns
    -------
    list of dict
        The points, as `ncca measure --json` gives them. Where the total leaks, `current` is None
        and the list's `witness` shows a step in which it does.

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
    )
    plan = Plan(
        as_sweeps(sweep),
        as_texts(quantity, "quantity"),
        bool(profile),
        whole(runs, "runs"),
        whole_or_none(warmup, "warmup"),
        whole_or_none(steps, "steps"),
        start,
        Sharing(whole(jobs, "jobs"), cluster),
    )
    (result,) = deque(growing_measurements(rule, plan, progress, warnings.warn), maxlen=1)
    warn(result.warnings)
    return Points(result)
