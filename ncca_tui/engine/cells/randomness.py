"""Random numbers for a seeded start, which must be the same under every version of NumPy.

NumPy may change what the methods of a `Generator` give. It promises not to change the raw stream
of PCG64, or the methods of a `RandomState`.
"""

from typing import Any

import numpy as np

from ncca_tui.engine.base.arrays import Cells


def stable_generator(seed: int) -> "np.random.RandomState":
    return np.random.RandomState(np.random.PCG64(seed))


def small_integers(
    random: "np.random.RandomState", bound: int, count: int, kind: np.dtype[Any]
) -> Cells:
    """Draw integers below a bound, each from 8 or 16 raw bits, by Lemire's method."""
    if bound == 1 or not count:
        return np.zeros(count, kind)
    size = 256**kind.itemsize
    drawn = []
    while count:
        # No word is drawn that is not needed, since the shuffle goes on from the next.
        words = random.randint(2**32, size=-(-count * kind.itemsize // 4), dtype=np.uint32)
        bits = words.astype("<u4", copy=False).view(f"<u{kind.itemsize}")
        products = bits.astype(f"u{2 * kind.itemsize}") * bound
        is_fair = products % size >= size % bound
        drawn.append((products[is_fair][:count] // size).astype(kind))
        count -= len(drawn[-1])
    return np.concatenate(drawn)
