"""Random cells with an exact total, or with room between the particles."""

import math
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import InputError


def weights_with_total(
    weights: Sequence[int], size: int, total: int, random: "np.random.RandomState"
) -> Array:
    """Give each of so many cells one of some rising weights, so that they add up to the total."""
    least = size * weights[0]
    most = size * weights[-1]
    if not least <= total <= most:
        raise InputError(f"{size:,} cells hold a total from {least:,} to {most:,}, not {total:,}")
    unit = math.gcd(*(weight - weights[0] for weight in weights)) or 1
    heights = [(weight - weights[0]) // unit for weight in weights]
    limits.PARTICLES.enforce(heights[-1])
    count, rest = divmod(total - least, unit)
    piles = None if rest else _piles(heights, size, count, random)
    if piles is None:
        raise InputError(f"no {size:,} cells with these weights have the total {total:,}")
    return np.asarray(weights[0] + unit * piles.astype(object))


def _piles(
    heights: Sequence[int], size: int, count: int, random: "np.random.RandomState"
) -> Array | None:
    """Drop particles on cells with room, and then mend the piles of a height that no state has."""
    piles = np.zeros(size, np.int64)
    while waiting := count - int(piles.sum()):
        free = np.flatnonzero(piles < heights[-1])
        piles[free] += random.multinomial(waiting, np.full(len(free), 1 / len(free)))
        np.minimum(piles, heights[-1], out=piles)
    if len(heights) == heights[-1] + 1:
        return piles
    allowed = np.array(heights)
    owed = 0
    for at, pile in enumerate(piles.tolist()):
        piles[at] = allowed[np.abs(allowed - pile - owed).argmin()]
        owed += pile - int(piles[at])
    mended = 0
    while owed and mended < size:
        mended = min(size, 2 * mended + 2)
        exact = _adding_up(heights, mended, int(piles[:mended].sum()) + owed)
        if exact is not None:
            piles[:mended] = exact
            owed = 0
    return None if owed else random.permutation(piles)


def _adding_up(heights: Sequence[int], size: int, total: int) -> list[int] | None:
    """Choose so many heights with this sum, if there are any."""
    limits.TOTAL_SEARCH.enforce(size**2 * heights[-1], "try a total that is a little different")
    # Bit s of the k-th number tells whether k heights can add up to s.
    sums = [1]
    for _ in range(size):
        reachable = 0
        for height in heights:
            reachable |= sums[-1] << height
        sums.append(reachable)
    if total < 0 or not sums.pop() >> total & 1:
        return None
    chosen = []
    for reachable in reversed(sums):
        fitting = (each for each in heights if each <= total and reachable >> total - each & 1)
        chosen.append(next(fitting))
        total -= chosen[-1]
    return chosen


def packed_size(size: int, particles: int, spacing: int) -> int:
    """Count the cells of a line that are left once each particle has its room behind it."""
    if particles * spacing > size:
        raise InputError(
            f"particles that lie {spacing} cells apart fill {size:,} cells at the density "
            f"{size // spacing / size:.4g}, so {particles:,} of them do not fit"
        )
    return size - particles * (spacing - 1)


def spaced_out(packed: Array, empty: int, spacing: int) -> Array:
    """Put empty cells behind each particle of a line, so that any two lie `spacing` apart."""
    lengths = np.where(packed == empty, 1, spacing)
    line = np.full(int(lengths.sum()), empty, packed.dtype)
    line[np.cumsum(lengths) - 1] = packed
    return line
