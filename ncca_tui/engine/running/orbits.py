"""Noticing when an orbit closes, exactly or up to a shift."""

import math
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.running.history import History
from ncca_tui.engine.space.lattice import neighbors_at, stretch, with_margins

_MIXER = np.uint64(0x9E3779B97F4A7C15)


class Closure(NamedTuple):
    transient: int
    """The first time on the cycle."""
    period: int
    """The steps after which the very same cells come back."""
    shifted_period: int
    """The steps after which they come back moved by `shift`."""
    shift: tuple[int, ...]


class OrbitWatch:
    """Hashes only suggest a repeat; the cells are then compared.

    It finds the first repeat of any orbit whose period is shorter than the history.
    """

    def __init__(self, history: History) -> None:
        self.closure: Closure | None = None
        self._history = history
        self._times: dict[int, int] = {}
        self._prints: dict[int, int] = {}
        self._forgotten = 0
        if history.start.size <= limits.WATCHED_CELLS.most and not history.rule.sources_read:
            history.watchers.append(self._look)
            self._look()

    def _look(self) -> None:
        history = self._history
        if self.closure:
            return
        while self._forgotten < history.first:
            self._times.pop(self._prints.pop(self._forgotten), None)
            self._forgotten += 1
        now = self._marked(history.last)
        self._prints[history.last] = fingerprint = int(_hashes(now).max())
        earlier = self._times.setdefault(fingerprint, history.last)
        if earlier < history.last:
            self.closure = closure_between(self._marked(earlier), now, earlier, history.last)

    def _marked(self, time: int) -> Cells:
        rule = self._history.rule
        cells = marked(self._history[time], rule.schedule, time)
        if not rule.boundary:
            return cells
        # An edge unlike any cell rules out a shift along an axis that has ends.
        return np.pad(cells.astype(np.int64), self._history.frame.margins, constant_values=-1)


def marked(cells: Cells, schedule: Schedule, time: int) -> Cells:
    """Add to each cell its phase and its place in the tile, which a repeat must share."""
    if schedule.grid.size == 1:
        return cells
    marks = np.arange(schedule.grid.size).reshape(schedule.grid.shape)[time % schedule.period]
    copies = np.floor_divide(cells.shape, schedule.tile)
    return np.asarray(np.tile(marks, copies) + schedule.grid.size * cells.astype(np.int64))


def _hashes(cells: Cells) -> Array:
    """Hash, for each cell, the whole torus as seen from there."""
    hashes = (cells.astype(np.uint64) + 1) * _MIXER
    for axis, size in enumerate(cells.shape):
        for level in range((size - 1).bit_length()):
            moved = stretch(hashes, axis, range(1 << level, size + (1 << level)))
            hashes ^= hashes >> 29
            hashes += moved
            hashes *= _MIXER
    return hashes


def closure_between(old: Cells, new: Cells, then: int, now: int) -> Closure | None:
    sizes = np.array(old.shape)
    origin = np.unravel_index(_hashes(old).argmax(), old.shape)
    hashes = _hashes(new)
    # A pattern that repeats around the torus has several shifts; the shortest is the telling one.
    shifts = (np.argwhere(hashes == hashes.max()) - origin + (sizes - 1) // 2) % sizes
    shifts -= (sizes - 1) // 2
    shift = shifts[np.abs(shifts).sum(axis=1).argmin()]
    if not np.array_equal(neighbors_at(old, -shift), new):
        return None
    whole = math.lcm(*old.shape)
    laps = next(
        laps
        for laps in range(1, whole + 1)
        if whole % laps == 0 and np.array_equal(neighbors_at(old, laps * shift), old)
    )
    return Closure(then, laps * (now - then), now - then, tuple(shift.tolist()))


def is_shifted_copy(earlier: Cells, later: Cells, schedule: Schedule) -> bool:
    """Tell whether one torus is another, moved by whole tiles."""
    if later.ndim == 1:
        twice = with_margins(earlier, [(0, earlier.size)]).tobytes()
        found = twice.find(later.tobytes())
        while found >= 0 and found % (later.itemsize * schedule.tile[0]):
            found = twice.find(later.tobytes(), found + 1)
        return found >= 0
    # A shift only reorders the sums of the rows, which is much quicker to compare.
    then, now = (np.sort(cells.sum(axis=-1), None) for cells in (earlier, later))
    if not np.array_equal(then, now):
        return False
    return bool(closure_between(marked(earlier, schedule, 0), marked(later, schedule, 0), 0, 1))
