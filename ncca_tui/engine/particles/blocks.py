"""What moves inside the blocks of a conserving Margolus rule.

A single block is a torus, so each block keeps its own total. Cells that lose hand to cells that
gain, first along the axes and then diagonally: the fewest particles make the shortest jumps.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.neighborhood import Offset
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base.arrays import Array, signed_type


class BlockMove(NamedTuple):
    corner: Offset
    jump: Offset
    counts: Array


def _moves(losses: Sequence[Array], dimension: int) -> Iterator[BlockMove]:
    """`losses` are what each corner loses, for many blocks at once."""
    left = dict(zip(np.ndindex((2,) * dimension), losses, strict=True))
    jumps = {
        (source, target): tuple(np.subtract(target, source).tolist())
        for source, target in itertools.permutations(left, 2)
    }

    def length(pair: tuple[Offset, Offset]) -> tuple[int, int]:
        """Of two equal ways, the one down or up a column is taken."""
        return int(np.count_nonzero(jumps[pair])), abs(jumps[pair][-1])

    for source, target in sorted(jumps, key=length):
        counts = np.maximum(np.minimum(left[source], -left[target]), 0)
        if counts.any():
            left[source] = left[source] - counts
            left[target] = left[target] + counts
            yield BlockMove(source, jumps[source, target], counts)


def _heights(rule: Rule) -> Array:
    heights = rule.states.heights()
    return np.array(heights, signed_type(2 * max(heights)))


def moves_in_table(rule: Rule) -> Iterator[BlockMove]:
    """The counts have an axis for each cell of a block."""
    heights = _heights(rule)
    bodies = rule.schedule.block_bodies
    shape = (rule.q,) * len(bodies)
    losses = [
        heights[before] - heights[body.table()].reshape(shape)
        for before, body in zip(np.indices(shape, sparse=True), bodies, strict=True)
    ]
    return _moves(losses, rule.dimension)


def block_transfers(rule: Rule, snapshot: Snapshot) -> dict[Offset, Array]:
    """For each jump that is made, how many particles make it from each cell."""
    heights = _heights(rule)
    axes = tuple(range(-rule.dimension, 0))
    shift = snapshot.time % 2
    lost = np.roll(heights[snapshot.cells] - heights[rule.schedule.step(snapshot)], -shift, axes)
    parts: dict[Offset, Any] = {
        corner: (..., *(slice(at, None, 2) for at in corner))
        for corner in np.ndindex((2,) * rule.dimension)
    }
    made: dict[Offset, Array] = {}
    for move in _moves([lost[part] for part in parts.values()], rule.dimension):
        made.setdefault(move.jump, np.zeros_like(lost))[parts[move.corner]] = move.counts
    return {jump: np.roll(counts, shift, axes) for jump, counts in sorted(made.items())}
