"""What every account of motion gives: its jumps, the patterns behind them, and a step's transfers.

An account only says how many particles make one jump from one cell. All the rest follows here.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from typing import ClassVar, Literal, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.amounts import OfCell
from ncca_tui.engine.automaton.body import QUICK_TABLE, OfResult
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.particles.calculators import Calculator, InTerms, OnTables, OnTorus, Value
from ncca_tui.engine.particles.covering import cover
from ncca_tui.engine.running.samples import random_snapshots
from ncca_tui.engine.space.lattice import place_in_tiles
from ncca_tui.engine.space.neighborhood import Offset, moved

AccountName = Literal["stated", "order", "blocks", "shares"]
STAGE = "Finding the jumps"
WORTH_SAMPLING = 2**12


class Departure(NamedTuple):
    """A jump from a cell at some place of the tile, in some phase. That cell is the origin."""

    phase: int
    place: Offset
    jump: Offset


class MovePattern(NamedTuple):
    """Where the pattern matches, so many particles make the departure."""

    departure: Departure
    pattern: dict[Offset, tuple[int, ...]]
    """The positions of the states allowed at each offset that matters."""
    particles: int


class Account(ABC):
    """One way to tell where the particles of a conserving rule go."""

    name: ClassVar[AccountName]

    def __init__(self, rule: Rule) -> None:
        self.rule = rule
        self._origin = (0,) * rule.dimension
        heights = rule.states.heights()
        self._held = OfCell(heights)
        self._results = {body: OfResult(body, heights) for body in rule.bodies}
        self._largest = 4 * (sum(rule.schedule.reach.extent) + 1) * max(heights)

    @abstractmethod
    def possible_jumps(self, phase: int, place: Offset, progress: Progress) -> Iterator[Offset]:
        """Yield the jumps that a cell may make. Some of them may never occur."""

    @abstractmethod
    def count(self, departure: Departure, calculator: Calculator) -> Value:
        """Work out how many particles make a departure."""

    @property
    def distinct_phases(self) -> range:
        """The phases whose moves differ."""
        return range(self.rule.schedule.period)

    def _held_now(self, calculator: Calculator, cell: Offset) -> Value:
        return calculator.value(self._held, cell, [Input(self._origin, CELL)])

    def _held_next(
        self,
        calculator: Calculator,
        departure: Departure,
        cell: Offset,
        is_shown: Callable[[Offset], bool] = lambda _: True,
    ) -> Value:
        """Work out the particles in a cell after the step, if it reads only some of its offsets."""
        local = self.rule.schedule.local_rule_at(departure.phase, moved(departure.place, cell))
        return calculator.value(self._results[local.body], cell, local.inputs, is_shown)

    def departures(self, phases: range, progress: Progress) -> Iterator[Departure]:
        for phase in phases if self.rule.q > 1 else ():
            for place in np.ndindex(self.rule.schedule.tile):
                for jump in self.possible_jumps(phase, place, progress):
                    progress(STAGE, None)
                    yield Departure(phase, place, jump)

    def transfers(self, snapshot: Snapshot) -> dict[Offset, Array]:
        """Give, for each jump that is made in a step, how many particles make it from each cell."""
        return self.transfers_by(OnTorus, snapshot)

    def transfers_by(self, kind: type[OnTorus], snapshot: Snapshot) -> dict[Offset, Array]:
        calculator = kind(self.rule.states.lightest, self._largest, snapshot)
        phase = snapshot.time % self.rule.schedule.period
        made: dict[Offset, Array] = {}
        for departure in self.departures(range(phase, phase + 1), silent):
            counts = np.broadcast_to(self.count(departure, calculator), snapshot.cells.shape)
            part = place_in_tiles(departure.place, self.rule.schedule.tile)
            if counts[part].any():
                made.setdefault(departure.jump, np.zeros_like(counts))[part] = counts[part]
        return dict(sorted(made.items()))

    @cached_property
    def sample(self) -> list[tuple[Snapshot, dict[Offset, Array]]]:
        """Some fixed random steps, each with its transfers."""
        snapshots = random_snapshots(self.rule, rounds=2, cells=2**14)
        return [(snapshot, self.transfers(snapshot)) for snapshot in snapshots]

    @property
    def sampled_jumps(self) -> set[Offset]:
        return {jump for _, made in self.sample for jump in made}

    @cached_property
    def _known_jumps(self) -> set[Offset]:
        """Jumps that need no proof. A small rule is gone through sooner than it is sampled."""
        if self.rule.schedule.entries <= WORTH_SAMPLING:
            return set()
        found = self.sampled_jumps
        random = np.random.default_rng(0)
        # Long jumps need room.
        for snapshot, _ in self.sample:
            is_kept = random.random(snapshot.cells.shape) < 2 / len(self.rule.schedule.reach)
            sparse = np.where(is_kept, snapshot.cells, self.rule.states.lightest)
            found.update(self.transfers(snapshot._replace(cells=sparse)))
        return found

    def jumps(self, progress: Progress = silent) -> list[Offset] | None:
        """List exactly the jumps that occur, or give None if the rule is too large to tell."""
        found = set()
        with budget.one_answer(), suppress(LimitError):
            for departure in self.departures(self.distinct_phases, progress):
                is_known = departure.jump in found or departure.jump in self._known_jumps
                if is_known or self.can_occur(self.count, departure, progress):
                    found.add(departure.jump)
            return sorted(found)
        return None

    def can_occur(
        self,
        count: Callable[[Departure, Calculator], Value],
        departure: Departure,
        progress: Progress,
    ) -> bool:
        """Decide whether a count is ever above 0: by a quick table, the solver or a large table."""
        filler = self.rule.states.lightest
        on_tables = partial(OnTables, filler, self._largest)
        if not all(body.expressible for body in self.rule.bodies):
            return bool(count(departure, on_tables(limits.JUMP_ENTRIES)).max() > 0)
        with suppress(LimitError):
            quick = limits.JUMP_ENTRIES._replace(most=QUICK_TABLE)
            if self.rule.schedule.entries <= QUICK_TABLE:
                return bool(count(departure, on_tables(quick)).max() > 0)
        from ncca_tui.engine.solving.satisfying import satisfy

        calculator = InTerms(filler, self.rule.states.radices)
        positive = calculator.apply(">", count(departure, calculator), calculator.number(0))
        return satisfy(calculator.terms, positive, STAGE, progress) is not None

    def moves(self, progress: Progress = silent) -> list[MovePattern]:
        """List patterns that give every transfer. The rule must have no noise."""
        assert not self.rule.schedule.noise
        limits.DESCRIBED_ENTRIES.enforce(self.rule.schedule.entries)
        moves = []
        for departure in self.departures(self.distinct_phases, progress):
            tables = OnTables(self.rule.states.lightest, self._largest, limits.DESCRIBED_ENTRIES)
            inputs, counts = tables.in_order(self.count(departure, tables))
            offsets = [each.offset for each in inputs]
            outermost_first = sorted(range(len(offsets)), key=lambda at: -math.hypot(*offsets[at]))
            for particles in np.unique(counts[counts > 0]).tolist():
                for box in cover(counts == particles, outermost_first, progress):
                    pattern = {
                        offset: tuple(np.flatnonzero(allowed).tolist())
                        for offset, allowed in zip(offsets, box, strict=True)
                        if not allowed.all()
                    }
                    moves.append(MovePattern(departure, pattern, particles))
                    limits.MOVES.enforce(len(moves))
        return moves
