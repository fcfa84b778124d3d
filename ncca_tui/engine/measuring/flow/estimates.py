"""The mean of a run that never closes, its error, and whether the run has settled."""

import math
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.measuring import settling

_STRETCHES = (10, 50)
# The stretches of one run are not independent: on a line, the variance of a conserved current
# falls as time^(-2/3), and not as 1/time. Over ten stretches that makes this factor.
_WIDENING = 10 ** (1 / 6)
_MOST_DRIFT = 2.5
_NEIGHBOURS = 3
_ROUNDING = 1e-12


class Estimate(NamedTuple):
    """Each array has the shape of one step's values."""

    mean: Array
    error: Array
    """Not a number, where the run is too short to tell."""
    drift: Array
    """How far the mean lies from an earlier one, in errors of that difference."""
    deviations: Array
    """By torus, stretch and axis: how far the mean of each stretch lies from the whole's."""


def estimate(values: Array, period: int) -> Estimate:
    """Average the later half of a run in whole periods. Time is the first axis of the values."""
    periods = max(1, (len(values) - len(values) // 2) // period)
    begin = max(0, len(values) - periods * period)
    later = values[begin:]
    mean = later.mean(axis=0)
    no_stretches = np.zeros((len(mean), settling.STRETCHES, mean.shape[1]))
    if periods == 1:
        return Estimate(mean, np.full_like(mean, np.nan), np.full_like(mean, np.inf), no_stretches)
    by_period = later.reshape(periods, period, *mean.shape).mean(axis=1)
    errors = [_error_of_mean(by_period, min(count, periods)) for count in _STRETCHES]
    error = _WIDENING * np.max(errors, axis=0)
    if periods < settling.STRETCHES:
        return Estimate(mean, error, np.full_like(mean, np.inf), no_stretches)
    earlier = values[begin - 3 * periods // 4 * period : begin]
    error_of_change = error * math.sqrt(1 + len(later) / len(earlier))
    drift = (mean - earlier.mean(axis=0)) / np.maximum(error_of_change, _ROUNDING * (1 + abs(mean)))
    stretches = [part.mean(axis=0) for part in np.array_split(by_period, settling.STRETCHES)]
    return Estimate(mean, error, drift, settling.deviations(np.stack(stretches, axis=1)))


def _error_of_mean(values: Array, stretches: int) -> Array:
    means = [part.mean(axis=0) for part in np.array_split(values, stretches)]
    return np.asarray(np.std(means, axis=0, ddof=1) / math.sqrt(stretches))


def settled_along_curve(drifts: Array, deviations: Array) -> Array:
    """Tell which points have settled, from a row of drifts for each point of one curve.

    Each point has one run, so its neighbours stand in for further ones. A point whose mean has not
    changed at all needs none.
    """
    # One wild point says nothing about its neighbours.
    capped = np.clip(drifts, -2 * _MOST_DRIFT, 2 * _MOST_DRIFT)
    sizes = np.linalg.norm(deviations, axis=1, keepdims=True)
    scaled = deviations / np.where(sizes, sizes, 1)
    settled = np.empty(len(drifts), bool)
    for point, own in enumerate(drifts):
        around = slice(max(0, point - _NEIGHBOURS), point + _NEIGHBOURS + 1)
        near = capped[around]
        shared = near.sum(axis=0) / math.sqrt(len(near))
        is_steady = np.abs([own, shared]).max() < _MOST_DRIFT
        settled[point] = not own.any() or (is_steady and settling.lengthening(scaled[around]) == 1)
    return settled
