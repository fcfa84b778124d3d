"""Real numbers that know how far they were rounded."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.base.errors import brief_number

DIGITS = 60
"""The significant digits of an irrational number."""


class Real(NamedTuple):
    """A value as it was worked out, and bounds on the true one."""

    value: Fraction
    low: Fraction
    high: Fraction

    @classmethod
    def exactly(cls, value: Fraction | int) -> "Real":
        return cls(*[Fraction(value)] * 3)

    @classmethod
    def among(cls, value: Fraction, extremes: Sequence[Fraction]) -> "Real":
        return cls(value, min(value, *extremes), max(value, *extremes))

    @property
    def ends(self) -> set[Fraction]:
        return {self.low, self.high}

    @property
    def error(self) -> Fraction:
        return self.high - self.low

    @property
    def text(self) -> str:
        """The value in a few digits, which do not pass a rounded number off as a whole one."""
        nearest = round(self.value)
        if self.value == nearest or not self.low <= nearest <= self.high:
            return brief_number(self.value)
        return f"just {'above' if self.value > nearest else 'below'} {nearest} once rounded"

    @property
    def may_be_zero(self) -> bool:
        return self.low <= 0 <= self.high
