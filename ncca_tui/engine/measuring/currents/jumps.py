"""Motion as a sum of jumps: those that a rule states, or those of an account of its steps.

A jump counts towards the current along an axis if it starts inside the lattice, or if it enters
through an end of that axis. So a uniform stream has the same current with ends as without.
"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.bodies.formulas.moves import Movement
from ncca_tui.engine.bodies.formulas.statement import Exchange, Transfer
from ncca_tui.engine.measuring.currents.gauge import Gauge, Motion
from ncca_tui.engine.particles.calculators import OnRun
from ncca_tui.engine.particles.motion import inferred_account
from ncca_tui.engine.space.lattice import Margins, inside, neighbors_at


class Jumps(Gauge):
    @abstractmethod
    def _transfers(self, motion: Motion, before: Snapshot, margins: Margins) -> Iterable[Transfer]:
        """Give the jumps of all cells, those in the margins too."""

    def _count(self, motion: Motion, before: Snapshot, losses: Array, margins: Margins) -> None:
        motion.made[...] = self._gains(losses)
        shape = losses.shape[self._space[0] :]
        for transfer in self._transfers(motion, before, margins):
            self._add(motion, transfer, shape, margins)

    def _add(
        self, motion: Motion, transfer: Transfer, shape: tuple[int, ...], margins: Margins
    ) -> None:
        amounts, jump = transfer
        steps_and_space = (self._space[0] - 1, *self._space)
        is_uniform = all(isinstance(step, int) for step in jump)
        summed = amounts.sum(steps_and_space[0], np.int64, keepdims=True) if is_uniform else amounts

        def weighted(weights: Array | int) -> Array:
            return np.asarray(np.multiply(summed, weights, dtype=np.int64).sum(steps_and_space))

        sources = {
            axis: np.arange(-before, shape[axis] + after).reshape(-1, *[1] * (-axis - 1))
            for axis, (before, after) in zip(self._space, margins, strict=True)
            if before or after
        }
        targets = {axis: places + jump[axis] for axis, places in sources.items()}
        start_ends = _ends_beyond(sources, shape)
        land_ends = _ends_beyond(targets, shape)
        starts_inside = _is_inside(start_ends)
        lands_inside = _is_inside(land_ends)
        for axis in self._space:
            if axis not in sources:
                motion.moved[..., axis] += weighted(jump[axis] * starts_inside)
                continue
            size = shape[axis]
            is_beyond = (sources[axis] < 0) | (sources[axis] >= size)
            first, last = (
                np.clip(each[axis], -(size == 1), size - 1) for each in (sources, targets)
            )
            counts = starts_inside | (is_beyond & lands_inside)
            motion.moved[..., axis] += weighted((last - first) * counts)
        for end in start_ends:
            entered = weighted(start_ends[end] & lands_inside)
            motion.inward[..., *end] += entered - weighted(land_ends[end] & starts_inside)
        if sources:
            inward = lands_inside.astype(np.int8) - starts_inside
            motion.made[...] -= (amounts * inward).sum(self._space, np.int64)


def _ends_beyond(places: dict[int, Array], shape: tuple[int, ...]) -> dict[tuple[int, int], Array]:
    """Tell, for each axis and side, which places lie beyond it. The last axis has the corners."""
    ends = {}
    is_taken = np.zeros((), bool)
    for axis in sorted(places, reverse=True):
        ends[axis, 0] = (places[axis] < 0) & ~is_taken
        ends[axis, 1] = (places[axis] >= shape[axis]) & ~is_taken
        is_taken = is_taken | ends[axis, 0] | ends[axis, 1]
    return ends


def _is_inside(ends: dict[tuple[int, int], Array]) -> Array:
    return np.asarray(sum(ends.values()) == 0)


class StatedJumps(Jumps):
    """The jumps of one `flux` or `move`."""

    is_stated = True

    def _transfers(self, motion: Motion, before: Snapshot, margins: Margins) -> Iterable[Transfer]:
        statement = self.rule.schedule.statement_at(0)
        if isinstance(statement, Exchange):
            return statement.transfers_in(before)
        assert isinstance(statement, Movement)
        weights = self.rule.states.weights()
        table = np.array(weights, signed_type(2 * max(map(abs, weights))))
        table -= weights[statement.states.empty]
        is_there, numbers, by = statement.particles_in(before)
        carried = table.take(before.cells) * is_there
        changes = table.take(statement.positions(numbers)[0]) * is_there - carried
        motion.is_unknown[...] |= _takes_and_gives(self.rule, inside(changes, margins), margins)
        return [Transfer(carried, by)]


class AccountedJumps(Jumps):
    """The jumps of the account that suits a conserving rule."""

    def __init__(self, rule: Rule) -> None:
        super().__init__(rule)
        self._account = inferred_account(rule)
        # What a cell beyond an end takes from the inside depends on all that it reads.
        self.reach = 2 * max(abs(step) for offset in rule.schedule.reach.offsets for step in offset)

    def _transfers(self, motion: Motion, before: Snapshot, margins: Margins) -> Iterable[Transfer]:
        made = self._account.transfers_by(OnRun, before)
        return [Transfer(amounts, jump) for jump, amounts in made.items()]


class Source(Gauge):
    """A substep that makes or removes particles where they are, as a ramp does."""

    is_stated = True

    def _count(self, motion: Motion, before: Snapshot, losses: Array, margins: Margins) -> None:
        motion.made[...] = self._gains(losses)
        motion.is_unknown[...] = _takes_and_gives(self.rule, -losses, margins)


class Unknown(Gauge):
    """What stands in where no account tells the motion inside from that beyond the ends."""

    def _count(self, motion: Motion, before: Snapshot, losses: Array, margins: Margins) -> None:
        motion.is_unknown[...] = True


def _takes_and_gives(rule: Rule, gains: Array, margins: Sequence[tuple[int, int]]) -> Array:
    """Tell for each run whether a cell gains while one that it reads loses, which may be a move."""
    steps_and_space = tuple(range(-len(margins) - 1, 0))
    found = np.zeros(gains.shape[: steps_and_space[0]], bool)
    if gains.min() < 0 < gains.max():
        gains = np.pad(gains, [(0, 0)] * (gains.ndim - len(margins)) + list(margins))
        for offset in rule.neighborhood.offsets:
            found |= ((gains > 0) & neighbors_at(gains < 0, offset)).any(steps_and_space)
    return found
