"""The current of many tori, each of which is stepped until its orbit closes or it is stopped."""

import math
from fractions import Fraction

import numpy as np

from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.measuring.currents.meter import Meter
from ncca_tui.engine.measuring.currents.zero import current_zero
from ncca_tui.engine.measuring.flow.estimates import Estimate, estimate
from ncca_tui.engine.measuring.settling import STRETCHES
from ncca_tui.engine.measuring.steps import Steps
from ncca_tui.engine.particles.crossing import crossing
from ncca_tui.engine.running.orbits import is_shifted_copy
from ncca_tui.engine.running.run import Run

_SHORTEST_WATCH = 16
_CREEPING = 3


class OrbitMeter:
    """Each torus is compared with an earlier copy of itself, which is renewed ever less often."""

    def __init__(self, rule: Rule, tori: Cells, seed: int, proved: bool, pin: int | None) -> None:
        """A `pin` is the place of a fixed cell on a ring, such as a wall."""
        self._meter = Meter.by_cuts(rule, Total(rule.states.weights()), proved)
        self.has_leaked = False
        self.open = np.arange(len(tori))
        self.periods: list[int | None] = [None] * len(tori)
        self.zero = current_zero(rule, tori)
        self._rule = rule
        self._run = Run(rule, tori, seed)
        self._shape = tori.shape[1:]
        mean, error, drift = np.zeros((3, len(tori), rule.dimension))
        deviations = np.zeros((len(tori), STRETCHES, rule.dimension))
        self._latest = Estimate(mean, error, drift, deviations)
        self._moved = np.zeros((_SHORTEST_WATCH, len(tori), rule.dimension), np.int64)
        self._shifted = None if pin is None else np.zeros_like(self._moved)
        """How much more crossed all the cuts than the pin's. In a steady state that is nothing."""
        self._turn = -(pin or 0) // rule.schedule.tile[-1] * rule.schedule.tile[-1]
        self._remember()

    def _remember(self) -> None:
        self._since = self.time
        self._earlier = dict(zip(self.open.tolist(), self._run.cells, strict=True))

    @property
    def time(self) -> int:
        return self._run.time

    def step(self) -> None:
        schedule = self._rule.schedule
        before = self._run.step()
        draws = {name: self._turned(layer) for name, layer in before.draws.items()}
        turned = Snapshot(self._turned(before.cells), before.time, draws)
        steps = Steps([turned], self._turned(self._run.cells), self._run.frame.margins)
        motion = self._meter.read(steps)
        self.has_leaked |= bool(motion.made.any() or motion.is_unknown.any())
        moved = motion.moved
        if before.time == len(self._moved):
            self._moved = _doubled(self._moved)
            self._shifted = None if self._shifted is None else _doubled(self._shifted)
        self._moved[before.time, self.open] = moved
        if self._shifted is not None:
            entered = crossing(self._rule, turned, -1)[:, None]
            self._shifted[before.time, self.open] = moved - entered * self._shape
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

    def _turned(self, layer: Cells) -> Cells:
        """Put the meter's first cut at the pin."""
        return np.roll(layer, self._turn, -1) if self._turn else layer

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
            self._latest.deviations[point] = 0
        self.stop(rows)

    def stop(self, rows: list[int]) -> None:
        """Step no further the tori at these places of `open`. They keep their last estimate."""
        if rows:
            self.open = np.delete(self.open, rows)
            self._run.cells = np.delete(self._run.cells, rows, axis=0)

    def currents(self) -> Estimate:
        """Estimate the current of each torus along each axis. A closed orbit has no error."""
        size = math.prod(self._shape)
        if not self.time:
            return self._latest
        period = self._rule.schedule.period
        found = estimate(self._moved[: self.time, self.open], period)
        drift = found.drift
        if self._shifted is not None:
            centre = estimate(self._shifted[: self.time, self.open], period)
            creep = np.abs(centre.mean) / np.fmax(centre.error, 1 / size)
            drift = np.where(creep > _CREEPING, np.inf, drift)
        self._latest.mean[self.open] = found.mean / size - np.array(self.zero.current, float)
        self._latest.error[self.open] = found.error / size
        self._latest.drift[self.open] = drift
        self._latest.deviations[self.open] = found.deviations
        return self._latest


def _doubled(series: Cells) -> Cells:
    return np.concatenate((series, np.zeros_like(series)))
