"""A function of bits as a short list of patterns, in which the last match wins.

Rows are added greedily. Each leaves fewer entries wrong, so the list ends, and is then exact. On b
bits, growing a row costs O(b·2^b) at most.
"""

import random
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array, spell
from ncca_tui.engine.base.progress import Progress

UNUSED = -1
"""The value of an entry that no configuration reaches, and of a bit that a row ignores."""

_TINY_TABLE = 2**10
_SMALL_TABLE = 2**14


class Row(NamedTuple):
    bits: tuple[int, ...]
    result: int


class TooManyRowsError(Exception):
    def __init__(self, estimate: int) -> None:
        self.estimate = estimate


def _index(bits: tuple[int, ...] | list[int]) -> tuple[slice, ...]:
    return tuple([slice(None) if bit == UNUSED else slice(bit, bit + 1) for bit in bits])


def rows_for(wanted: Array, most: int, progress: Progress) -> list[Row]:
    """Find rows for a table with an axis of length 2 for each bit. The first matches everything.

    Each next row is grown around a wrong entry, and mends more entries than it spoils. The list
    is exact, since this goes on until no entry is wrong; it is short, but not always shortest.
    """
    commonest = np.argsort(-np.bincount(wanted[wanted != UNUSED]), kind="stable")[:2].tolist()
    attempts = max(1, min(12, _TINY_TABLE // wanted.size))
    starts = ((commonest[turn % len(commonest)], random.Random(turn)) for turn in range(attempts))
    return min((_paint(wanted, *start, most, progress) for start in starts), key=len)


def _paint(
    wanted: Array, default: int, chance: random.Random, most: int, progress: Progress
) -> list[Row]:
    used = wanted != UNUSED
    rows = [Row((UNUSED,) * wanted.ndim, default)]
    painted = np.full_like(wanted, rows[0].result)
    tries = 8 if wanted.size <= _SMALL_TABLE else 1
    flat_wanted = wanted.reshape(-1)
    flat_painted = painted.reshape(-1)
    first_count = int((used & (wanted != painted)).sum())
    left = first_count
    suspects: list[int] = []
    while left:
        progress("Compiling the rule", 1 - left / first_count)
        if len(rows) >= most:
            raise TooManyRowsError(len(rows) * first_count // (first_count - left) + 1)
        seeds: list[int] = []
        while not seeds:
            if not suspects:
                wrong = np.flatnonzero(used & (wanted != painted))
                suspects = [int(wrong[chance.randrange(wrong.size)]) for _ in range(512)]
            seeds = [s for s in suspects[-tries:] if flat_wanted[s] != flat_painted[s]]
            del suspects[-tries:]
        gain, row = max(_grow(seed, wanted, painted, chance) for seed in seeds)
        painted[_index(row.bits)] = row.result
        rows.append(row)
        left -= gain
    return _without_hidden(rows, used)


def _grow(seed: int, wanted: Array, painted: Array, chance: random.Random) -> tuple[int, Row]:
    """Ignore one bit after another, for as long as that loses nothing."""
    bits = list(spell(seed, 2, wanted.ndim))
    result = int(wanted.flat[seed])
    gain = 1
    for least_gain in (1, 0):
        for place in chance.sample(range(len(bits)), len(bits)):
            if bits[place] == UNUSED:
                continue
            bits[place] ^= 1
            index = _index(bits)
            added = wanted[index]
            more = np.count_nonzero(added == result) - np.count_nonzero(added == painted[index])
            if more >= least_gain:
                bits[place] = UNUSED
                gain += int(more)
            else:
                bits[place] ^= 1
    return gain, Row(tuple(bits), result)


def _without_hidden(rows: list[Row], used: Array) -> list[Row]:
    undecided = used.copy()
    kept = []
    for row in reversed(rows):
        if undecided[_index(row.bits)].any():
            kept.append(row)
        undecided[_index(row.bits)] = False
    return kept[::-1]
