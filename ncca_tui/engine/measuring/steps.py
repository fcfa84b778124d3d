"""The steps of a run as observers see them: many at once, with the cells beyond any ends."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array, Cells, signed_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.running.chance import Chance, Luck
from ncca_tui.engine.running.frame import Frame
from ncca_tui.engine.space.lattice import Margins, inside
from ncca_tui.engine.space.neighborhood import Offset

_CELLS_AT_ONCE = 2**20
_MOST_STEPS_AT_ONCE = 63


class Reach(NamedTuple):
    """What an observer reads around a cell, and the tile after which it reads alike."""

    offsets: Sequence[Offset] = ()
    tile: tuple[int, ...] = ()


class Steps:
    """Consecutive steps of a batch of runs. In its arrays, time is the last axis before space."""

    def __init__(self, snapshots: Sequence[Snapshot], last: Cells, margins: Margins) -> None:
        """Take what each step began from, and the cells inside the margins after the last."""
        self._snapshots = snapshots
        self._last = last
        self.margins = margins
        self.time_axis = -len(margins) - 1
        self.times = range(snapshots[0].time, snapshots[-1].time + 1)
        self.batch = last.shape[: -len(margins)]
        self.shape = last.shape[-len(margins) :]

    def between(self, first: int, stop: int) -> "Steps":
        """Give some of the steps, counting from 0."""
        if stop - first == len(self.times):
            return self
        following = self._snapshots[stop:]
        last = inside(following[0].cells, self.margins) if following else self._last
        return Steps(self._snapshots[first:stop], last, self.margins)

    def _stacked(self, layers: Sequence[Cells]) -> Cells:
        axis = self.time_axis
        return np.stack(layers, axis) if layers[1:] else np.expand_dims(layers[0], axis)

    @cached_property
    def cells(self) -> Cells:
        """The cells before each step, with the margins."""
        return self._stacked([each.cells for each in self._snapshots])

    @cached_property
    def next_cells(self) -> Cells:
        """The cells after each step, without the margins."""
        later = [inside(each.cells, self.margins) for each in self._snapshots[1:]]
        return self._stacked([*later, self._last])

    def phases(self, period: int) -> Iterator[tuple[slice, tuple[Any, ...]]]:
        """Yield the steps of each phase, and their index in an array."""
        for first in range(min(period, len(self.times))):
            own = slice(first, None, period)
            yield own, (..., own, *[slice(None)] * len(self.shape))

    def snapshot(self, own: slice, index: tuple[Any, ...]) -> Snapshot:
        """Give what the steps of one phase began from, as one batch."""
        snapshots = self._snapshots[own]
        names = snapshots[0].draws
        draws = {name: self._stacked([each.draws[name] for each in snapshots]) for name in names}
        return Snapshot(self.cells[index], snapshots[0].time, draws)

    def shares(self, quantity: Quantity) -> Array:
        """Give each cell's share of a quantity before each step."""
        require_fit(quantity, self.shape)
        if quantity.period == 1:
            return inside(quantity.shares(self.cells, 0), self.margins)
        shares = np.empty(self.cells.shape, signed_type(2 * quantity.largest))
        for own, index in self.phases(quantity.period):
            shares[index] = quantity.shares(self.cells[index], self.times[own.start])
        return inside(shares, self.margins)


def require_fit(quantity: Quantity, shape: tuple[int, ...]) -> None:
    if any(size % side for size, side in zip(shape, quantity.tile, strict=False)):
        raise InputError(
            f"a quantity repeats every {size_text(quantity.tile)} cells, "
            f"which do not fit in {size_text(shape)}"
        )


def over_time(values: Array, axis: int, largest: int) -> Array:
    """Add up along the time axis, in the narrowest type that holds the sums."""
    if values.shape[axis] == 1:
        return values.squeeze(axis)
    kind = signed_type(largest * values.shape[axis])
    return np.asarray(values.sum(axis, np.promote_types(kind, values.dtype)))


class Surroundings:
    """The cells beyond the ends that observers read. Those that no step reads get fresh draws."""

    def __init__(self, rule: Rule, seed: int | Sequence[Luck], reaches: Iterable[Reach]) -> None:
        self._frame = Frame(rule)
        self._further = _further_cells(rule, self._frame.margins, list(reaches))
        self._chance = Chance(rule, seed, self._further) if any(map(any, self._further)) else None
        self.margins = self._chance.frame.margins if self._chance else self._frame.margins

    def around(self, snapshot: Snapshot) -> Snapshot:
        """Widen a snapshot that has the margins of the run."""
        if self._chance is None:
            return snapshot
        cells = self._frame.inside(snapshot.cells)
        drawn = self._chance.draws(cells.shape, snapshot.time)
        wide = self._chance.frame.around(cells, snapshot.time, drawn)
        inside(wide.cells, self._further)[...] = snapshot.cells
        draws = {name: layer.copy() for name, layer in wide.draws.items()}
        for name, layer in draws.items():
            inside(layer, self._further)[...] = snapshot.draws[name]
        return wide._replace(draws=draws)


def _further_cells(rule: Rule, margins: Margins, reaches: list[Reach]) -> Margins:
    """Count the cells that are read beyond the margins, and round up to whole tiles."""
    further = []
    for axis, own in enumerate(margins, start=-len(margins)):
        steps = [0, *(offset[axis] for each in reaches for offset in each.offsets)]
        side = math.lcm(
            rule.schedule.tile[axis], *(each.tile[axis] for each in reaches if each.tile)
        )
        wanted = (max(own[0], -min(steps)), max(own[1], max(steps))) if any(own) else own
        before, after = (size + -size % side - has for size, has in zip(wanted, own, strict=True))
        further.append((before, after))
    return further


class Recorder:
    """It watches a run, and hands its steps on many at a time."""

    def __init__(self, surroundings: Surroundings, take: Callable[[Steps], None]) -> None:
        self._surroundings = surroundings
        self._take = take
        self._snapshots: list[Snapshot] = []
        self._last: Cells

    def __call__(self, before: Snapshot, after: Cells) -> None:
        self._snapshots.append(self._surroundings.around(before))
        self._last = after
        count = len(self._snapshots)
        if count == _MOST_STEPS_AT_ONCE or (count + 1) * after.size > _CELLS_AT_ONCE:
            self.flush()

    def flush(self) -> None:
        snapshots = self._snapshots
        self._snapshots = []
        if snapshots:
            self._take(Steps(snapshots, self._last, self._surroundings.margins))
