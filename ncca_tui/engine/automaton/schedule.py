"""Which body a cell uses at each time and place, and the noise that it reads.

Phases, tiles and blocks are one thing: a grid of bodies that repeats in time and space. Bodies stay
pure functions. A noisy one takes the drawn bits as further inputs.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells
from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.neighborhood import Neighborhood, Offset
from ncca_tui.engine.automaton.start import size_text

Draws = Mapping[str, Cells]
"""For each name, the bit that every cell drew."""


class Moment(NamedTuple):
    """All that one step depends on. Leading axes of the arrays are a batch."""

    cells: Cells
    time: int = 0
    draws: Draws = {}

    def part(self, index: Any) -> "Moment":
        draws = {name: bits[index] for name, bits in self.draws.items()}
        return Moment(self.cells[index], self.time, draws)


@dataclass(frozen=True, eq=False)
class Case:
    """A body, and where its inputs lie."""

    neighborhood: Neighborhood
    body: Body
    bits: tuple[tuple[str, Offset], ...] = ()
    """The name and offset of each drawn bit that it reads."""

    @property
    def bodies(self) -> list[Body]:
        return [self.body]

    def step(self, cells: Cells, draws: Draws) -> Cells:
        if not self.bits:
            return self.body.step(cells, self.neighborhood)
        bits = [(draws[name], offset) for name, offset in self.bits]
        return self.body.compute_drawn_step(cells, self.neighborhood, bits)

    def step_part(self, cells: Cells, draws: Draws, part: tuple[Any, ...]) -> Cells:
        if self.bits:
            return np.asarray(self.step(cells, draws)[part])
        return self.body.apply([inputs[part] for inputs in self.neighborhood.gather(cells)])


@dataclass(frozen=True, eq=False)
class Schedule:
    cases: Array
    """A `Case` for each phase, and for each place in the tile."""
    kinds: frozenset[str] = frozenset()
    """Which of "phases", "tiles" and "blocks" it was made from."""
    probabilities: Mapping[str, Fraction] = field(default_factory=dict)

    @classmethod
    def of(cls, case: Case) -> "Schedule":
        return cls(np.full((1,) * (1 + case.neighborhood.dimension), case, object))

    @classmethod
    def arranged(cls, parts: Array, kind: str) -> "Schedule":
        """Time t and place p use the schedule at [t, p] of `parts`, modulo its shape."""
        schedules = parts.ravel().tolist()
        if {schedule.cases.ndim for schedule in schedules} != {parts.ndim}:
            raise InputError(f"the bodies of these {kind} must all be {parts.ndim - 1}D")
        shapes = (parts.shape, *(schedule.cases.shape for schedule in schedules))
        shape = tuple(map(math.lcm, *shapes))
        limits.CASES.enforce(math.prod(shape))
        cases = np.empty(shape, object)
        for index in np.ndindex(shape):
            inner = parts[tuple(np.mod(index, parts.shape))].cases
            cases[index] = inner[tuple(np.mod(index, inner.shape))]
        return cls(cases, frozenset({kind}).union(*(schedule.kinds for schedule in schedules)))

    @property
    def period(self) -> int:
        return len(self.cases)

    @property
    def tile(self) -> tuple[int, ...]:
        return tuple(self.cases.shape[1:])

    @cached_property
    def distinct_cases(self) -> list[Case]:
        return list(dict.fromkeys(self.cases.ravel().tolist()))

    @property
    def bodies(self) -> list[Body]:
        return [case.body for case in self.distinct_cases]

    def with_bodies(self, bodies: Sequence[Body]) -> "Schedule":
        """Put other bodies, on the same inputs, in the places of its `bodies`."""
        cases = self.cases.copy()
        for case, body in zip(self.distinct_cases, bodies, strict=True):
            cases[self.cases == case] = replace(case, body=body)
        return replace(self, cases=cases)

    @property
    def block_bodies(self) -> list[Body]:
        """If it is Margolus blocks and nothing else, the body of each corner, row by row."""
        return [case.body for _, case in self.at(0)] if self.kinds == {"blocks"} else []

    @cached_property
    def noise(self) -> tuple[str, ...]:
        """The names that matter. A bit that is certain was made a constant on loading."""
        read = {name for case in self.distinct_cases for name, _ in case.bits}
        return tuple(name for name in self.probabilities if name in read)

    @cached_property
    def features(self) -> tuple[str, ...]:
        """What keeps it from being one function that is the same at every place and time."""
        kinds = sorted(self.kinds) if self.cases.size > 1 else []
        return (*kinds, "noise") if self.noise else tuple(kinds)

    @cached_property
    def neighborhood(self) -> Neighborhood:
        """The cells that any case reads."""
        neighborhoods = {case.neighborhood for case in self.distinct_cases}
        if len(neighborhoods) == 1:
            return neighborhoods.pop()
        return self._around(offset for cells in neighborhoods for offset in cells.offsets)

    @cached_property
    def reach(self) -> Neighborhood:
        """The places whose cell or bits any case reads."""
        bits = [offset for case in self.distinct_cases for _, offset in case.bits]
        return self._around([*self.neighborhood.offsets, *bits])

    def _around(self, offsets: Iterable[Offset]) -> Neighborhood:
        return Neighborhood(tuple(sorted({(0,) * len(self.tile), *offsets})))

    @property
    def entries(self) -> int:
        return sum(case.body.entries for case in self.distinct_cases)

    @property
    def tabulable(self) -> bool:
        """Whether the exact test can hold the tables of one phase at a time."""
        sizes = (
            sum(case.body.entries for _, case in self.at(phase)) for phase in range(self.period)
        )
        return max(sizes) <= limits.TABLE_ENTRIES.most

    def at(self, time: int) -> Iterator[tuple[tuple[int, ...], Case]]:
        """Each place in the tile, with its case."""
        return np.ndenumerate(self.cases[time % self.period])

    def case_at(self, time: int, cell: Offset) -> Case:
        case: Case = self.cases[tuple(np.mod((time, *cell), self.cases.shape))]
        return case

    def require_fit(self, shape: Sequence[int]) -> None:
        shape = tuple(shape[-len(self.tile) :])
        if any(size % side for size, side in zip(shape, self.tile, strict=True)):
            kind = "blocks" if self.kinds >= {"blocks"} and max(self.tile) == 2 else "tiles"
            raise InputError(
                f"{size_text(shape)} cells do not hold whole {kind} of {size_text(self.tile)}; "
                "each size must be a multiple of theirs"
            )

    def step(self, moment: Moment) -> Cells:
        cells, time, draws = moment
        cases = self.cases[time % self.period]
        if cases.size == 1:
            case: Case = cases.item()
            return case.step(cells, draws)
        self.require_fit(cells.shape)
        result = np.empty_like(cells)
        for place, case in self.at(time):
            part: Any = (
                ...,
                *(slice(at, None, side) for at, side in zip(place, self.tile, strict=True)),
            )
            result[part] = case.step_part(cells, draws, part)
        return result
