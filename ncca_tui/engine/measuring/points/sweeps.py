"""The values that a parameter runs through, and the points that several such sweeps make."""

import itertools
import math
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.loading.text import exact_fraction, integer, tidy, words

Settings = dict[str, Fraction]
_RANGE = re.compile(r"(.+?) *(?:\.\.\.?|…) *([^:]+?)(?: *: *(.*))?")
_USUAL_COUNT = 11


class Sweep(NamedTuple):
    name: str
    values: tuple[Fraction, ...]

    @property
    def rising(self) -> list[int]:
        """The places of its values, from the least to the greatest."""
        return sorted(range(len(self.values)), key=self.values.__getitem__)


def read_sweep(text: str) -> Sweep:
    """Read `NAME=A..B:N`, which has both ends, or `NAME=a,b,c`.

    >>> [str(value) for value in read_sweep("p=0..1:3").values]
    ['0', '1/2', '1']
    """
    name, equals, values = (part.strip() for part in tidy(text).partition("="))
    if not (equals and name.isidentifier()):
        raise InputError(f"{quoted(text)} should be like p=0..1:11 or p=0,0.25,0.5")
    return sweep_of(name, values)


def sweep_of(name: str, values: str | Iterable[object]) -> Sweep:
    what = f"a value of {name}"
    span = _RANGE.fullmatch(values) if isinstance(values, str) else None
    if span:
        first, last = (exact_fraction(end, what) for end in span.group(1, 2))
        count = _count(first, last) if span[3] is None else integer(span[3], "the count", least=2)
        limits.SWEPT_POINTS.enforce(count)
        numbers = [first + (last - first) * Fraction(at, count - 1) for at in range(count)]
    else:
        texts = words(values) if isinstance(values, str) else map(str, values)
        numbers = [exact_fraction(text, what) for text in texts]
    if not numbers:
        raise InputError(f"the sweep of {name} has no values")
    if len(set(numbers)) < len(numbers):
        raise InputError(f"the sweep of {name} has a value twice")
    return Sweep(name, tuple(numbers))


def _count(first: Fraction, last: Fraction) -> int:
    """Choose every whole number of a short whole range, and otherwise tenths."""
    distance = abs(last - first)
    is_whole = first.denominator == last.denominator == 1
    return int(distance) + 1 if is_whole and 1 < distance <= 2 * _USUAL_COUNT else _USUAL_COUNT


def points_of(sweeps: Sequence[Sweep]) -> list[Settings]:
    """List the points, with the last sweep changing fastest."""
    names = [sweep.name for sweep in sweeps]
    for name in names:
        if names.count(name) > 1:
            raise InputError(f"{name} is swept twice")
    limits.SWEPT_POINTS.enforce(math.prod(len(sweep.values) for sweep in sweeps))
    combinations = itertools.product(*(sweep.values for sweep in sweeps))
    return [dict(zip(names, values, strict=True)) for values in combinations]


def coarseness(sweeps: Sequence[Sweep]) -> list[int]:
    """Give each point a turn, so that the early ones already cover the whole sweep."""
    turns = (_turns(len(sweep.values)) for sweep in sweeps)
    return [max(own, default=0) for own in itertools.product(*turns)]


def _turns(count: int) -> list[int]:
    turns = [0] * count
    gaps = [(0, count - 1, 1)]
    for low, high, turn in gaps:
        if high - low > 1:
            middle = (low + high) // 2
            turns[middle] = turn
            gaps += [(low, middle, turn + 1), (middle, high, turn + 1)]
    return turns


def plain(value: Fraction) -> int | float:
    return float(value) if value % 1 else int(value)
