"""Which body a cell uses at each time and place, and the noise that it reads.

Phases, tiles and blocks are one thing: a grid of bodies that repeats in time and space. Bodies stay
pure functions. A noisy one takes the draws as further inputs.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.body import QUICK_TABLE, Body, Statement
from ncca_tui.engine.automaton.snapshot import Draws, Snapshot
from ncca_tui.engine.automaton.sources import Mark, Noise, Source
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.space.lattice import neighbors_at, place_in_tiles
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset

CELL = ""


class Input(NamedTuple):
    """One thing that a body reads."""

    offset: Offset
    layer: str
    """CELL, or the name of a noise."""


@dataclass(frozen=True, eq=False)
class LocalRule:
    """A body, and where its inputs lie."""

    neighborhood: Neighborhood
    body: Body
    draws: tuple[tuple[str, Offset], ...] = ()
    """The name and offset of each draw or mark that it reads."""

    @property
    def bodies(self) -> list[Body]:
        return [self.body]

    @cached_property
    def inputs(self) -> list[Input]:
        cells = [Input(offset, CELL) for offset in self.neighborhood.offsets]
        return cells + [Input(offset, name) for name, offset in self.draws]

    def step_part(self, cells: Cells, draws: Draws, part: tuple[Any, ...]) -> Cells:
        """Give the results for some of the cells, which may be fewer where they are all alike."""
        drawn = [neighbors_at(draws[name], offset) for name, offset in self.draws]
        return self.body.apply([inputs[part] for inputs in self.neighborhood.gather(cells) + drawn])


@dataclass(frozen=True, eq=False)
class Schedule:
    grid: Array
    """A `LocalRule` for each phase, and for each place in the tile."""
    kinds: frozenset[str] = frozenset()
    """Which of "phases", "tiles" and "blocks" it was made from."""
    sources: Mapping[str, Source] = field(default_factory=dict)
    """The noise and the marks, by name."""

    @classmethod
    def of(cls, local: LocalRule) -> "Schedule":
        return cls(np.full((1,) * (1 + local.neighborhood.dimension), local, object))

    @classmethod
    def varying(cls, grid: Array) -> "Schedule":
        """Make the schedule of a grid, which has phases or tiles as far as its shape says."""
        kinds = {"phases": len(grid) > 1, "tiles": grid[0].size > 1}
        return cls(grid, frozenset(kind for kind, is_there in kinds.items() if is_there))

    @classmethod
    def arranged(cls, parts: Array, kind: str) -> "Schedule":
        """Let time t and place p use the schedule at [t, p] of `parts`, modulo its shape."""
        schedules = parts.ravel().tolist()
        if {schedule.grid.ndim for schedule in schedules} != {parts.ndim}:
            raise InputError(f"the bodies of these {kind} must all be {parts.ndim - 1}D")
        shapes = (parts.shape, *(schedule.grid.shape for schedule in schedules))
        shape = tuple(map(math.lcm, *shapes))
        limits.SCHEDULED_BODIES.enforce(math.prod(shape))
        grid = np.empty(shape, object)
        for index in np.ndindex(shape):
            inner = parts[tuple(np.mod(index, parts.shape))].grid
            grid[index] = inner[tuple(np.mod(index, inner.shape))]
        return cls(grid, frozenset({kind}).union(*(schedule.kinds for schedule in schedules)))

    def repeated(self, stagger: Sequence[int]) -> "Schedule":
        """Give the same dynamics, on a grid that also holds this period and tile whole."""
        shape = tuple(map(math.lcm, self.grid.shape, stagger))
        if shape == self.grid.shape:
            return self
        limits.SCHEDULED_BODIES.enforce(math.prod(shape))
        grid = np.tile(self.grid, np.floor_divide(shape, self.grid.shape))
        return replace(self.varying(grid), sources=self.sources)

    def of_phase(self, time: int) -> "Schedule":
        """Give the schedule that always does what this one does at some time."""
        return replace(self, grid=self.grid[time % self.period][None])

    @property
    def period(self) -> int:
        return len(self.grid)

    @property
    def tile(self) -> tuple[int, ...]:
        return tuple(self.grid.shape[1:])

    @cached_property
    def local_rules(self) -> list[LocalRule]:
        return list(dict.fromkeys(self.grid.ravel().tolist()))

    @property
    def bodies(self) -> list[Body]:
        return [local.body for local in self.local_rules]

    def with_bodies(self, bodies: Sequence[Body]) -> "Schedule":
        """Put other bodies, on the same inputs, in the places of its `bodies`."""
        grid = self.grid.copy()
        for local, body in zip(self.local_rules, bodies, strict=True):
            grid[self.grid == local] = replace(local, body=body)
        return replace(self, grid=grid)

    @property
    def is_blocks(self) -> bool:
        return self.kinds == {"blocks"}

    @property
    def block_bodies(self) -> list[Body]:
        """If it is Margolus blocks and nothing else, the body of each corner, row by row."""
        return [local.body for _, local in self.at(0)] if self.is_blocks else []

    @cached_property
    def noise(self) -> tuple[str, ...]:
        """The names of the noise and marks that matter. A certain draw became a constant."""
        read = {name for local in self.local_rules for name, _ in local.draws}
        return tuple(name for name in self.sources if name in read)

    @property
    def is_random(self) -> bool:
        return any(isinstance(self.sources[name], Noise) for name in self.noise)

    @cached_property
    def marks(self) -> dict[str, Mark]:
        """The marks that some body reads."""
        read = ((name, self.sources[name]) for name in self.noise)
        return {name: source for name, source in read if isinstance(source, Mark)}

    @cached_property
    def repeating_marks(self) -> dict[str, Mark]:
        """Those that repeat in place and time, as far as a schedule can hold all their periods."""
        repeating: dict[str, Mark] = {}
        for name, mark in self.marks.items():
            with_it = repeating | {name: mark}
            if mark.stagger and math.prod(self._stagger(with_it)) <= limits.SCHEDULED_BODIES.most:
                repeating = with_it
        return repeating

    @cached_property
    def stagger_with_marks(self) -> tuple[int, ...]:
        """The period and the tile after which both the bodies and the repeating marks repeat."""
        return self._stagger(self.repeating_marks)

    def _stagger(self, marks: Mapping[str, Mark]) -> tuple[int, ...]:
        stagger = list(self.grid.shape)
        for steps, rows, columns in filter(None, (mark.stagger for mark in marks.values())):
            for axis, period in ((0, steps), (-2, rows), (-1, columns)):
                stagger[axis] = math.lcm(stagger[axis], period)
        return tuple(stagger)

    @property
    def doubtful_noise(self) -> list[str]:
        """The noise of which rounding hides whether some value can be drawn."""
        return [name for name, source in self.sources.items() if source.doubtful]

    @property
    def every_draw_occurs(self) -> bool:
        """Whether any values of the bodies' inputs can come together in a run."""
        return not (self.marks or self.doubtful_noise)

    @property
    def rounding_error(self) -> Fraction:
        """A bound on how far any chance that a body draws with was rounded."""
        read = (self.sources[name] for name in self.noise)
        return max((each.error for each in read if isinstance(each, Noise)), default=Fraction(0))

    @cached_property
    def features(self) -> tuple[str, ...]:
        """What keeps it from being one function that is the same at every place and time."""
        kinds = sorted(self.kinds) if self.grid.size > 1 else []
        drawn = (
            "noise" if isinstance(self.sources[name], Noise) else "marks" for name in self.noise
        )
        return (*kinds, *dict.fromkeys(drawn))

    @cached_property
    def neighborhood(self) -> Neighborhood:
        """The cells that any body reads."""
        neighborhoods = {local.neighborhood for local in self.local_rules}
        if len(neighborhoods) == 1:
            return neighborhoods.pop()
        return self._around(offset for cells in neighborhoods for offset in cells.offsets)

    @cached_property
    def reach(self) -> Neighborhood:
        """The places whose cell or bits any body reads."""
        bits = [offset for local in self.local_rules for _, offset in local.draws]
        return self._around([*self.neighborhood.offsets, *bits])

    def _around(self, offsets: Iterable[Offset]) -> Neighborhood:
        return Neighborhood(tuple(sorted({(0,) * len(self.tile), *offsets})))

    @property
    def entries(self) -> int:
        return sum(local.body.entries for local in self.local_rules)

    @property
    def suits_solver(self) -> bool:
        return self.entries > QUICK_TABLE and all(body.expressible for body in self.bodies)

    @property
    def tabulable(self) -> bool:
        """Whether the exact test can hold the tables of one phase at a time."""
        sizes = (
            sum(local.body.entries for _, local in self.at(phase)) for phase in range(self.period)
        )
        return max(sizes) <= limits.TABLE_ENTRIES.most

    def at(self, time: int) -> Iterator[tuple[tuple[int, ...], LocalRule]]:
        """Yield each place in the tile, with its local rule at this time."""
        return np.ndenumerate(self.grid[time % self.period])

    def local_rule_at(self, time: int, cell: Offset) -> LocalRule:
        local: LocalRule = self.grid[tuple(np.mod((time, *cell), self.grid.shape))]
        return local

    def require_fit(self, shape: Sequence[int]) -> None:
        shape = tuple(shape[-len(self.tile) :])
        if any(size % side for size, side in zip(shape, self.tile, strict=True)):
            tile = size_text(self.tile)
            is_blocks = self.kinds >= {"blocks"} and max(self.tile) == 2
            cause = f"{size_text(shape)} cells do not hold whole blocks of {tile}"
            if not is_blocks:
                cause = f"the rule repeats every {tile} cells, but there are {size_text(shape)}"
            raise InputError(f"{cause}; each size must be a multiple of {tile}")

    @cached_property
    def _statements(self) -> list[Statement | None]:
        by_phase = (
            {local.body.statement for _, local in self.at(time)} for time in range(self.period)
        )
        return [statements.pop() if len(statements) == 1 else None for statements in by_phase]

    def statement_at(self, time: int) -> Statement | None:
        """Give the statement that all the bodies of a phase share, or None."""
        return self._statements[time % len(self._statements)]

    def step(self, snapshot: Snapshot) -> Cells:
        cells, time, draws = snapshot
        grid = self.grid[time % len(self.grid)]
        if grid.size > 1:
            self.require_fit(cells.shape)
        first: LocalRule = grid.item(0)
        statement = self.statement_at(time)
        if statement and not first.body.uses_table:
            stepped = statement.step(snapshot)
            if stepped is not None:
                return stepped
        if grid.size == 1 and not first.draws:
            return first.body.step(cells, first.neighborhood)
        result = np.empty(cells.shape, cell_type(first.body.q))
        for place, local in self.at(time):
            part = place_in_tiles(place, self.tile)
            result[part] = local.step_part(cells, draws, part)
        return result
