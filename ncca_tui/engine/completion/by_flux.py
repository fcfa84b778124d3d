"""Completion that keeps the neighbourhood, by extending the flux.

On the states 0…M, a flux J gives a rule exactly when, for each word with first n - 1 cells u,
last n - 1 cells v and centre x,

    J(v) <= J(u) + x        J(u) <= J(v) + M - x.

The known part of J has a greatest and a least extension. Zero, clipped between them, is the
extension in which the new states move least. docs/mathematics.md has the argument.

Both extensions are shortest paths, found by Bellman–Ford at O((M + 1)^n) a round.
"""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, signed_type, word_numbers
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.rewriting.derived import Derived


class FluxCompleted(Derived):
    construction = "flux-completion"

    def __init__(self, origin: Rule, heights: Sequence[int], progress: Progress) -> None:
        """Extend the conserving rule `origin`, whose values from 0 up are `heights`."""
        self.window = origin.neighborhood.box()
        super().__init__(max(heights) + 1, len(self.window), origin)
        self._flux = self._extend(heights, progress)

    def _extend(self, heights: Sequence[int], progress: Progress) -> Array:
        length = self.n - 1
        if length == 0 or self.q == 1:
            return np.zeros(1, np.int16)
        # No flux exceeds length * M in size, so this stands for "no bound yet".
        unbounded = 4 * self.n * self.q
        places = np.zeros(1, np.int64)
        for _ in range(length):
            places = np.add.outer(places * self.q, heights).ravel()
        known = Flux(self.origin).table
        high = np.full(self.q**length, unbounded, signed_type(2 * unbounded))
        minus_low = high.copy()
        high[places] = known
        minus_low[places] = -known
        centre = np.arange(self.q, dtype=high.dtype)
        self._relax(high, centre, centre[::-1], progress)
        self._relax(minus_low, centre[::-1], centre, progress)
        return np.asarray(np.clip(0, -minus_low, high))

    def _relax(self, bound: Array, onward: Array, backward: Array, progress: Progress) -> None:
        """Lower the bounds in place until bound(v) <= bound(u) + onward[x], and the reverse."""
        q = self.q
        left = self.window.left
        by_first = bound.reshape(q, -1)
        by_last = bound.reshape(-1, q)

        def costs(cost: Array, place: int) -> Array:
            """Give each word the cost of its cell at this place."""
            return np.tile(np.repeat(cost, q ** (self.n - 2 - place)), q**place)

        # The centre lies in u unless it is the last cell, and in v unless it is the first.
        no_cost = np.zeros_like(bound)
        centre_in_u = left < self.n - 1
        centre_in_v = left > 0
        leave_u = costs(onward, left) if centre_in_u else no_cost
        enter_v = no_cost if centre_in_u else costs(onward, left - 1)
        leave_v = costs(backward, left - 1) if centre_in_v else no_cost
        enter_u = no_cost if centre_in_v else costs(backward, 0)
        while True:
            progress("Extending the flux", None)
            before = bound.copy()
            shared = (bound + leave_u).reshape(q, -1).min(axis=0)
            np.minimum(by_last, shared[:, None] + enter_v.reshape(-1, q), out=by_last)
            shared = (bound + leave_v).reshape(-1, q).min(axis=1)
            np.minimum(by_first, shared + enter_u.reshape(q, -1), out=by_first)
            if np.array_equal(before, bound):
                return

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        inflow = self._flux[word_numbers(inputs[:-1], self.q)]
        outflow = self._flux[word_numbers(inputs[1:], self.q)]
        return np.asarray(inputs[self.window.left] + inflow - outflow, cell_type(self.q))
