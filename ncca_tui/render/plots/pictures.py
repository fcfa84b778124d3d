"""What a plot shows, for a terminal and a figure alike."""

import math
from collections.abc import Hashable, Sequence
from typing import NamedTuple

from ncca_tui.engine.base.arrays import Array

EXACT, MEAN, UNSETTLED = range(3)
KINDS = ("closed orbit", "mean ± s.e.", "not settled")


class Spot(NamedTuple):
    x: float
    y: float
    error: float = math.nan
    kind: int = MEAN
    key: Hashable = None
    """The point of the result that it stands for."""


class Series(NamedTuple):
    label: str
    spots: Sequence[Spot]


class Chart(NamedTuple):
    name: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    is_profile: bool = False
    """Whether its spots are so many that a figure shows a line and a band."""
    x_range: tuple[float, float] | None = None
    """It keeps the axis still while spots are yet to come."""


class HeatMap(NamedTuple):
    name: str
    x_label: str
    y_label: str
    value_label: str
    xs: Sequence[float]
    ys: Sequence[float]
    """From the top row down."""
    values: Array
    """By row and column. What is not known is not a number."""
    unsettled: Array | None = None
    keys: Array | None = None


Picture = Chart | HeatMap


def ticks(low: float, high: float, most: int) -> list[float]:
    """Choose at most so many round numbers in a range.

    >>> ticks(0, 0.26, 4), ticks(-1, 1, 6)
    ([0.0, 0.1, 0.2], [-1.0, -0.5, 0.0, 0.5, 1.0])
    """
    unit = 10.0 ** math.floor(math.log10((high - low) / max(most, 2)))
    for step in (unit * factor for factor in (1, 2, 2.5, 5, 10, 20, 50)):
        first = math.ceil(low / step - 1e-9)
        last = math.floor(high / step + 1e-9)
        if last - first < max(most, 2):
            break
    return [float(f"{count * step:.12g}") for count in range(first, last + 1)]


def extent(values: Sequence[float]) -> tuple[float, float]:
    """Give the range of some values, with some room if they are all the same."""
    low = min(values, default=0)
    high = max(values, default=0)
    return (low, high) if high - low > 1e-9 else (low, low + max(abs(low), 1))
