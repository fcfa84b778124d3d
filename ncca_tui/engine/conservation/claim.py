"""What a test of conservation is asked."""

import math
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base.arrays import Array, signed_type


@dataclass(frozen=True, eq=False)
class Claim:
    """No step of the rule changes the sum of these weights, or its remainder by the modulus."""

    rule: Rule
    weights: tuple[int, ...]
    modulus: int | None = None

    @classmethod
    def of(cls, rule: Rule, modulus: int | None = None) -> "Claim":
        return cls(rule, rule.states.weights(), modulus)

    def gains(self, batch: Snapshot) -> Array:
        """How much the sum of each torus grows in one step, modulo the modulus."""
        cells = batch.cells
        most = 2 * max(map(abs, self.weights)) * math.prod(cells.shape[1:])
        weights = np.array(self.weights, signed_type(max(most, self.modulus or 0, 2**40)))
        change = weights[self.rule.schedule.step(batch)] - weights[cells]
        gains = change.reshape(len(cells), -1).sum(axis=1)
        return np.asarray(gains % self.modulus if self.modulus else gains)

    def first_failure(self, batch: Snapshot) -> Snapshot | None:
        changing = np.flatnonzero(self.gains(batch))
        # A list as the index makes a copy, which lets the batch go.
        return batch.part([changing[0]]).part(0) if changing.size else None
