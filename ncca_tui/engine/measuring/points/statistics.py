"""A mean and its error from independent runs, and whether the two halves of the runs agree."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array

_MOST_DRIFT = 3
_DIGITS = 12


class Statistics(NamedTuple):
    mean: Array
    error: Array
    """Not a number, where one run of a random rule cannot tell."""
    settled: bool


def statistics_of(values: Array, halves: tuple[int, int], flutter: Array | None) -> Statistics:
    """Take values by run and by half of the run.

    A rule without noise has a `flutter`: how far halves may differ by cutting an orbit short.
    """
    if not halves[0]:
        return Statistics(values[:, 1].mean(axis=0), error_of_mean(values[:, 1]), False)
    means = np.average(values, axis=1, weights=halves)
    changes = values[:, 1] - values[:, 0]
    drift = np.abs(changes.mean(axis=0))
    error = error_of_mean(means)
    allowed = _MOST_DRIFT * error_of_mean(changes)
    if flutter is not None:
        error = np.nan_to_num(error)
        allowed = np.nan_to_num(allowed) + flutter
    is_steady = np.isnan(drift) | (drift <= allowed + 10**-_DIGITS)
    # A drift that is too small to be sure of may still be larger than the spread of the runs.
    error = np.maximum(error, drift / 2)
    return Statistics(
        means.mean(axis=0).round(_DIGITS), error.round(_DIGITS), bool(is_steady.all())
    )


def error_of_mean(values: Array) -> Array:
    """Widen the standard error by Student's t, so that two errors mean the same for few runs."""
    runs = len(values)
    if runs == 1:
        return np.full(values.shape[1:], np.nan)
    return np.asarray(values.std(axis=0, ddof=1) / math.sqrt(runs) * _student(runs - 1) / 2)


@cache
def _student(freedom: int) -> float:
    """Give the t that is exceeded as seldom as a normal variable exceeds 2.

    >>> [round(_student(freedom), 2) for freedom in (1, 7, 1000)]
    [13.97, 2.43, 2.0]
    """
    # With t = √ν tan θ, the density of θ is a power of its cosine.
    edges = np.linspace(0, math.pi / 2, 20001)
    mass = np.cumsum(np.cos((edges[1:] + edges[:-1]) / 2) ** (freedom - 1))
    angle = np.interp(math.erf(math.sqrt(2)) * mass[-1], mass, edges[1:])
    return math.sqrt(freedom) * math.tan(angle)
