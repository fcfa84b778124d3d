"""Several schedules that are applied in turn, and together make one step.

They step one after the other. To every analysis they are one ordinary schedule, whose bodies read
all that the last substep depends on. All substeps of a step see the same time and the same draws.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.schedule import CELL, Input, LocalRule, Schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset, moved
from ncca_tui.engine.terms.graph import Term, Terms


@dataclass(frozen=True, eq=False)
class Substeps:
    schedules: Sequence[Schedule]

    noun = "substeps"
    states_motion = False

    @property
    def bodies(self) -> list[Body]:
        return [body for schedule in self.schedules for body in schedule.bodies]

    def step(self, snapshot: Snapshot) -> Cells:
        for schedule in self.schedules:
            snapshot = snapshot._replace(cells=schedule.step(snapshot))
        return snapshot.cells


class Composite(Body):
    """The whole step of the cell at one place of the tile, in one phase."""

    statement: Substeps

    def __init__(self, substeps: Substeps, phase: int, place: Offset) -> None:
        self._phase = phase
        self._place = place
        self._wanted: list[Array] = []
        """For each substep, the offsets of the cells whose results are needed."""
        self.reads = 0
        wanted = np.zeros((1, len(place)), np.int64)
        draws: dict[tuple[str, Offset], int] = {}
        for schedule in reversed(substeps.schedules):
            self._wanted.insert(0, wanted)
            groups = _by_local_rule(schedule, phase, wanted, place)
            reads = sum(len(local.inputs) * len(cells) for local, cells in groups)
            limits.SUBSTEP_READS.enforce(reads)
            self.reads += reads
            for local, cells in groups:
                for (name, offset), size in zip(local.draws, local.body.draw_sizes, strict=True):
                    draws |= {(name, tuple(cell)): size for cell in (cells + offset).tolist()}
            read = (cells[:, None] + local.neighborhood.offsets for local, cells in groups)
            wanted = _distinct(np.concatenate([each.reshape(-1, len(place)) for each in read]))
        last = substeps.schedules[-1].local_rule_at(phase, place).body
        super().__init__(last.q, len(wanted), [draws[key] for key in sorted(draws)])
        self.statement = substeps
        self.radices = max((body.radices for body in substeps.bodies), key=len)
        self.words_at_once = min(body.words_at_once for body in substeps.bodies)
        self._neighborhood = Neighborhood(tuple(map(tuple, wanted.tolist())))
        self._draws = tuple(sorted(draws))

    @cached_property
    def _levels(self) -> list[dict[Offset, LocalRule]]:
        """For each substep, the cells whose results are needed, with their local rules."""
        limits.COMPOSED_READS.enforce(self.reads, "use fewer substeps")
        return [
            {
                tuple(cell): schedule.local_rule_at(self._phase, moved(self._place, cell))
                for cell in wanted.tolist()
            }
            for schedule, wanted in zip(self.statement.schedules, self._wanted, strict=True)
        ]

    def local_rule(self) -> LocalRule:
        return LocalRule(self._neighborhood, self, self._draws)

    def _through(self, inputs: Sequence[Any], apply: Callable[[Body, list[Any], bool], Any]) -> Any:
        """Work the substeps out in turn. `apply` is told whether it gives the last result."""
        values = dict(zip(self.local_rule().inputs, inputs, strict=True))
        for level in self._levels:
            results = {}
            for cell, local in level.items():
                own = [values[Input(moved(offset, cell), layer)] for offset, layer in local.inputs]
                results[Input(cell, CELL)] = apply(local.body, own, level is self._levels[-1])
            values |= results
        (result,) = results.values()
        return result

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        return np.asarray(self._through(inputs, lambda body, own, _: body.apply(own)))

    @property
    def expressible(self) -> bool:
        return all(body.expressible for body in self.origins)

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        def expressed(body: Body, own: list[Term], is_last: bool) -> Term:
            return body.express(terms, own, values) if is_last else _position(body, terms, own)

        return int(self._through(inputs, expressed))

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        failures = []

        def noted(body: Body, own: list[Term], is_last: bool) -> Term:
            failures.append(terms.truth(body.express_failure(terms, own)))
            return _position(body, terms, own)

        self._through(inputs, noted)
        return terms.fold("max", failures)


def _by_local_rule(
    schedule: Schedule, phase: int, offsets: Array, place: Offset
) -> list[tuple[LocalRule, Array]]:
    """Sort the cells at some offsets from a place by the local rule that they use."""
    grid = schedule.grid[phase % schedule.period]
    used = grid[tuple(((offsets + place) % schedule.tile).T)]
    return [(local, offsets[used == local]) for local in dict.fromkeys(used.tolist())]


def _distinct(offsets: Array) -> Array:
    """Sort offsets and drop the repeated ones, several times as fast as numpy.unique does."""
    ordered = offsets[np.lexsort(offsets.T[::-1])]
    is_new = np.append(True, (ordered[1:] != ordered[:-1]).any(axis=1))
    return np.asarray(ordered[is_new])


def _position(body: Body, terms: Terms, inputs: Sequence[Term]) -> Term:
    """Give a result as an input for the next body, which relies on its bounds."""
    return terms.within(body.express(terms, inputs, range(body.q)), 0, body.q - 1)


def in_turn(schedules: Sequence[Schedule]) -> Schedule:
    """Make the schedule whose one step is a step of each of these."""
    if len({schedule.grid.ndim for schedule in schedules}) > 1:
        raise InputError("the bodies of these substeps must all have the same dimension")
    shape = tuple(map(math.lcm, *(schedule.grid.shape for schedule in schedules)))
    limits.SCHEDULED_BODIES.enforce(math.prod(shape))
    substeps = Substeps(schedules)
    grid = np.empty(shape, object)
    for phase, *place in np.ndindex(shape):
        grid[(phase, *place)] = Composite(substeps, phase, tuple(place)).local_rule()
    return Schedule.varying(grid)


def substeps_of(schedule: Schedule) -> list[Schedule]:
    """List the schedules that make up each step, or none if it is not made of substeps."""
    first, *others = (body.statement for body in schedule.bodies)
    if not isinstance(first, Substeps) or any(other is not first for other in others):
        return []
    return [Schedule(part.grid, part.kinds, schedule.sources) for part in first.schedules]
