"""Telling whether a picture flashes from one frame to the next, which can harm some people."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.render.palette import channels_of

_LEAST_CONTRAST = 0.1
_CELLS_IN_A_PATCH = 64
_SHARE_OF_A_PATCH = 1 / 3
_SHARE_OF_THE_PATCHES = 1 / 4


def luminance(picture: Array, colors: Sequence[str]) -> Array:
    return np.asarray(_luminances(tuple(colors))[picture])


@lru_cache(8)
def _luminances(colors: tuple[str, ...]) -> Array:
    linear = (channels_of(colors) / 255) ** 2.2
    return np.asarray(linear @ (0.2126, 0.7152, 0.0722))


def flashes(before: Array, after: Array) -> bool:
    """Tell whether large patches grow lighter or darker as a whole. In mere noise they do not.

    >>> dark, noise = np.zeros((16, 16)), np.random.default_rng(0).integers(2, size=(2, 16, 16))
    >>> flashes(dark, 1 - dark), flashes(*noise)
    (True, False)
    """
    change = np.atleast_2d(after - before)
    signs = np.sign(change) * (np.abs(change) >= _LEAST_CONTRAST)
    tall = min(len(signs), 8)
    wide = min(signs.shape[1], _CELLS_IN_A_PATCH // tall)
    rows, columns = np.floor_divide(signs.shape, (tall, wide))
    patches = signs[: rows * tall, : columns * wide].reshape(rows, tall, columns, wide)
    is_flashing = np.abs(patches.mean(axis=(1, 3))) >= _SHARE_OF_A_PATCH
    return bool(is_flashing.mean() >= _SHARE_OF_THE_PATCHES)
