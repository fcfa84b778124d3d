"""The test of whether runs have settled: they must be long against their own memory.

Each run is cut into stretches. While it still drifts, or wanders more slowly than a stretch lasts,
neighbouring stretches have similar means. docs/mathematics.md has the figures behind the threshold.
"""

import math

import numpy as np

from ncca_tui.engine.base.arrays import Array

STRETCHES = 16
_BIASED = 0.5
"""No point whose mean was biased has shown a correlation below this."""
_MOST_ERRORS = 3.5
_ROUNDING = 1e-12
_DOUBLING = 0.12
"""About how far the correlation falls when a run that has not settled is made twice as long."""


def stretch_ends(steps: int, period: int) -> list[int]:
    """Cut so many steps into stretches of whole periods. A short run has fewer stretches."""
    periods = steps // period
    count = max(1, min(STRETCHES, periods))
    return [*(periods * turn // count * period for turn in range(1, count)), steps]


def deviations(means: Array) -> Array:
    """Take each run's own mean off its stretches, which lie along the second axis.

    A stretch without a mean, and a deviation that is mere rounding, become 0.
    """
    is_known = ~np.isnan(means)
    known = np.where(is_known, means, 0)
    own = known.sum(axis=1, keepdims=True) / is_known.sum(axis=1, keepdims=True).clip(1)
    is_real = is_known & (np.abs(known - own) > _ROUNDING * (1 + np.abs(own)))
    return np.where(is_real, known - own, 0)


def memory(deviations: Array) -> Array:
    """Give the correlation between neighbouring stretches, pooled over the runs."""
    products = (deviations[:, 1:] * deviations[:, :-1]).sum(axis=(0, 1))
    squares = np.square(deviations).sum(axis=(0, 1))
    return np.asarray(products / np.where(squares, squares, 1))


def lengthening(deviations: Array) -> int:
    """Guess how many times as long the runs must be to settle. It is 1 once they have."""
    if deviations.shape[1] < STRETCHES:
        return STRETCHES
    runs = np.count_nonzero(deviations.any(axis=1), axis=0).clip(1)
    # The fewer the runs, the further their correlation may lie below the true one.
    allowed = _BIASED - 1 / np.sqrt((STRETCHES - 1) * runs)
    excess = float(np.max(memory(deviations) - allowed, initial=-1))
    if excess >= 0:
        return int(2 ** (1 + math.ceil(excess / _DOUBLING)))
    return 4 if _stands_out(deviations) or _stands_out(deviations[:, ::-1]) else 1


def _stands_out(deviations: Array) -> bool:
    """Tell whether the first stretch differs from the rest, as after too short a warm-up."""
    rest = deviations[:, 1:]
    difference = (deviations[:, 0] - rest.mean(axis=1)).mean(axis=0)
    error = np.sqrt(rest.var(axis=1, ddof=1).mean(axis=0) / len(rest) * STRETCHES / (STRETCHES - 1))
    return bool(np.any(np.abs(difference) > _MOST_ERRORS * error + _ROUNDING))
