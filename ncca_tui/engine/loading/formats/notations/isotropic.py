"""Hensel's letters for the arrangements of a cell's eight neighbours."""

import re
from functools import cache

import numpy as np

from ncca_tui.engine.base.arrays import Array, all_words, word_numbers
from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.space.neighborhood import MOORE
from ncca_tui.engine.space.shapes import shape_named, symmetries

LETTERS = "cekainyqjrtwz"
# One arrangement for each letter, in that order. Five to seven neighbours are the complements.
_ARRANGEMENTS = {
    1: "NW N",
    2: "NW.NE N.W NW.E NW.N N.S NW.SE",
    3: "NW.NE.SW N.W.E NW.E.S NW.N.W NW.N.NE NW.NE.E NW.NE.S NW.N.SE NW.N.E NW.N.S",
    4: "NW.NE.SW.SE N.W.E.S NW.NE.W.S NW.N.NE.E NW.NE.W.E NW.N.NE.SW NW.NE.E.SW NW.N.W.SE "
    "NW.N.E.S NW.N.W.E NW.N.NE.S NW.N.E.SE NW.N.S.SE",
}
_CENTRE = 4


@cache
def _counts_and_letters() -> tuple[Array, Array]:
    words = all_words(2, 9)
    words[:, _CENTRE] = 0
    counts = words.sum(axis=1)
    words[counts > 4] ^= np.arange(9) != _CENTRE
    images = np.array(
        [word_numbers(list(words.T[list(turn)]), 2) for turn in symmetries(MOORE, True)]
    )
    letters = np.full(len(words), "")
    for arrangements in _ARRANGEMENTS.values():
        for letter, points in zip(LETTERS, arrangements.split(), strict=False):
            number = sum(256 >> MOORE.offsets.index(at) for at in shape_named(points).offsets)
            letters[(images == number).any(axis=0)] = letter
    return counts, letters


def matching(conditions: str) -> Array:
    """Tell for each Moore word whether its neighbours meet conditions such as `2-a34i`."""
    counts, letters = _counts_and_letters()
    found = np.zeros(len(counts), bool)
    for digit, (minus, listed) in _by_count(conditions).items():
        have_count = counts == int(digit)
        if not have_count.any() or not set(listed) <= set(letters[have_count]):
            raise InputError(
                f"{quoted(digit + minus + listed)} is no arrangement of eight neighbours"
            )
        named = np.isin(letters, list(listed))
        found |= have_count & (named if listed and not minus else ~named)
    return found


def _by_count(conditions: str) -> dict[str, tuple[str, str]]:
    """Give each count its sign and letters. As in Golly, a repeated count pools its letters.

    >>> _by_count("2-a32-e")
    {'2': ('-', 'ae'), '3': ('', '')}
    """
    pooled: dict[str, tuple[str, str]] = {}
    for digit, sign, listed in re.findall(r"([0-9])(-?)([^0-9]*)", conditions):
        minus = sign if listed else ""
        earlier_minus, earlier = pooled.get(digit, (minus, ""))
        # Golly runs such a mixture as one rule, and saves it as another.
        if digit in pooled and (minus != earlier_minus or bool(listed) != bool(earlier)):
            first = quoted(digit + earlier_minus + earlier)
            second = quoted(digit + minus + listed)
            raise InputError(f"{first} and {second} disagree; give the count {digit} once")
        pooled[digit] = (minus, earlier + listed)
    return pooled
