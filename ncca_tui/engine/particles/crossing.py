"""How much of a conserved sum crosses a cut through the torus, for any schedule and any size.

What crosses depends only on the cells within reach of the cut. Put those after a shield, through
which nothing passes, and take one step: whatever the cells before the cut have lost has crossed it.
That costs one step of a thin slab.
"""

import math
from collections.abc import Callable

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.space.lattice import stretch

Step = Callable[[Snapshot], Cells]


def shield_state(rule: Rule, quantity: Quantity) -> int:
    """Choose the state through whose field nothing passes: the lightest, or else the empty one."""
    weights = quantity.weights
    if weights is None or weights[rule.states.empty] == min(weights):
        return rule.states.empty
    return weights.index(min(weights))


class Cut:
    """A cut across an axis, which counts from the end. It lies at the edge of a tile."""

    def __init__(self, rule: Rule, quantity: Quantity, axis: int, step: Step | None = None) -> None:
        self._quantity = quantity
        self._axis = axis
        self._space = tuple(range(-rule.dimension, 0))
        self._step = step or rule.schedule.step
        self._marks = rule.schedule.marks
        self._shield_state = shield_state(rule, quantity)
        low, high = np.add(rule.schedule.reach.bounds[axis], quantity.reach(axis)).tolist()
        side = math.lcm(rule.schedule.tile[axis], quantity.tile_side(axis))
        self._before, self._after, rest = (size + -size % side for size in (-low, high, high + 1))
        self._shield = self._before + rest
        self.reach = self._before + self._after + self._shield
        """How far each way the marks must be the real ones."""

    def crossing(self, snapshot: Snapshot, place: int = 0) -> Array:
        """Work out what crosses the cut before this place."""
        return self._losses(snapshot, place, 0)[0]

    def both_sides(self, snapshot: Snapshot, place: int) -> tuple[Array, Array]:
        """Give what is lost before the cut and what is gained after it, which should be equal."""
        before, after = self._losses(snapshot, place, self._shield)
        return before, -after

    def _losses(self, snapshot: Snapshot, place: int, last_shield: int) -> list[Array]:
        """Step the cells around the cut, and add up the losses of each side that is shielded."""
        cut = self._shield + self._before
        end = cut + self._after
        places = range(place - cut, place + self._after + last_shield)

        def shielded(layer: Cells, fill: int | None) -> Cells:
            part = stretch(layer, self._axis, places)
            if fill is not None:
                along = np.moveaxis(part, self._axis, 0)
                along[: self._shield] = fill
                along[end:] = fill
            return part

        draws = {
            name: shielded(layer, None if name in self._marks else 0)
            for name, layer in snapshot.draws.items()
        }
        slab = Snapshot(shielded(snapshot.cells, self._shield_state), snapshot.time, draws)
        quantity = self._quantity
        after = quantity.shares(self._step(slab), slab.time + 1)
        loss = quantity.shares(slab.cells, slab.time) - after
        kind = signed_type(max(2 * quantity.largest * loss.size, 2**40))
        # Cells that read across the slab's own seam are left out.
        sides = [range(self._before, cut), range(cut, end + self._before)][: 1 + bool(last_shield)]
        return [stretch(loss, self._axis, side).sum(self._space, kind) for side in sides]


def crossing(rule: Rule, snapshot: Snapshot, axis: int) -> Array:
    """Work out how much of the total enters the first cells along an axis."""
    return np.asarray(Cut(rule, Total(rule.states.weights()), axis).crossing(snapshot))
