"""The values that a parameter runs through, and the points that several such sweeps make."""

import itertools
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, brief_number, quoted
from ncca_tui.engine.loading.adjusting import settings_of
from ncca_tui.engine.loading.text import exact_fraction, integer, maybe_integer, tidy, words

Settings = dict[str, Fraction]
_RANGE = re.compile(r"(.+?) *(?:\.\.\.?|…) *([^:]+?)(?: *: *(.*))?")
_USUAL_COUNT = 11
_MOST_WHOLE_NUMBERS = 100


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


def read_point(given: str | Mapping[str, object]) -> Settings:
    """Read one value for each of some names, as in `alpha=0.3,beta=0.9`."""
    texts = settings_of(given)
    if not texts:
        raise InputError("a point gives some values, as in alpha=0.3,beta=0.9")
    return {name: exact_fraction(text, f"the value of {name}") for name, text in texts.items()}


def sweep_of(name: str, values: str | Iterable[object]) -> Sweep:
    what = f"a value of {name}"
    span = _RANGE.fullmatch(values) if isinstance(values, str) else None
    if span:
        first, last = (exact_fraction(end, what) for end in span.group(1, 2))
        numbers = _spaced(first, last, _count(span[3])) if span[3] else _usual_values(first, last)
    else:
        if isinstance(values, str):
            _require_plain_list(name, values)
        texts = words(values) if isinstance(values, str) else map(str, values)
        numbers = [exact_fraction(text, what) for text in texts]
    if not numbers:
        raise InputError(f"the sweep of {name} has no values")
    if len(set(numbers)) < len(numbers):
        raise InputError(f"the sweep of {name} has a value twice")
    return Sweep(name, tuple(numbers))


def _count(text: str) -> int:
    if maybe_integer(text) is None:
        cause = f"after the colon comes the number of values, and not a step such as {quoted(text)}"
        raise InputError(f"{cause}; 0..1:11 has steps of 0.1")
    return integer(text, "the number of values", least=2)


def _spaced(first: Fraction, last: Fraction, count: int) -> list[Fraction]:
    limits.SWEPT_POINTS.enforce(count)
    return [first + (last - first) * Fraction(at, count - 1) for at in range(count)]


def _usual_values(first: Fraction, last: Fraction) -> list[Fraction]:
    """Choose tenths of a range. Between whole numbers, apart from 0..1, all values are whole."""
    tenths = _spaced(first, last, _USUAL_COUNT)
    distance = abs(last - first)
    if first.denominator > 1 or last.denominator > 1 or distance <= 1:
        return tenths
    has_whole_tenths = distance > 2 * _USUAL_COUNT and distance % 10 == 0
    if has_whole_tenths or distance >= _MOST_WHOLE_NUMBERS:
        return [Fraction(round(value)) for value in tenths]
    return _spaced(first, last, int(distance) + 1)


def _require_plain_list(name: str, text: str) -> None:
    """Refuse a range as other programs write it, and a list with decimal commas."""
    if ":" in text:
        advice = _as_range(text) or "0..1:11"
        cause = f"a range is written A..B:N, with N values from A to B; try {name}={advice}"
        raise InputError(cause)
    if re.fullmatch(r"[0-9]+,[0-9]+(?:[,;]? +[0-9]+,[0-9]+|;[0-9]+,[0-9]+)+", tidy(text)):
        raise InputError(f"in the sweep of {name} a comma separates values; write 0.25, not 0,25")


def _as_range(text: str) -> str | None:
    """Rewrite first:last:step, or None if the text is not that."""
    with suppress(InputError, ValueError, ZeroDivisionError):
        first, last, step = (exact_fraction(part, "it") for part in text.split(":"))
        steps = (last - first) / step
        if steps.denominator == 1 and steps > 0:
            return f"{brief_number(first)}..{brief_number(last)}:{steps + 1}"
    return None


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
