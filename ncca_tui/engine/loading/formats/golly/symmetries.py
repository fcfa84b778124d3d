"""The neighbourhoods of Golly's tables, and the symmetries that each allows."""

import itertools
from functools import cache

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.loading.formats.golly.section import offsets
from ncca_tui.engine.space.neighborhood import Offset

ORDERS: dict[str, list[Offset]] = {
    "oneDimensional": [(0,), (-1,), (1,)],
    "vonNeumann": offsets("C N E S W"),
    "hexagonal": offsets("C N E SE S W NW"),
    "Moore": offsets("C N NE E SE S SW W NW"),
}
# How many turns, and whether with mirror images. "permute" is allowed everywhere.
_COMMON = {"none": (1, False), "permute": (1, False)}
_SQUARE = {"rotate4": (4, False), "rotate4reflect": (4, True), "reflect_horizontal": (1, True)}
SYMMETRIES = {
    "oneDimensional": _COMMON | {"reflect": (2, False)},
    "vonNeumann": _COMMON | _SQUARE,
    "hexagonal": _COMMON
    | {f"rotate{turns}": (turns, False) for turns in (2, 3, 6)}
    | {"rotate6reflect": (6, True)},
    "Moore": _COMMON | _SQUARE | {"rotate8": (8, False), "rotate8reflect": (8, True)},
}


def images(inputs: list[int], neighborhood: str, symmetry: str) -> list[tuple[int, ...]] | Array:
    """List the different rows that a symmetry makes of one. After C, the inputs form a ring."""
    centre, *ring = inputs
    if symmetry == "permute":
        kinds = sorted(set(ring), key=ring.count)
        return np.array([*kinds, centre])[_arrangements(tuple(map(ring.count, kinds)))]
    turns, mirrored = SYMMETRIES[neighborhood][symmetry]
    rings = [ring, ring[:1] + ring[:0:-1]][: 1 + mirrored]
    cuts = range(0, len(ring), len(ring) // turns)
    return list({(centre, *ring[cut:], *ring[:cut]) for ring in rings for cut in cuts})


@cache
def _arrangements(counts: tuple[int, ...]) -> Array:
    """List every order of so many copies of 0, 1, 2…, each after a -1 for the centre."""
    items = [kind for kind, count in enumerate(counts) for _ in range(count)]
    return np.array([(-1, *order) for order in set(itertools.permutations(items))], np.int8)
