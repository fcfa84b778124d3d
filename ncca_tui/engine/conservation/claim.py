"""What a test of conservation is asked: that a local gain adds up to 0 on every torus."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.body import QUICK_TABLE
from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import CELL
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.conservation.gains import GainPart, averaged, gain_parts
from ncca_tui.engine.running.samples import slowness
from ncca_tui.engine.space.lattice import neighbors_at, place_in_tiles
from ncca_tui.engine.space.neighborhood import Neighborhood

# Where a quantity reads neighbours, the solver has many copies of the rule to get through.
_QUICK_TABLE_OF_A_QUANTITY = 2**25


@dataclass(frozen=True, eq=False)
class Claim:
    """No step of the rule changes the quantity, or its remainder by the modulus."""

    rule: Rule
    """Its schedule repeats after whole periods and tiles of the quantity."""
    quantity: Quantity
    modulus: int | None = None
    on_average: bool = False
    """Whether only the mean change over all draws must be 0."""
    ticks: bool = True
    """Whether the time moves on in the step, as it does in just one of several substeps."""

    @classmethod
    def of(cls, rule: Rule, modulus: int | None = None) -> "Claim":
        return cls(rule, Total(rule.states.weights()), modulus)

    @classmethod
    def about(
        cls, rule: Rule, quantity: Quantity, modulus: int | None = None, on_average: bool = False
    ) -> "Claim":
        stagger = (quantity.period, *(quantity.tile or (1,) * rule.dimension))
        schedule = rule.schedule.repeated(stagger)
        rule = rule if schedule is rule.schedule else replace(rule, local=schedule)
        return cls(rule, quantity, modulus, on_average)

    @property
    def weights(self) -> tuple[int, ...] | None:
        """Those whose sum every single step must keep, if that is all that it claims."""
        return None if self.on_average else self.quantity.weights

    @cached_property
    def _gains_and_scales(self) -> list[tuple[list[GainPart], int]]:
        schedule = self.rule.schedule
        by_phase = (
            gain_parts(self.quantity, schedule, phase, phase + self.ticks)
            for phase in range(schedule.period)
        )
        return [
            averaged(own, schedule.sources) if self.on_average else (own, 1) for own in by_phase
        ]

    @property
    def gains_by_phase(self) -> list[list[GainPart]]:
        return [parts for parts, _ in self._gains_and_scales]

    def scale(self, phase: int) -> int:
        """Give the factor that makes a mean change whole."""
        return self._gains_and_scales[phase % self.rule.schedule.period][1]

    @cached_property
    def reach(self) -> Neighborhood:
        """The offsets that any part of the gain reads."""
        parts = (part for parts in self.gains_by_phase for part in parts)
        return Neighborhood(tuple(sorted({each.offset for part in parts for each in part.inputs})))

    @cached_property
    def _entries_by_phase(self) -> list[int]:
        return [
            sum(math.prod(part.amount.input_sizes) * part.amount.cost for part in parts)
            for parts in self.gains_by_phase
        ]

    @property
    def entries(self) -> int:
        return self.rule.schedule.entries if self.weights else sum(self._entries_by_phase)

    @cached_property
    def slowness(self) -> int:
        """Estimate how much longer `changes` takes than a step of most rules."""
        parts = (part for parts in self.gains_by_phase for part in parts) if self.on_average else ()
        return slowness(self.rule) * max((part.amount.cost for part in parts), default=1)

    @property
    def is_quick(self) -> bool:
        return self.entries <= (QUICK_TABLE if self.weights else _QUICK_TABLE_OF_A_QUANTITY)

    @property
    def suits_solver(self) -> bool:
        return not self.is_quick and all(body.expressible for body in self.rule.bodies)

    @property
    def tabulable(self) -> bool:
        if self.weights:
            return self.rule.schedule.tabulable
        return max(self._entries_by_phase) <= limits.TABLE_ENTRIES.most

    def changes(self, batch: Snapshot) -> Array:
        """Work out how much the sum of each torus grows in one step, modulo the modulus."""
        if self.on_average:
            return self._scaled_mean_changes(batch)
        after = self.quantity.sums(self.rule.schedule.step(batch), batch.time + self.ticks)
        changes = after - self.quantity.sums(batch.cells, batch.time)
        if self.modulus:
            kind = np.promote_types(changes.dtype, signed_type(self.modulus))
            return np.asarray(changes.astype(kind) % self.modulus)
        return np.asarray(changes)

    def _scaled_mean_changes(self, batch: Snapshot) -> Array:
        schedule = self.rule.schedule
        layers = {CELL: batch.cells, **batch.draws}
        parts = self.gains_by_phase[batch.time % schedule.period]
        kind = signed_type(2 * batch.cells[0].size * sum(part.amount.largest for part in parts))
        changes = np.zeros(len(batch.cells), kind)
        for place, inputs, amount in parts:
            own = place_in_tiles(place, schedule.tile)
            gains = amount.compute([neighbors_at(layers[name], at)[own] for at, name in inputs])
            gains = np.broadcast_to(gains, batch.cells[own].shape)
            changes += gains.reshape(len(changes), -1).sum(axis=1, dtype=kind)
        return changes

    def first_failure(self, batch: Snapshot) -> Snapshot | None:
        changing = np.flatnonzero(self.changes(batch))
        # A list as the index makes a copy, which lets the batch go.
        return batch.part([changing[0]]).part(0) if changing.size else None
