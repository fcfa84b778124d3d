"""Motion from conservation alone.

Each cut across an axis passes what entered the lattice, less what the cells before the cut gained.
So one cut and the first moment of the gains give the sum over all cuts. This needs every other axis
to wrap around.
"""

from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.measuring.currents.gauge import Gauge, Motion, inner_cuts
from ncca_tui.engine.measuring.steps import over_time
from ncca_tui.engine.particles.crossing import Cut, Step
from ncca_tui.engine.space.lattice import Margins


class Cuts(Gauge):
    def __init__(
        self,
        rule: Rule,
        quantity: Quantity,
        axes: Sequence[int],
        proved: bool,
        step: Step | None = None,
    ) -> None:
        super().__init__(rule)
        self._largest = 2 * quantity.largest
        self._proved = proved
        self._cuts = {axis: Cut(rule, quantity, axis, step) for axis in axes}
        if rule.schedule.marks or quantity.offsets:
            self.reach = max(cut.reach for cut in self._cuts.values())

    def _count(self, motion: Motion, before: Snapshot, losses: Array, margins: Margins) -> None:
        loss = over_time(losses, self._space[0] - 1, self._largest)
        if not self._proved:
            motion.made[...] = self._gains(losses)
        for axis, cut in self._cuts.items():
            size = losses.shape[axis]
            first = margins[axis][0]
            has_ends = any(margins[axis])
            by_step = self._crossing(motion, cut, before, first)
            entered = by_step.sum(axis=-1)
            others = tuple(other for other in self._space if other != axis)
            along = loss.sum(others, np.int64) if others else loss
            moment = np.einsum("...j,j->...", along, np.arange(size)[::-1])
            motion.moved[..., axis] = inner_cuts(size, has_ends) * entered + moment
            if has_ends:
                motion.inward[..., axis, 0] = entered
                motion.inward[..., axis, 1] = -entered - along.sum(axis=-1)
            if has_ends and not self._proved:
                motion.made[...] += self._crossing(motion, cut, before, first + size) - by_step

    def _crossing(self, motion: Motion, cut: Cut, before: Snapshot, place: int) -> Array:
        if self._proved:
            return cut.crossing(before, place)
        lost, gained = cut.both_sides(before, place)
        motion.is_unknown[...] |= (lost != gained).any(axis=-1)
        return lost
