"""What a plot shows, for a terminal and a figure alike."""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from enum import Enum, auto
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.base.arrays import Array

EXACT, MEAN, UNSETTLED = range(3)


class Form(Enum):
    SPOTS = auto()
    BAND = auto()
    """So many spots that they make a line, with their errors as a band around it."""
    BARS = auto()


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
    parameters: Mapping[str, Fraction] = {}
    """What stays fixed along it."""
    is_theory: bool = False
    varying: Callable[[Fraction], Mapping[str, Fraction]] | None = None
    """If other parameters follow from the horizontal variable, it gives all at one place."""


class Chart(NamedTuple):
    names: tuple[str, ...]
    """Any of them picks it among the pictures of a result."""
    x_label: str
    y_label: str
    series: Sequence[Series]
    form: Form = Form.SPOTS
    variables: tuple[str, ...] = ()
    """What a theory may call the horizontal variable."""
    note: str = ""
    """What the errors are, unless the key says so for each series."""
    mean_label: str = ""
    """What the key calls a spot that is a mean."""
    log: str = ""
    """The axes that are logarithmic."""
    x_range: tuple[float, float] | None = None
    """It keeps the axis still while spots are yet to come."""


class HeatMap(NamedTuple):
    names: tuple[str, ...]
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


def log_ticks(low: float, high: float, most: int) -> list[float]:
    """Choose round numbers whose logarithms lie in a range.

    >>> log_ticks(-0.5, 4, 3), log_ticks(0, 0.8, 4)
    ([1.0, 100.0, 10000.0], [1.0, 2.0, 5.0])
    """
    decades = range(math.floor(low), math.ceil(high) + 1)
    spaced = (((1,), step) for step in range(1, len(decades) + 1))
    for factors, step in (((1, 2, 5), 1), *spaced):
        values = (
            float(f"{each}e{power}") for power in decades if not power % step for each in factors
        )
        found = [value for value in values if low - 1e-9 <= math.log10(value) <= high + 1e-9]
        if len(found) <= max(most, 2):
            break
    return found if found[1:] else ticks(10**low, 10**high, most)


def extent(values: Sequence[float]) -> tuple[float, float]:
    """Give the range of some values, with some room if they are all the same."""
    low = min(values, default=0)
    high = max(values, default=0)
    return (low, high) if high - low > 1e-9 else (low, low + max(abs(low), 1))
