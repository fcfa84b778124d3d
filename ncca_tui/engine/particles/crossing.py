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
from ncca_tui.engine.automaton.schedule import Snapshot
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
        self._shield_state = shield_state(rule, quantity)
        low, high = np.add(rule.schedule.reach.bounds[axis], quantity.reach(axis)).tolist()
        side = math.lcm(rule.schedule.tile[axis], quantity.tile_side(axis))
        self._before, self._after, rest = (size + -size % side for size in (-low, high, high + 1))
        self._shield = self._before + rest

    def slab(self, snapshot: Snapshot, place: int = 0) -> Snapshot:
        """Copy the cells around the cut before this place, with a shield before them."""
        places = range(place - self._shield - self._before, place + self._after)

        def shielded(layer: Cells, fill: int) -> Cells:
            part = stretch(layer, self._axis, places)
            np.moveaxis(part, self._axis, 0)[: self._shield] = fill
            return part

        draws = {name: shielded(values, 0) for name, values in snapshot.draws.items()}
        return Snapshot(shielded(snapshot.cells, self._shield_state), snapshot.time, draws)

    def losses(self, slab: Snapshot) -> tuple[Array, Array]:
        """Give what the cells of a slab lose before the cut, and in all, which should be 0."""
        quantity = self._quantity
        after = quantity.shares(self._step(slab), slab.time + 1)
        loss = quantity.shares(slab.cells, slab.time) - after
        kind = signed_type(max(2 * quantity.largest * loss.size, 2**40))
        upstream = loss.take(np.arange(self._shield) + self._before, self._axis)
        return upstream.sum(axis=self._space, dtype=kind), loss.sum(axis=self._space, dtype=kind)


def crossing(rule: Rule, snapshot: Snapshot, axis: int) -> Array:
    """Work out how much of the total enters the first cells along an axis."""
    cut = Cut(rule, Total(rule.states.weights()), axis)
    return np.asarray(cut.losses(cut.slab(snapshot))[0])
