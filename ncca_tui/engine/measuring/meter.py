"""Stepping many tori together, and adding up what moves along each axis.

Each cut across an axis passes what entered the torus, less what the cells before the cut gained.
So one cut and the first moment of the cells give the sum over all cuts.
"""

import math
from fractions import Fraction

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.measuring.current_zero import current_zero
from ncca_tui.engine.measuring.estimates import Estimate, estimate
from ncca_tui.engine.particles.crossing import crossing
from ncca_tui.engine.running.chance import Chance
from ncca_tui.engine.running.orbits import closure_between, marked

_SHORTEST_WATCH = 16


def first_moments(heights: Array, dimension: int) -> Array:
    """For each torus and axis, the sum of the particles' distances to the far end."""
    moments = []
    for axis in range(-dimension, 0):
        others = tuple(other for other in range(-dimension, 0) if other != axis)
        profile = heights.sum(axis=others, dtype=np.int64) if others else heights
        moments.append(np.einsum("...j,j->...", profile, np.arange(heights.shape[axis])[::-1]))
    return np.stack(moments, axis=-1)


class FlowMeter:
    """Each torus is compared with an earlier copy of itself, which is renewed ever less often."""

    def __init__(self, rule: Rule, tori: Cells, steps: int, seed: int) -> None:
        heights = rule.states.heights()
        limits.PARTICLES.enforce(max(heights))
        self.time = 0
        self.open = np.arange(len(tori))
        self.periods: list[int | None] = [None] * len(tori)
        self._rule = rule
        self._chance = Chance(rule.schedule, seed)
        self._tori = tori
        self._shape = tori.shape[1:]
        self._heights = np.array(heights, signed_type(max(heights)))
        self._cells_are_heights = heights == tuple(range(rule.q))
        self.zero = current_zero(rule)
        self._latest = Estimate(*np.zeros((3, len(tori), rule.dimension)))
        self._moved = np.zeros((steps, len(tori), rule.dimension), np.int64)
        self._moment = self._first_moments(tori)
        self._remember()

    def _first_moments(self, tori: Cells) -> Array:
        heights = tori if self._cells_are_heights else self._heights.take(tori)
        return first_moments(heights, self._rule.dimension)

    def _remember(self) -> None:
        self._since = self.time
        self._earlier = dict(zip(self.open.tolist(), self._tori, strict=True))

    def step(self) -> None:
        rule = self._rule
        now = self._chance.snapshot(self._tori, self.time)
        self._tori = rule.schedule.step(now)
        entered = np.stack([crossing(rule, now, axis) for axis in range(-rule.dimension, 0)], -1)
        before = self._moment
        self._moment = self._first_moments(self._tori)
        moved = np.multiply(self._shape, entered) + before - self._moment
        if self.time == len(self._moved):
            self._moved = np.concatenate((self._moved, np.zeros_like(self._moved)))
        self._moved[self.time, self.open] = moved
        waited = self.time - self._since
        if waited and waited % rule.schedule.period == 0 and not rule.schedule.noise:
            alike = (moved == self._moved[self._since, self.open]).all(axis=1)
            self._close(
                [
                    row
                    for row in np.flatnonzero(alike).tolist()
                    if self._repeats(row, now.cells[row])
                ]
            )
        self.time += 1
        if self.time - self._since > max(_SHORTEST_WATCH, self.time // 4, rule.schedule.period):
            self._remember()

    def _repeats(self, row: int, torus: Cells) -> bool:
        earlier = self._earlier[self.open[row]]
        schedule = self._rule.schedule
        if torus.ndim == 1:
            doubled = earlier.tobytes() * 2
            found = doubled.find(torus.tobytes())
            while found >= 0 and found % (torus.itemsize * schedule.tile[0]):
                found = doubled.find(torus.tobytes(), found + 1)
            return bool(found >= 0)
        # A shift only reorders the sums of the rows, which is much quicker to compare.
        then, now = (np.sort(cells.sum(axis=-1), None) for cells in (earlier, torus))
        if not np.array_equal(then, now):
            return False
        return (
            closure_between(marked(earlier, schedule, 0), marked(torus, schedule, 0), 0, 1)
            is not None
        )

    def _close(self, rows: list[int]) -> None:
        period = self.time - self._since
        size = period * math.prod(self._shape)
        for point in self.open[rows].tolist():
            self.periods[point] = period
            moved = self._moved[self._since : self.time, point].astype(object).sum(axis=0)
            self._latest.mean[point] = [
                Fraction(amount, size) - zero
                for amount, zero in zip(moved, self.zero.current, strict=True)
            ]
            self._latest.error[point] = np.nan
            self._latest.drift[point] = 0
        self.stop(rows)

    def stop(self, rows: list[int]) -> None:
        """Step no further the tori at these places of `open`. They keep their last estimate."""
        if rows:
            self.open = np.delete(self.open, rows)
            self._tori = np.delete(self._tori, rows, axis=0)
            self._moment = np.delete(self._moment, rows, axis=0)

    def currents(self) -> Estimate:
        """Estimate the current of each torus along each axis. A closed orbit has no error."""
        size = math.prod(self._shape)
        found = estimate(self._moved[: self.time, self.open], self._rule.schedule.period)
        self._latest.mean[self.open] = found.mean / size - np.array(self.zero.current, float)
        self._latest.error[self.open] = found.error / size
        self._latest.drift[self.open] = found.drift
        return self._latest
