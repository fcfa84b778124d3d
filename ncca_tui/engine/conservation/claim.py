"""What a test of conservation is asked: that a local gain adds up to 0 on every torus."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.amounts import Amount, OfCell
from ncca_tui.engine.automaton.body import OfResult
from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import CELL, Input, Schedule, Snapshot
from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset


class GainPart(NamedTuple):
    """An amount that the cells at one place of the tile each add to the change of a sum."""

    place: Offset
    inputs: list[Input]
    amount: Amount


def _gain_of_total(weights: tuple[int, ...], schedule: Schedule, phase: int) -> list[GainPart]:
    # A constant cancels, and smaller numbers are easier for the solver.
    after = [weight - weights[0] for weight in weights]
    before = OfCell([-weight for weight in after])
    own = [Input((0,) * len(schedule.tile), CELL)]
    return [GainPart(place, own, before) for place, _ in schedule.at(phase)] + [
        GainPart(place, local.inputs, OfResult(local.body, after))
        for place, local in schedule.at(phase)
    ]


@dataclass(frozen=True, eq=False)
class Claim:
    """No step of the rule changes the quantity, or its remainder by the modulus."""

    rule: Rule
    quantity: Quantity
    modulus: int | None = None

    @classmethod
    def of(cls, rule: Rule, modulus: int | None = None) -> "Claim":
        return cls(rule, Total(rule.states.weights()), modulus)

    @cached_property
    def gains_by_phase(self) -> list[list[GainPart]]:
        schedule = self.rule.schedule
        assert self.quantity.weights
        return [
            _gain_of_total(self.quantity.weights, schedule, phase)
            for phase in range(schedule.period)
        ]

    @cached_property
    def reach(self) -> Neighborhood:
        """The offsets that any part of the gain reads."""
        parts = (part for parts in self.gains_by_phase for part in parts)
        return Neighborhood(tuple(sorted({each.offset for part in parts for each in part.inputs})))

    def changes(self, batch: Snapshot) -> Array:
        """Work out how much the sum of each torus grows in one step, modulo the modulus."""
        after = self.quantity.sums(self.rule.schedule.step(batch), batch.time + 1)
        changes = after - self.quantity.sums(batch.cells, batch.time)
        if self.modulus:
            kind = np.promote_types(changes.dtype, signed_type(self.modulus))
            return np.asarray(changes.astype(kind) % self.modulus)
        return np.asarray(changes)

    def first_failure(self, batch: Snapshot) -> Snapshot | None:
        changing = np.flatnonzero(self.changes(batch))
        # A list as the index makes a copy, which lets the batch go.
        return batch.part([changing[0]]).part(0) if changing.size else None
