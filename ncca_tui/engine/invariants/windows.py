"""The unknowns of a search, and the equation that one step of a torus gives for them.

There is a value for each window with a cell that is not empty in the first slice along each axis,
at each time and place of the stagger; and a constant for each time but the first. No sum of these
is trivial, and every quantity is one of them, apart from sums that cancel around every torus.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.written import ANY
from ncca_tui.engine.base.arrays import Array, Cells, all_words, cell_type
from ncca_tui.engine.invariants.shortening import Key, Pattern
from ncca_tui.engine.invariants.sparse import Rows
from ncca_tui.engine.space.lattice import with_margins

_CELLS_AT_ONCE = 2**21


class Scope(NamedTuple):
    """What a quantity may read, and after how many steps and cells it must repeat."""

    window: tuple[int, ...]
    tile: tuple[int, ...]
    period: int

    @property
    def stagger(self) -> tuple[int, ...]:
        return (self.period, *self.tile)


class Windows:
    def __init__(self, rule: Rule, scope: Scope) -> None:
        """Take a rule whose schedule repeats after whole staggers."""
        self.rule = rule
        self.scope = scope
        self._empty = rule.states.empty
        words = all_words(rule.q, math.prod(scope.window)).reshape(-1, *scope.window)
        axes = range(1, words.ndim)
        is_filled = words != self._empty
        slices = [is_filled.any(axis=tuple(set(axes) - {axis})) for axis in axes]
        self._codes = np.flatnonzero(np.all([each[:, 0] for each in slices], axis=0))
        self.words = words[self._codes]
        self.count = len(self._codes)
        self._boxes = np.stack(
            [each.shape[1] - each[self._codes, ::-1].argmax(axis=1) for each in slices], axis=1
        )
        self._numbers = np.full(len(words), -1, np.int32)
        self._numbers[self._codes] = np.arange(self.count)
        self._positions = math.prod(scope.stagger)
        self._first_constant = self.count * self._positions
        self.size = self._first_constant + scope.period - 1

    def rows_of(self, batches: Iterator[Snapshot]) -> Rows:
        """Give for each torus: its sum after a step, less its sum before."""
        parts = []
        for batch in batches:
            at_once = max(1, _CELLS_AT_ONCE // batch.cells[0].size)
            for first in range(0, len(batch.cells), at_once):
                before = batch.part(slice(first, first + at_once))
                after = self.rule.schedule.step(before)
                both = (
                    self._entries(after, batch.time + 1, 1),
                    self._entries(before.cells, batch.time, -1),
                )
                parts.append(Rows.of(len(after), *map(np.concatenate, zip(*both, strict=True))))
        return Rows.joined(parts)

    def _entries(self, tori: Cells, time: int, sign: int) -> tuple[Array, Array, Array]:
        window, _, period = self.scope
        shape = tori.shape[1:]
        padded = with_margins(tori, [(0, side - 1) for side in window])
        codes = np.zeros(tori.shape, np.int32)
        for corner in np.ndindex(window):
            codes *= self.rule.q
            codes += padded[(slice(None), *map(slice, corner, np.add(corner, shape)))]
        numbers = self._numbers.take(codes).reshape(len(tori), -1)
        rows, cells = np.nonzero(numbers >= 0)
        places = np.ravel_multi_index(
            (time, *np.indices(shape)), self.scope.stagger, "wrap"
        ).ravel()
        columns = places[cells] * self.count + numbers[rows, cells]
        factors = np.full(len(rows), sign)
        if time % period:
            rows = np.append(rows, np.arange(len(tori)))
            columns = np.append(columns, [self._first_constant + time % period - 1] * len(tori))
            factors = np.append(factors, [sign * math.prod(shape)] * len(tori))
        return rows, columns, factors

    def as_patterns(self, values: Array) -> Array:
        """Turn columns of unknowns into the factors of patterns, which go from simple to long.

        Those at the first time and place stand for everywhere, and the others for what they add.
        """
        by_position = values[: self._first_constant].reshape(self._positions, self.count, -1)
        for parents in self._parents():
            by_position[:, parents >= 0] -= by_position[:, parents[parents >= 0]]
        by_position[1:] -= by_position[0]
        return values

    def _parents(self) -> Iterator[Array]:
        """Yield for each window the one with a cell emptied: on a line the last, or else each."""
        words = self.words.reshape(self.count, -1).astype(np.int64)
        units = self.rule.q ** np.arange(words.shape[1])[::-1]
        is_line = self.rule.dimension == 1
        for cell in [self._boxes[:, 0] - 1] if is_line else range(words.shape[1]):
            change = (self._empty - words[np.arange(self.count), cell]) * units[cell]
            yield np.where(change != 0, self._numbers[self._codes + change], -1)

    def order(self) -> Array:
        """List the unknowns from the simplest on: by their box, with those that stagger later."""
        filled = (self.words != self._empty).reshape(self.count, -1).sum(axis=1)
        keys = (self._codes, filled * (self.rule.dimension > 1), *self._boxes.T[::-1])
        staggers = np.arange(self._first_constant) >= self.count
        tiled = [np.tile(key, self._positions) for key in (*keys, self._boxes.prod(axis=1))]
        ranked = np.lexsort((*tiled[:2], staggers, *tiled[2:]))
        return np.concatenate((np.arange(self._first_constant, self.size), ranked))

    def keys_of(self, unknown: int) -> list[Key]:
        """Give the terms that an unknown stands for, once it is the factor of a pattern."""
        if unknown >= self._first_constant:
            time = unknown - self._first_constant + 1
            return [Key((time, *place), Pattern((), ())) for place in np.ndindex(self.scope.tile)]
        position, number = divmod(unknown, self.count)
        box = tuple(self._boxes[number].tolist())
        cells = self.words[number][tuple(map(slice, box))].ravel().tolist()
        if self.rule.dimension > 1:
            cells = [ANY if cell == self._empty else cell for cell in cells]
        where = tuple(map(int, np.unravel_index(position, self.scope.stagger))) if position else ()
        return [Key(where, Pattern(box, tuple(cells)))]

    def alone(self, patches: Cells, random: np.random.Generator) -> Iterator[Snapshot]:
        """Put each patch on an empty torus with room around it, at each time and place."""
        schedule = self.rule.schedule
        room = np.add(patches.shape[1:], schedule.reach.extent) + self.scope.window - 2
        shape = room + -room % schedule.tile
        for time, *place in np.ndindex(schedule.grid.shape):
            tori = np.full((len(patches), *shape), self._empty, cell_type(self.rule.q))
            tori[(slice(None), *map(slice, patches.shape[1:]))] = patches
            yield self.with_draws(np.roll(tori, place, range(1, tori.ndim)), time, random)

    def with_draws(self, tori: Cells, time: int, random: np.random.Generator) -> Snapshot:
        sources = self.rule.schedule.sources
        draws = {
            name: np.asarray(random.integers(sources[name].size, size=tori.shape, dtype=np.uint8))
            for name in self.rule.schedule.noise
        }
        return Snapshot(tori, time, draws)
