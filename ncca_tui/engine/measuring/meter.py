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
from ncca_tui.engine.running.orbits import is_shifted_copy
from ncca_tui.engine.running.run import Run

_SHORTEST_WATCH = 16


def first_moments(heights: Array, dimension: int) -> Array:
    """Add up, for each torus and axis, the particles' distances to the far end."""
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
        self.open = np.arange(len(tori))
        self.periods: list[int | None] = [None] * len(tori)
        self._rule = rule
        self._run = Run(rule, tori, seed)
        self._shape = tori.shape[1:]
        self._heights = np.array(heights, signed_type(max(heights)))
        self._cells_are_heights = heights == tuple(range(rule.q))
        self.zero = current_zero(rule, tori)
        self._latest = Estimate(*np.zeros((3, len(tori), rule.dimension)))
        self._moved = np.zeros((steps, len(tori), rule.dimension), np.int64)
        self._moment = self._first_moments(tori)
        self._remember()

    def _first_moments(self, tori: Cells) -> Array:
        heights = tori if self._cells_are_heights else self._heights.take(tori)
        return first_moments(heights, self._rule.dimension)

    def _remember(self) -> None:
        self._since = self.time
        self._earlier = dict(zip(self.open.tolist(), self._run.cells, strict=True))

    @property
    def time(self) -> int:
        return self._run.time

    def step(self) -> None:
        schedule = self._rule.schedule
        before = self._run.step()
        axes = range(-self._rule.dimension, 0)
        entered = np.stack([crossing(self._rule, before, axis) for axis in axes], -1)
        moved = np.multiply(self._shape, entered) + self._moment
        self._moment = self._first_moments(self._run.cells)
        moved -= self._moment
        if before.time == len(self._moved):
            self._moved = np.concatenate((self._moved, np.zeros_like(self._moved)))
        self._moved[before.time, self.open] = moved
        waited = before.time - self._since
        if waited and waited % schedule.period == 0 and not schedule.noise:
            alike = np.flatnonzero((moved == self._moved[self._since, self.open]).all(axis=1))
            repeating = [
                row
                for row in alike.tolist()
                if is_shifted_copy(self._earlier[self.open[row]], before.cells[row], schedule)
            ]
            self._close(repeating, waited)
        if waited >= max(_SHORTEST_WATCH, self.time // 4, schedule.period):
            self._remember()

    def _close(self, rows: list[int], period: int) -> None:
        size = period * math.prod(self._shape)
        for point in self.open[rows].tolist():
            self.periods[point] = period
            moved = self._moved[self._since :, point][:period].astype(object).sum(axis=0)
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
            self._run.cells = np.delete(self._run.cells, rows, axis=0)
            self._moment = np.delete(self._moment, rows, axis=0)

    def currents(self) -> Estimate:
        """Estimate the current of each torus along each axis. A closed orbit has no error."""
        size = math.prod(self._shape)
        found = estimate(self._moved[: self.time, self.open], self._rule.schedule.period)
        self._latest.mean[self.open] = found.mean / size - np.array(self.zero.current, float)
        self._latest.error[self.open] = found.error / size
        self._latest.drift[self.open] = found.drift
        return self._latest
