"""All conserving tables on a neighbourhood, as the integer points of a linear form.

Take a shift d, and the part O of the neighbourhood that stays inside when it is moved by d. For any
function φ on the words over O, φ(cells on O) - φ(cells on O + d) cancels over a torus. Every
conserving table is the centre's weight plus such differences, since the Möbius coefficients of a
pattern's translates add up to zero. On a line one shift is enough, and φ is the flux.
"""

import itertools
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset, moved, opposite


@dataclass(frozen=True, eq=False)
class Exchanges:
    """Entry e weighs as much as `centres[e]`, plus the sum of `factors[e]` times `unknowns[e]`."""

    words: Array
    centres: Array
    unknowns: Array
    factors: Array
    count: int

    def gains(self, values: Array) -> Array:
        return np.asarray((values[self.unknowns] * self.factors).sum(axis=1))


def exchanges(q: int, neighborhood: Neighborhood) -> Exchanges:
    offsets = neighborhood.offsets
    words = np.indices((q,) * len(offsets)).reshape(len(offsets), -1).T
    unknowns = [np.zeros((len(words), 0), int)]
    factors = unknowns.copy()
    count = 0
    for shift in needed_shifts(offsets):
        part = _staying(offsets, shift)
        powers = q ** np.arange(len(part))[::-1]
        here = words[:, [offsets.index(offset) for offset in part]] @ powers
        there = words[:, [offsets.index(moved(offset, shift)) for offset in part]] @ powers
        unknowns.append(count + np.column_stack((here, there)))
        factors.append(np.outer(here != there, (1, -1)))
        count += q ** len(part)
    # A rule that does not read the centre conserves just as well when it is shifted.
    centres = words[:, neighborhood.centre or 0]
    return Exchanges(words, centres, np.hstack(unknowns), np.hstack(factors), count)


def _staying(offsets: tuple[Offset, ...], shift: Offset) -> list[Offset]:
    return [offset for offset in offsets if moved(offset, shift) in offsets]


def needed_shifts(offsets: tuple[Offset, ...]) -> list[Offset]:
    """List the shifts, without any whose part the others can carry there inside."""
    pairs = itertools.combinations(sorted(offsets), 2)
    shifts = {moved(later, opposite(earlier)) for earlier, later in pairs}
    kept: list[Offset] = []
    for shift in sorted(shifts, key=lambda shift: (-len(_staying(offsets, shift)), shift)):
        part = _staying(offsets, shift)
        reached = [(0,) * len(shift)]
        for place in reached:
            for step in (*kept, *map(opposite, kept)):
                onward = moved(place, step)
                if onward not in reached and all(
                    moved(offset, onward) in offsets for offset in part
                ):
                    reached.append(onward)
        if shift not in reached:
            kept.append(shift)
    return kept
