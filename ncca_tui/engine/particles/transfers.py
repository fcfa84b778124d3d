"""What each cell hands to its neighbours in one step of a conserving rule, in any dimension.

Blank a cell's inputs one position at a time. What its result loses when a position is blanked is
the share that it takes from there. In a conserving rule the shares taken from a cell add up to all
that it held, so moving them gives the step exactly. Shares in opposite directions are netted.

Any order of the positions gives a true account. We take one in which cells seldom pass on more than
they hold, and then the one with the fewest kinds of jump. Margolus blocks have a plainer account.
"""

import itertools
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import reduce
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.neighborhood import Neighborhood, Offset, opposite
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base.arrays import Array, cell_type, signed_type
from ncca_tui.engine.conservation.patterns import CELL, inputs_of
from ncca_tui.engine.conservation.search import random_snapshots
from ncca_tui.engine.particles.blocks import block_transfers


@dataclass(frozen=True)
class Order:
    """Positions are sorted along these axes, each forwards or backwards."""

    axes: tuple[int, ...]
    signs: tuple[int, ...]

    def __call__(self, offset: Offset) -> Offset:
        return tuple(offset[axis] * self.signs[axis] for axis in self.axes)


def transfers(rule: Rule, snapshot: Snapshot, order: Order) -> dict[Offset, Array]:
    """For each jump that is made, how many particles make it from each cell."""
    if rule.schedule.block_bodies:
        return block_transfers(rule, snapshot)
    taken = _shares(rule, snapshot, order)
    axes = tuple(range(-rule.dimension, 0))
    made = {}
    for jump in sorted({*taken, *map(opposite, taken)}):
        net = np.roll(taken[opposite(jump)], opposite(jump), axes) - taken[jump]
        if (net > 0).any():
            made[jump] = np.maximum(net, 0)
    return made


def _shares(rule: Rule, snapshot: Snapshot, order: Order) -> defaultdict[Offset, Array]:
    """For each offset, what every cell takes from its neighbour there."""
    schedule = rule.schedule
    heights = rule.states.heights()
    weights = np.array(heights, signed_type(4 * max(heights)))
    layers = {CELL: snapshot.cells, **snapshot.draws}
    taken: defaultdict[Offset, Array] = defaultdict(
        lambda: np.zeros(snapshot.cells.shape, weights.dtype)
    )
    for place, local in schedule.at(snapshot.time):
        part: Any = (..., *map(slice, place, itertools.repeat(None), schedule.tile))
        spots = inputs_of(local)
        inputs = [Neighborhood((offset,)).gather(layers[layer])[0][part] for offset, layer in spots]
        before = weights[local.body.apply(inputs)]
        for offset in sorted({offset for offset, _ in spots}, key=order):
            for index, (own, layer) in enumerate(spots):
                if own == offset:
                    blank = rule.states.lightest if layer == CELL else 0
                    inputs[index] = np.full(1, blank, cell_type(rule.q))
            after = weights[local.body.apply(inputs)]
            if any(offset):
                taken[offset][part] = before - after
            before = after
    return taken


def plainest_order(rule: Rule) -> tuple[Order, set[Offset]]:
    """The order whose account of a fixed sample is the plainest, and the jumps in it."""
    axes = tuple(range(rule.dimension))
    signs = (
        list(itertools.product((1, -1), repeat=len(axes))) if len(axes) <= 3 else [(1,) * len(axes)]
    )
    orders = [Order(*pair) for pair in itertools.product(dict.fromkeys((axes, axes[::-1])), signs)]
    if rule.schedule.block_bodies:
        orders = orders[:1]
    sample = list(random_snapshots(rule, rounds=2, cells=2**14))
    heights = np.array(
        rule.states.heights(), signed_type(max(2**40, 4 * rule.n * max(rule.states.heights())))
    )
    seen: dict[Order, set[Offset]] = defaultdict(set)
    overdrawn: Counter[Order] = Counter()
    for order, snapshots in itertools.product(orders, sample):
        made = transfers(rule, snapshots, order)
        seen[order].update(made)
        left = reduce(np.subtract, made.values(), heights[snapshots.cells])
        overdrawn[order] += int(np.count_nonzero(left < 0))
    best = min(orders, key=lambda order: (overdrawn[order], len(seen[order])))
    return best, seen[best]
