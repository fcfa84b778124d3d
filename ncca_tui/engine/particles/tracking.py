"""Following one particle of a conserving rule on a line.

A cell holds as many particles as its weight is above the least. Particles keep their order, so the
k-th before a step is the k-th after it, and the flux through one boundary fixes the numbering.
"""

from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.particles.crossing import crossing
from ncca_tui.engine.running.history import History


class Particles:
    def __init__(self, rule: Rule) -> None:
        limits.PARTICLES.enforce(max(rule.states.heights()))
        self.rule = rule
        self.heights = np.array(rule.states.heights(), np.int64)

    def entering(self, snapshot: Snapshot) -> int:
        """Return the flux into the first cell of the ring, from the last."""
        return int(crossing(self.rule, snapshot, -1))

    def cells_of(self, ring: Cells, numbers: Array) -> Array:
        """Find the cells of the particles with these numbers, on the ring repeated for ever."""
        ends = np.cumsum(self.heights[ring])
        laps, rest = np.divmod(numbers, max(ends[-1], 1))
        return np.asarray(np.searchsorted(ends, rest, "right") + laps * ring.size)


class Place(NamedTuple):
    cell: int
    travelled: int
    """Cells to the right since the oldest time that is known."""
    steps: int


def _entered(rule: Rule, history: History, times: range) -> Array:
    """Return the flux into the first cell at each time, with one batch for each phase."""
    amounts = np.empty(len(times), np.int64)
    period = rule.schedule.period
    for first in range(min(period, len(times))):
        snapshots = [history.snapshot(time) for time in times[first::period]]
        draws = {
            name: np.stack([each.draws[name] for each in snapshots]) for name in rule.schedule.noise
        }
        batch = Snapshot(np.stack([each.cells for each in snapshots]), snapshots[0].time, draws)
        amounts[first::period] = crossing(rule, batch, -1)
    return amounts


class WorldLine:
    """One particle through a run. It watches the run, so that it misses no step."""

    def __init__(self, particles: Particles, history: History, time: int, cell: int) -> None:
        """Follow the first particle from this cell on. The ring must hold one."""
        self._particles = particles
        self._history = history
        times = range(history.first, history.last + 1)
        crossed = _entered(particles.rule, history, times)
        self._crossed = dict(zip(times, (np.cumsum(crossed) - crossed).tolist(), strict=True))
        self._origin = (history.first, history[history.first])
        self.number = int(particles.heights[history[time][:cell]].sum()) - self._crossed[time]
        history.watchers.append(self._extend)

    def _extend(self) -> None:
        history = self._history
        entered = self._particles.entering(history.snapshot(history.last - 1))
        self._crossed[history.last] = self._crossed[history.last - 1] + entered
        self._crossed.pop(history.first - 1, None)

    def stop(self) -> None:
        self._history.watchers.remove(self._extend)

    def _unwrapped(self, time: int) -> int:
        number = np.array(self.number + self._crossed[time])
        return int(self._particles.cells_of(self._history[time], number))

    def cell(self, time: int) -> int:
        return self._unwrapped(time) % self._history.start.size

    def place(self, time: int) -> Place:
        now = self._unwrapped(time)
        began, first_ring = self._origin
        then = int(self._particles.cells_of(first_ring, np.array(self.number)))
        return Place(now % first_ring.size, now - then, time - began)
