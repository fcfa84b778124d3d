"""How much of a conserved total crosses a cut through the torus, for any schedule and any size.

What crosses depends only on the cells within reach of the cut. Put those after a stretch of the
lightest state, through which nothing passes, and take one step: whatever the cells before the cut
have lost has crossed it. That costs one step of a thin slab.
"""

from collections.abc import Callable

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.space.lattice import stretch


def crossing(
    rule: Rule, snapshot: Snapshot, axis: int, step: Callable[[Snapshot], Cells] | None = None
) -> Array:
    """Work out what enters the first cells along an axis, which counts from the end."""
    schedule = rule.schedule
    low, high = schedule.reach.bounds[axis]
    side = schedule.tile[axis]
    shield, before, after = (length + -length % side for length in (high - low + 1, -low, high))

    def slab(cells: Cells, fill: int) -> Cells:
        part = stretch(cells, axis, range(-shield - before, after))
        np.moveaxis(part, axis, 0)[:shield] = fill
        return part

    cells = slab(snapshot.cells, rule.states.lightest)
    draws = {name: slab(bits, 0) for name, bits in snapshot.draws.items()}
    stepped = (step or schedule.step)(Snapshot(cells, snapshot.time, draws))
    heights = rule.states.heights()
    weights = np.array(heights, signed_type(max(max(heights) * cells.size, 2**40)))
    upstream = np.arange(-low, shield + before)
    loss = weights.take(cells.take(upstream, axis)) - weights.take(stepped.take(upstream, axis))
    return np.asarray(loss.sum(axis=tuple(range(-rule.dimension, 0))))
