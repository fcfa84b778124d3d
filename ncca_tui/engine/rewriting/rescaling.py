"""The <m, n, k> rescaling of a rule: blocks of m cells, n steps at a time, shifted k blocks.

In n steps a cell sees n times as far, so a block depends on finitely many blocks and the result is
again a rule, with q^m states. It needs no table: a step unpacks the ring, runs the original n times
and packs it again.
"""

import itertools

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells, all_words, cell_type, word_numbers
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.rewriting.derived import DerivedByStep
from ncca_tui.engine.rewriting.folding import noting_ends
from ncca_tui.engine.space.neighborhood import Neighborhood


def blocks_reached(rule: Rule, m: int, n: int) -> tuple[int, int]:
    """Count the blocks to the left and to the right that can affect a block within n steps."""
    line = rule.neighborhood
    return -(-n * line.left // m), -(-n * line.right // m)


class Rescaled(DerivedByStep):
    construction = "rescaling"

    def __init__(self, origin: Rule, m: int, n: int, k: int) -> None:
        left, right = blocks_reached(origin, m, n)
        window = Neighborhood.window(max(0, left - k), max(0, right + k))
        super().__init__(origin.q**m, window, origin)
        self._m = m
        self._steps = n
        self._k = k
        self._blocks = all_words(origin.q, m)
        self.words_at_once = max(1, 2**24 // (m * len(window)))

    def options(self) -> dict[str, int | list[int]]:
        return {"m": self._m, "n": self._steps, "k": self._k}

    def compute_step(self, cells: Cells, neighborhood: Neighborhood) -> Cells:
        ring = self._blocks[cells].reshape(*cells.shape[:-1], -1)
        for time in range(self._steps):
            ring = self.origin.schedule.step(Snapshot(ring, time))
        places = list(np.moveaxis(ring.reshape(*cells.shape, self._m), -1, 0))
        packed = word_numbers(places, self.origin.q).astype(cell_type(self.q))
        return np.roll(packed, -self._k, axis=-1)


def rescale(rule: Rule, m: int, n: int, k: int) -> Rule:
    """Pack m cells into one, run n steps, and shift left by k packed cells."""
    rule.require_1d("rescaling")
    rule.require_certain("rescaling")
    if m < 1 or n < 1:
        raise InputError(f"m and n must be at least 1, not {m} and {n}")
    period, side = rule.schedule.grid.shape
    if m % side or n % period:
        cause = f"this rule repeats after {side} cells and {period} steps"
        raise InputError(f"{cause}, so m and n must be multiples of those")
    limits.BLOCK_CELLS.enforce(m)
    limits.RESCALED_STEPS.enforce(n)
    limits.STATES.enforce(rule.q**m)
    body = Rescaled(rule, m, n, k)
    names = tuple(map("|".join, itertools.product(rule.states.labels, repeat=m)))
    weights = rule.states.own_weights
    sums = weights and tuple(map(sum, itertools.product(weights, repeat=m)))
    states = rule.states if m == 1 else States(names, own_weights=sums)
    return noting_ends(Rule(states, body.window, body, name=f"{rule.name} <{m},{n},{k}>"), rule)
