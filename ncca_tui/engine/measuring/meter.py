"""The one meter: what a batch of runs holds of a quantity, and what moves along each axis.

Each cut across an axis passes what entered the lattice, less what the cells before the cut gained.
So one cut and the first moment of the gains give the sum over all cuts.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.particles.crossing import Cut, Step, shield_state
from ncca_tui.engine.running.frame import Frame, inside

_CELLS_AT_ONCE = 2**20
_MOST_STEPS_AT_ONCE = 63


class Reading(NamedTuple):
    """Sums over some steps, for each member of the batch. The first three are by axis."""

    moved: Array
    """What crossed the cuts between cells."""
    entered: Array
    """What crossed the cut before the first cell."""
    left: Array
    """What crossed the cut after the last."""
    held: Array
    """Each cell's share before the steps, if the meter keeps that."""


class Meter:
    """It takes note of steps, and works many of them out at once."""

    def __init__(
        self,
        rule: Rule,
        quantity: Quantity,
        shape: tuple[int, ...],
        step: Step | None = None,
        proved: bool = False,
        keeps_shares: bool = False,
    ) -> None:
        """Take the shape of the batch. Unless its balance is `proved`, that is watched."""
        _require_measurable(rule, quantity, shape[-rule.dimension :])
        self._quantity = quantity
        self._shape = shape
        self._space = range(-rule.dimension, 0)
        self._step = step or rule.schedule.step
        self._proved = proved
        self._keeps_shares = keeps_shares
        self._period = math.lcm(rule.schedule.period, quantity.period)
        self._cuts = [Cut(rule, quantity, axis, step) for axis in self._space]
        self._shield_state = shield_state(rule, quantity)
        margins = Frame(rule).margins
        self._widening = _widening(rule, quantity, margins)
        self._margins = np.add(margins, self._widening).tolist()
        self.cut_counts = [
            max(1, size - any(own))
            for size, own in zip(shape[self._space[0] :], margins, strict=True)
        ]
        """The number of cuts between cells along each axis."""
        self._at_once = min(_MOST_STEPS_AT_ONCE, max(1, _CELLS_AT_ONCE // math.prod(shape)))
        self.only_watches = False
        """While this is set it adds nothing up, which is quicker."""
        self._noted: list[tuple[Snapshot, Cells]] = []
        self.leaks: dict[tuple[int, ...], Snapshot] = {}
        """For each member whose balance has failed, a torus on which it does."""
        self._sums = self._zeros(shape[: self._space[0]])

    def _zeros(self, batch: tuple[int, ...]) -> Reading:
        moved, entered, left = np.zeros((3, *batch, len(self._space)), np.int64)
        held = np.zeros(self._shape if self._keeps_shares else 0, np.int64)
        return Reading(moved, entered, left, held)

    def note(self, before: Snapshot, after: Cells) -> None:
        """Take one step, with the margins of the rule's frame."""
        if self.only_watches and self._proved:
            return
        self._noted.append((before, after))
        if len(self._noted) >= self._at_once:
            self._catch_up()

    def read(self) -> Reading:
        """Give the sums since the last reading."""
        self._catch_up()
        reading = self._sums
        self._sums = self._zeros(reading.moved.shape[:-1])
        return reading

    def keep(self, members: Array) -> None:
        """Go on with only these members, just after a reading."""
        self._sums = self._zeros((len(members),))

    def currents(self, moved: Array, steps: int) -> Array:
        """Turn what has moved into a mean for each cell and step."""
        sizes = np.array(self._shape[self._space[0] :])
        return np.asarray(moved / (sizes.prod() // sizes * self.cut_counts * steps))

    def _catch_up(self) -> None:
        noted = self._noted
        self._noted = []
        for first in range(min(self._period, len(noted))):
            befores, afters = zip(*noted[first :: self._period], strict=True)
            cells = self._stacked([before.cells for before in befores])
            names = befores[0].draws
            draws = {name: self._stacked([each.draws[name] for each in befores]) for name in names}
            self._add(Snapshot(cells, befores[0].time, draws), self._stacked(afters))

    def _stacked(self, layers: Sequence[Cells]) -> Cells:
        """Make time the last axis of the batch."""
        axis = self._space[0] - 1
        return np.stack(layers, axis) if layers[1:] else np.expand_dims(layers[0], axis)

    def _add(self, before: Snapshot, after: Cells) -> None:
        if any(map(any, self._widening)):
            before = _widened(before, self._widening)
            after = self._step(before)
        shares = self._quantity.shares(before.cells, before.time)
        if self._keeps_shares and not self.only_watches:
            self._sums.held[...] += inside(self._over_time(shares), self._margins)
        if len(self.leaks) == math.prod(self._sums.moved.shape[:-1]):
            return
        loss = self._loss(before, shares, after)
        for axis in () if self.only_watches else self._space:
            passed = self._passed(before, loss, axis)
            # What only moves about beyond the ends of other axes is no part of the current.
            margins = [(0, 0) if other == axis else self._margins[other] for other in self._space]
            if any(map(any, margins)):
                rim = before._replace(cells=before.cells.copy())
                inside(rim.cells, margins)[...] = self._shield_state
                own = self._quantity.shares(rim.cells, rim.time)
                passed -= self._passed(rim, self._loss(rim, own, self._step(rim)), axis)
            for total, amount in zip(self._sums, passed, strict=False):
                total[..., axis] += amount

    def _over_time(self, values: Array) -> Array:
        axis = self._space[0] - 1
        if values.shape[axis] == 1:
            return values.squeeze(axis)
        kind = signed_type(2 * self._quantity.largest * values.shape[axis])
        return np.asarray(values.sum(axis, np.promote_types(kind, values.dtype)))

    def _loss(self, before: Snapshot, shares: Array, after: Cells) -> Array:
        """Add up over time what each cell loses, and watch that each step loses nothing in all."""
        losses = shares - self._quantity.shares(after, before.time + 1)
        loss = self._over_time(losses)
        space = tuple(self._space)
        # Sums that wrap around are far quicker, and the exact one over time backs them up.
        if not self._proved and (losses.sum(space, losses.dtype).any() or loss.sum(space).any()):
            self._note_leaks(before, losses.sum(space))
        return loss

    def _note_leaks(self, steps: Snapshot, losses: Array) -> None:
        for member in map(tuple, np.argwhere(losses.any(axis=-1)).tolist()):
            if member not in self.leaks:
                first = int(np.flatnonzero(losses[member])[0])
                # A list as the index makes a copy, which lets the batch go.
                self.leaks[member] = steps.part(member).part([first]).part(0)

    def _passed(self, before: Snapshot, loss: Array, axis: int) -> Array:
        """Give what crossed all cuts between cells, the cut before them, and the one after."""
        cut = self._cuts[axis]
        first = self._margins[axis][0]
        slab = cut.slab(before, first)
        crossed, lost = cut.losses(slab)
        if not self._proved and lost.any():
            self._note_leaks(slab, lost)
        entered = crossed.sum(axis=-1)
        others = tuple(other for other in self._space if other != axis)
        size = self._shape[axis]
        along = (loss.sum(others, np.int64) if others else loss)[..., first : first + size]
        moment = np.einsum("...j,j->...", along, np.arange(size)[::-1])
        left = entered + along.sum(axis=-1) if any(self._margins[axis]) else entered
        return np.array([self.cut_counts[axis] * entered + moment, entered, left])


def sum_inside(
    rule: Rule, quantity: Quantity, snapshot: Snapshot, margins: Sequence[tuple[int, int]]
) -> int:
    """Add a quantity up over the cells of a snapshot, which has the margins of the rule's frame."""
    _require_fit(quantity, inside(snapshot.cells, margins).shape)
    widening = _widening(rule, quantity, margins)
    shares = quantity.shares(_widened(snapshot._replace(draws={}), widening).cells, snapshot.time)
    kind = signed_type(max(quantity.largest * shares.size, 2**40))
    return int(inside(shares, np.add(margins, widening).tolist()).sum(dtype=kind))


def _widened(snapshot: Snapshot, widening: list[tuple[int, int]]) -> Snapshot:
    if not any(map(any, widening)):
        return snapshot
    widths = [(0, 0)] * (snapshot.cells.ndim - len(widening)) + widening
    draws = {name: np.pad(layer, widths, "edge") for name, layer in snapshot.draws.items()}
    return Snapshot(np.pad(snapshot.cells, widths, "edge"), snapshot.time, draws)


def _require_measurable(rule: Rule, quantity: Quantity, shape: tuple[int, ...]) -> None:
    limits.FLOW_VALUES.enforce(quantity.largest)
    weights = quantity.weights or (0, quantity.largest)
    limits.PARTICLES.enforce(max(weights) - min(weights))
    _require_fit(quantity, shape)


def _require_fit(quantity: Quantity, shape: tuple[int, ...]) -> None:
    if any(size % side for size, side in zip(shape, quantity.tile, strict=False)):
        raise InputError(
            f"a quantity repeats every {size_text(quantity.tile)} cells, "
            f"which do not fit in {size_text(shape)}"
        )


def _widening(
    rule: Rule, quantity: Quantity, margins: Sequence[tuple[int, int]]
) -> list[tuple[int, int]]:
    """Count the further cells beyond each end that a quantity reads, in whole tiles of both."""
    widening = []
    for axis, own in enumerate(margins, start=-len(margins)):
        side = math.lcm(rule.schedule.tile[axis], quantity.tile_side(axis))
        reach = np.abs(quantity.reach(axis)).tolist() if any(own) else (0, 0)
        before, after = (
            more + -(size + more) % side for size, more in zip(own, reach, strict=True)
        )
        widening.append((before, after))
    return widening
