"""What Golly's tables and trees have in common."""

import re

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.loading.text import integer, tidy
from ncca_tui.engine.space.neighborhood import Offset

Lines = list[tuple[int, str]]
"""Each line's number in the file, and its text."""

_STEPS = {"N": (-1, 0), "S": (1, 0), "W": (0, -1), "E": (0, 1), "C": (0, 0)}


def offsets(compass: str) -> list[Offset]:
    """Turn points of the compass into offsets.

    >>> offsets("C NE")
    [(0, 0), (-1, 1)]
    """
    steps = ([_STEPS[letter] for letter in point] for point in compass.split())
    return [tuple(map(sum, zip(*parts, strict=True))) for parts in steps]


def without_comments(lines: Lines) -> Lines:
    bare = [(number, tidy(text.partition("#")[0])) for number, text in lines]
    for number, text in bare:
        if not text.isprintable():
            raise InputError("this line holds a control character", line=number)
    return [(number, text) for number, text in bare if text]


def leading_integer(text: str, what: str) -> int:
    """Read the number that begins a header's value, and ignore what follows, as Golly does."""
    digits = re.match(r"[+-]?[0-9]+", text)
    return integer(digits[0] if digits else text, what, least=1)


def state_count(text: str) -> int:
    q = leading_integer(text, "the number of states")
    if not 2 <= q <= limits.GOLLY_STATES.most:
        raise InputError(
            f"Golly's rules have 2 to {limits.GOLLY_STATES.most} states, not {quoted(text)}"
        )
    return q
