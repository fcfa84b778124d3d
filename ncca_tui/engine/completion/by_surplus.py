"""Completion by the procedure of Theorem 3 in Moreira's paper, repaired.

The paper pushes the surplus left r times, which can leave cells above M. Here it is pushed until
none is left. That takes at most r²(M - 1) rounds (docs/mathematics.md), so the rule stays local.

Cells in new states are set aside, the old rule is applied, and they are put back; each of these
keeps the sum, as does pushing. With r = n - 1, a step costs one step of the old rule and one pass
over the ring for each round. No table is built.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.rewriting.derived import DerivedByStep
from ncca_tui.engine.space.neighborhood import Neighborhood


@dataclass(frozen=True, eq=False)
class Stage:
    """The ring at one point of the procedure."""

    action: Literal["start", "set aside", "apply", "put back", "push", "finish"]
    values: Array
    aside: Array | None = None
    """What has been taken out of each cell and is still to be put back."""


class SurplusCompleted(DerivedByStep):
    construction = "surplus-completion"

    def __init__(self, origin: Rule, heights: Sequence[int]) -> None:
        """Extend the conserving rule `origin`, whose values from 0 up are `heights`."""
        self.top = max(heights)
        line = origin.neighborhood
        r = line.left + line.right
        has_gaps = len(heights) <= self.top
        self.most_rounds = r * r * (self.top - 1) if has_gaps else 0
        window = Neighborhood.window(line.left, line.right + self.most_rounds)
        super().__init__(self.top + 1, window, origin)
        self._heights = np.array(heights, np.int16)
        self._is_old = np.isin(np.arange(self.q), heights)
        self._old_position = np.full(self.q, origin.states.empty, cell_type(origin.q))
        self._old_position[self._heights] = np.arange(origin.q)

    def stages(self, cells: Cells) -> Iterator[Stage]:
        """Take the paper's five steps on a ring, with one stage for each round of pushing."""
        ring = cells.astype(np.int16)
        yield Stage("start", ring)
        aside = np.where(self._is_old[cells], 0, ring)
        yield Stage("set aside", ring - aside, aside)
        # The proof needs a rule that looks only right, so work `left` cells out of step.
        left = self.window.left
        stepped = self._heights[self.origin.step(self._old_position[cells])]
        ring = np.roll(stepped, -left, axis=-1)
        yield Stage("apply", ring, aside)
        ring = ring + aside
        yield Stage("put back", ring)
        while (ring > self.top).any():
            surplus = np.maximum(ring - self.top, 0)
            ring = ring - surplus + np.roll(surplus, -1, axis=-1)
            yield Stage("push", ring)
        yield Stage("finish", np.roll(ring, left, axis=-1))

    def compute_step(self, cells: Cells, neighborhood: Neighborhood) -> Cells:
        result = next(stage for stage in self.stages(cells) if stage.action == "finish")
        return result.values.astype(cell_type(self.q))

    def proof(self, values: Sequence[int]) -> str | None:
        evenly_spaced = len({b - a for a, b in pairwise(values)}) <= 1
        return "Theorem 3, from a rule that was checked to conserve" if evenly_spaced else None


def example_ring(body: SurplusCompleted, length: int, seed: int) -> Cells:
    """Draw a ring on which the procedure has some pushing to do, if a few tries find one."""
    rings = np.random.default_rng(seed).integers(body.q, size=(64, length))
    rings = rings.astype(cell_type(body.q))
    pushing = (stage for stage in body.stages(rings) if stage.action in ("put back", "push"))
    rounds = sum((stage.values > body.top).any(axis=1) for stage in pushing)
    return np.asarray(rings[np.argmin(np.abs(rounds - 2.25))])
