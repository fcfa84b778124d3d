"""The views of an observable: its mean, profile, histogram, series and correlation.

A view turns the values of some steps into sums, which add up over steps and over runs, and turns
those sums into what is reported. Errors, storing, tables and plots follow from that alone.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.measuring.steps import over_time

_GROUPS = 8
"""Into how many a long list is gathered, to tell whether it has settled."""


@dataclass(frozen=True, eq=False)
class Sample:
    """The values of an observable by run, time and place. A cell that does not count has 0."""

    values: Array
    largest: int
    counted: Array | None
    """Which cells count, unless all of them do."""
    is_running: Array
    """For each run, whether it has not ended. One that has, has no values."""
    times: range
    """They count from the end of the warm-up."""
    has_ends: bool
    """Whether the last axis has ends."""

    @cached_property
    def over_time(self) -> tuple[Array, Array]:
        """The sum of the values in each cell, and how often it counted."""
        sums = over_time(self.values, 1, self.largest)
        if self.counted is not None:
            return sums, over_time(self.counted.view(np.int8), 1, 1)
        return sums, np.broadcast_to(np.float64(len(self.times)), sums.shape)


class Sums(NamedTuple):
    at: Array
    """The places, values, times or distances, rising."""
    parts: Array
    """By part, run and `at`. The first two parts are usually a sum and a count."""


def merged(sums: Sequence[Sums]) -> Sums:
    """Add sums of the same runs. What one of them lacks is 0 there."""
    first = sums[0]
    if all(np.array_equal(each.at, first.at) for each in sums[1:]):
        return Sums(first.at, sum((each.parts for each in sums[1:]), first.parts))
    at = np.unique(np.concatenate([each.at for each in sums]))
    parts = np.zeros((*first.parts.shape[:2], len(at)))
    for each in sums:
        parts[:, :, np.searchsorted(at, each.at)] += each.parts
    return Sums(at, parts)


class View(ABC):
    name: ClassVar[str]
    is_series: ClassVar[bool] = False
    """Whether it follows time, and so takes the cells after the last step too."""

    @abstractmethod
    def sums(self, sample: Sample) -> Sums: ...

    def value(self, parts: Array) -> Array:
        """Work out what is reported from the parts. What nothing counted for is not a number."""
        return np.asarray(parts[0] / parts[1])

    def indicators(self, sums: Sums) -> Array:
        """Give the sums and counts of a few means that hold still once the view has settled."""
        return _grouped(sums.parts[:2])

    def size(self, shape: tuple[int, ...], steps: int) -> int:
        """Count the values that it reports, and refuse a lattice that it does not suit."""
        return 1


def _grouped(parts: Array) -> Array:
    count = parts.shape[2]
    return np.add.reduceat(parts, np.arange(0, count, -(-count // _GROUPS)), axis=2)


def _added(values: Array, axes: Sequence[int]) -> Array:
    return np.asarray(values.sum(tuple(axes), None if values.dtype == object else float), float)


@dataclass(frozen=True)
class Mean(View):
    name = "mean"

    def sums(self, sample: Sample) -> Sums:
        parts = [_added(each, range(1, each.ndim)) for each in sample.over_time]
        return Sums(np.zeros(1, int), np.array(parts)[..., None])


@dataclass(frozen=True)
class Profile(View):
    along: str | None = None
    """"row" or "column", if a grid is to be averaged over its other axes."""

    name = "profile"

    def __post_init__(self) -> None:
        if self.along not in (None, "row", "column"):
            raise InputError(f"a profile goes along 'row' or 'column', not {quoted(self.along)}")

    def _kept(self, dimension: int) -> Sequence[int]:
        if self.along and dimension == 1:
            raise InputError("a line has no rows or columns, so its profile needs no 'along'")
        return [dimension - 1 - (self.along == "row")] if self.along else range(dimension)

    def sums(self, sample: Sample) -> Sums:
        dimension = sample.values.ndim - 2
        others = [1 + axis for axis in range(dimension) if axis not in self._kept(dimension)]
        parts = np.array([_added(each, others) for each in sample.over_time])
        return Sums(np.arange(parts.shape[2]), parts)

    def indicators(self, sums: Sums) -> Array:
        axes = range(2, sums.parts.ndim)
        along_each = (sums.parts.sum(tuple(set(axes) - {axis})) for axis in axes)
        return np.concatenate(list(map(_grouped, along_each)), axis=2)

    def size(self, shape: tuple[int, ...], steps: int) -> int:
        return math.prod(shape[axis] for axis in self._kept(len(shape)))


@dataclass(frozen=True)
class Histogram(View):
    name = "histogram"

    def sums(self, sample: Sample) -> Sums:
        runs = range(len(sample.values))
        counted = np.ones(len(runs), bool) if sample.counted is None else sample.counted
        found = [np.unique(sample.values[run][counted[run]], return_counts=True) for run in runs]
        at = np.unique(np.concatenate([values for values, _ in found]))
        limits.HISTOGRAM_VALUES.enforce(len(at))
        parts = np.zeros((1, len(runs), len(at)))
        for run, (values, counts) in enumerate(found):
            parts[0, run, np.searchsorted(at, values)] = counts
        return Sums(at, parts)

    def value(self, parts: Array) -> Array:
        return np.asarray(parts[0] / parts[0].sum(axis=1, keepdims=True))

    def indicators(self, sums: Sums) -> Array:
        """Give the mean square, since the mean itself is watched anyway."""
        counts = sums.parts[0]
        return np.array([counts @ sums.at.astype(float) ** 2, counts.sum(axis=1)])[..., None]


@dataclass(frozen=True)
class Series(View):
    every: int = 1

    name = "series"
    is_series = True

    def __post_init__(self) -> None:
        if self.every < 1:
            raise InputError(
                f"a series has a value every step or less often, not every {self.every}"
            )

    def sums(self, sample: Sample) -> Sums:
        taken = slice(-sample.times.start % self.every, None, self.every)
        values = sample.values[:, taken]
        space = range(2, values.ndim)
        counts = np.full(values.shape[:2], math.prod(values.shape[2:]))
        if sample.counted is not None:
            counts = _added(sample.counted[:, taken], space)
        return Sums(np.array(sample.times[taken], int), np.array([_added(values, space), counts]))

    def indicators(self, sums: Sums) -> Array:
        return np.zeros((2, sums.parts.shape[1], 0))

    def size(self, shape: tuple[int, ...], steps: int) -> int:
        return steps // self.every + 1


@dataclass(frozen=True)
class Correlation(View):
    distance: int

    name = "correlation"

    def sums(self, sample: Sample) -> Sums:
        values = sample.values.astype(float)
        # The difference of two large products would have no digits left.
        limits.CORRELATED_VALUES.enforce(int(np.abs(values).max()), "subtract a constant")
        runs = len(values)
        width = values.shape[-1]
        distances = np.arange(self.distance + 1)
        # Zeros after the last cell keep a pair from reaching around an axis with ends.
        length = width + self.distance * sample.has_ends
        lines = values.reshape(runs, -1, width)
        power = (np.abs(np.fft.rfft(lines, length)) ** 2).sum(axis=1)
        products = np.rint(np.fft.irfft(power, length)[:, distances])
        line_counts = sample.is_running[:, None] * lines.shape[1]
        pairs = line_counts * (width - distances * sample.has_ends)
        totals = lines.sum(axis=(1, 2))[:, None]
        parts = np.broadcast_arrays(products, pairs, totals, line_counts * width)
        return Sums(distances, np.array(parts))

    def value(self, parts: Array) -> Array:
        return np.asarray(parts[0] / parts[1] - (parts[2] / parts[3]) ** 2)

    def size(self, shape: tuple[int, ...], steps: int) -> int:
        if not 0 <= self.distance < shape[-1]:
            raise InputError(
                f"on {shape[-1]:,} cells a correlation reaches a distance from 0 to "
                f"{shape[-1] - 1:,}, not {self.distance:,}"
            )
        return self.distance + 1


VIEWS = {view.name: view for view in (Profile, Histogram, Series, Correlation)}


def views_asked(
    profile: bool,
    along: str | None,
    histogram: bool,
    series: bool,
    every: int | None,
    correlation: int | None,
) -> tuple[View, ...]:
    """Turn the options of `measure` into views."""
    if along is not None and not profile:
        raise InputError("'along' belongs to a profile, which was not asked for")
    if every is not None and not series:
        raise InputError("'every' belongs to a series, which was not asked for")
    views = (
        Profile(along) if profile else None,
        Histogram() if histogram else None,
        Series(1 if every is None else every) if series else None,
        None if correlation is None else Correlation(correlation),
    )
    return tuple(filter(None, views))
