"""Everything that the engine raises on purpose."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction
from typing import Literal

Lack = Literal["numbers", "conservation", "dimension", "uniformity", "entries"]


class NccaError(Exception):
    """A failure with a cause that the user can act on, and its place when that is known."""

    def __init__(self, cause: str, *, place: str | None = None, line: int | None = None) -> None:
        super().__init__(cause)
        self.cause = cause
        self.place = place
        self.line = line

    def __str__(self) -> str:
        where = [self.place, f"line {self.line}" if self.line else None]
        prefix = ", ".join(part for part in where if part)
        return f"{prefix}: {self.cause}" if prefix else self.cause


class InputError(NccaError):
    """A rule, file or argument is malformed."""


class NotApplicableError(NccaError):
    """The question makes no sense for this rule; `lacks` says what the rule would need."""

    def __init__(self, cause: str, lacks: Lack | None = None) -> None:
        super().__init__(cause)
        self.lacks = lacks


class LimitError(NccaError):
    """The work asked for is past a stated limit."""


def open_entries_error() -> NotApplicableError:
    return NotApplicableError("this rule has open entries (?), so only repair takes it", "entries")


@contextmanager
def located(place: str | None = None, line: int | None = None) -> Iterator[None]:
    """Give errors from this block a place and a line, unless they already know better."""
    try:
        yield
    except NccaError as error:
        if error.place is None:
            error.place = place
            error.line = error.line or line
        raise


def quoted(text: str) -> str:
    """Quote a user's text, short enough to stand inside a message."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def brief_number(value: "Fraction | float") -> str:
    """Write a number in full if it is short, and else in six digits, even if no float holds it.

    >>> [brief_number(value) for value in (0.5000001, 1 / 3, 1000000, 10**400)]
    ['0.5000001', '0.333333', '1000000', 'about 10^400']
    """
    if not value or 1e-300 < max(value, -value) < 1e300:
        full = f"{float(value):.12g}"
        return full if float(full) == float(value) else f"{float(value):g}"
    top, bottom = value.as_integer_ratio()
    exponent = round(math.log10(abs(top)) - math.log10(bottom))
    return f"about {'-' * (value < 0)}10^{exponent}"


def described(error: BaseException) -> str:
    """Name another library's error by its type too, since its own text may be empty."""
    return f"{type(error).__name__}: {error}".removesuffix(": ")


def suggestion(word: str, choices: Iterable[str]) -> str:
    """Ask whether the nearest choice was meant, or say nothing if none is near."""
    from difflib import get_close_matches

    by_folded = {choice.casefold(): choice for choice in choices}
    near = get_close_matches(word.casefold()[:100], by_folded, n=1)
    return f"; did you mean '{by_folded[near[0]]}'?" if near else ""
