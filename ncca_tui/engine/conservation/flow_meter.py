"""Stepping many tori together, and adding up what moves along each axis.

Each cut across an axis passes what entered the torus, less what the cells before the cut gained.
So one cut and the first moment of the cells give the sum over all cuts.
"""

import math

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells, signed_type
from ncca_tui.engine.automaton.chance import Chance
from ncca_tui.engine.automaton.closure import closure_between, marked
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.crossing import crossing

_SHORTEST_WATCH = 16
_BATCHES = 10

Vector = tuple[float, ...]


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
        self._exact = np.zeros((len(tori), rule.dimension))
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
        now = self._chance.moment(self._tori, self.time)
        self._tori = rule.schedule.step(now)
        entered = np.stack(
            [crossing(rule, now, axis, rule.states.vacuum) for axis in range(-rule.dimension, 0)],
            -1,
        )
        before = self._moment
        self._moment = self._first_moments(self._tori)
        moved = np.multiply(self._shape, entered) + before - self._moment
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
        if not rows:
            return
        period = self.time - self._since
        for point in self.open[rows].tolist():
            self.periods[point] = period
            moved = self._moved[self._since : self.time, point].astype(object).sum(axis=0)
            self._exact[point] = moved / (period * math.prod(self._shape))
        self.open = np.delete(self.open, rows)
        self._tori = np.delete(self._tori, rows, axis=0)
        self._moment = np.delete(self._moment, rows, axis=0)

    def currents(self) -> tuple[tuple[Vector, ...], tuple[Vector | None, ...]]:
        """Each point's current and standard error, which is from the means of ten stretches."""
        period = self._rule.schedule.period
        cycles = max(1, (self.time - self.time // 2) // period)
        recent = self._moved[max(0, self.time - cycles * period) : self.time, self.open]
        size = math.prod(self._shape)
        currents = self._exact.copy()
        currents[self.open] = recent.mean(axis=0) / size
        errors: list[Vector | None] = [None] * len(currents)
        if cycles > 1:
            by_cycle = recent.reshape(cycles, period, *recent.shape[1:]).mean(axis=1)
            means = [part.mean(axis=0) for part in np.array_split(by_cycle, min(_BATCHES, cycles))]
            spread = np.std(means, axis=0, ddof=1) / math.sqrt(len(means)) / size
            for point, error in zip(self.open.tolist(), spread.tolist(), strict=True):
                errors[point] = tuple(error)
        return tuple(map(tuple, currents.tolist())), tuple(errors)
