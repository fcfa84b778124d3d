"""Exactly uniform conserving rules without counting them, by coupling from the past.

Drawing one J(w) afresh within its bounds keeps the order between any two fluxes. So once the
greatest and the least flux have met under the same draws, every start would have led there.

A sweep costs O(q^n) for each sample. The number of sweeps doubles until the two meet, up to 2^19.

Reference: J. Propp and D. Wilson, Random Structures and Algorithms 9, 223 (1996).
"""

import math
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.fluxes import Fluxes

_FIRST_SWEEPS = 32


class Coupling:
    def __init__(self, fluxes: Fluxes) -> None:
        self._fluxes = fluxes
        # A draw must split evenly into any number of choices, or the result is not exact.
        self._draws = math.lcm(*range(1, fluxes.q + 1))
        q = fluxes.q
        heads, tails, centres = fluxes.edges

        def by_word(as_tail: Array, as_head: Array) -> Array:
            return np.vstack((as_tail.reshape(q, -1), as_head.reshape(-1, q).T))

        near = by_word(heads, tails)
        above = by_word(centres, q - 1 - centres)
        under = by_word(q - 1 - centres, centres)
        # A constant word is its own neighbour, which bounds nothing.
        itself = near == np.arange(fluxes.words)
        above[itself] = q
        under[itself] = q
        self._groups = [
            (group, near[:, group], above[:, group, None], under[:, group, None])
            for group in _independent_groups(near)
        ]
        self._extremes = self._greatest_and_least()

    def _greatest_and_least(self) -> Array:
        far = self._fluxes.n * self._fluxes.q
        ends = np.full((self._fluxes.words, 2), (far, -far), self._fluxes.kind)
        ends[0] = 0
        for _ in range(len(ends)):
            before = ends.copy()
            for group, near, above, under in self._groups:
                ends[group, 0] = np.minimum((ends[near] + above).min(axis=0)[:, 0], far)
                ends[group, 1] = np.maximum((ends[near] - under).max(axis=0)[:, 1], -far)
            if np.array_equal(before, ends):
                break
        return ends

    def tables(self, count: int, seed: Sequence[int], progress: Progress) -> Cells:
        """Draw independent samples. Each attempt starts twice as far back, with the later draws."""
        for epochs in range(1, limits.SAMPLING_DOUBLINGS.most + 1):
            stage = f"Drawing random rules, from {_FIRST_SWEEPS << (epochs - 1):,} sweeps back"
            state = np.repeat(self._extremes, count, axis=1)
            for epoch in reversed(range(epochs)):
                random = np.random.default_rng([*seed, epoch])
                for _ in range(_FIRST_SWEEPS << max(epoch - 1, 0)):
                    progress(stage, None)
                    self._sweep(state, random.integers(self._draws, size=(len(state), count)))
            if np.array_equal(state[:, :count], state[:, count:]):
                return self._fluxes.tables(state[:, :count])
        sweeps = _FIRST_SWEEPS << (limits.SAMPLING_DOUBLINGS.most - 1)
        raise LimitError(f"an exact sample of this shape needs more than {sweeps:,} sweeps")

    def _sweep(self, state: Array, draws: Array) -> None:
        draws = np.hstack((draws, draws))
        for group, near, above, under in self._groups:
            around = state.take(near, axis=0)
            least = (around - under).max(axis=0)
            choices = (around + above).min(axis=0) - least + 1
            state[group] = least + draws[group] * choices // self._draws


def _independent_groups(near: Array) -> list[Array]:
    """Group the words so that none bounds another of its group. The first keeps the flux 0."""
    colors = np.full(near.shape[1], -1)
    for word in range(1, len(colors)):
        taken = set(colors[near[:, word]].tolist())
        colors[word] = min(set(range(len(taken) + 1)) - taken)
    return [np.flatnonzero(colors == color) for color in range(colors.max() + 1)]
