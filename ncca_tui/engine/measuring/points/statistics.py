"""Estimates with errors from independent runs, and whether those runs have settled."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.measuring import settling
from ncca_tui.engine.measuring.views import Sums, View

_MOST_DRIFT = 3
_DIGITS = 12
_UNSEEN = 64
"""How many times as long to try runs in which something that can happen never did."""


class Estimate(NamedTuple):
    """What could not be told is not a number."""

    at: Array
    mean: Array
    error: Array


def estimate(view: View, runs: Sequence[Sums], least_error: Array | None = None) -> Estimate:
    """Pool the runs. The error comes from leaving out each in turn, which suits a ratio too."""
    at = np.unique(np.concatenate([each.at for each in runs]))
    first = runs[0].parts
    parts = np.zeros((len(first), len(runs), len(at), *first.shape[3:]))
    for run, each in enumerate(runs):
        parts[:, run, np.searchsorted(at, each.at)] = each.parts[:, 0]
    whole = parts.sum(axis=1, keepdims=True)
    with np.errstate(invalid="ignore", divide="ignore"):
        mean = view.value(whole)[0]
        error = (len(runs) - 1) * error_of_mean(view.value(whole - parts))
    if least_error is not None:
        error = np.maximum(error, least_error) if runs[1:] else least_error
    error = np.where(np.isnan(mean), np.nan, error)
    return Estimate(at, _rounded(mean), _rounded(error))


def _rounded(values: Array) -> Array:
    """Drop the last bits of small numbers, so that a quarter is 0.25."""
    return np.where(np.abs(values) < 1000, values.clip(-1000, 1000).round(_DIGITS), values) + 0


def error_within_runs(means: Array) -> Array:
    """Give the error that the scatter of the stretches implies, by run, stretch and value."""
    runs, stretches, _ = means.shape
    if stretches == 1:
        return np.full(means.shape[2], 0 if runs > 1 else np.nan)
    variance = np.square(settling.deviations(means)).sum(axis=(0, 1)) / runs / (stretches - 1)
    return np.asarray(np.sqrt(variance / runs / stretches))


def lengthening(means: Array, is_stuck: Array) -> int:
    """Guess how many times as long runs must be to settle. It is 1 once they have.

    `is_stuck` tells, for each value, whether it could change although some run never saw it do so.
    """
    deviations = settling.deviations(means)
    if np.any(is_stuck & ~deviations.any(axis=(0, 1))):
        return _UNSEEN
    factor = settling.lengthening(deviations)
    return 4 if factor == 1 and _drifts(deviations) else factor


def _drifts(deviations: Array) -> bool:
    """Tell whether the runs share a change between their halves, however small beside the noise."""
    earlier, later = np.array_split(deviations, 2, axis=1)
    changes = later.mean(axis=1) - earlier.mean(axis=1)
    return bool(np.any(np.abs(changes.mean(axis=0)) > _MOST_DRIFT * error_of_mean(changes)))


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
