"""The moves that a rule states itself, as a `flux` or a `move` does."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.particles.account import Account, Departure, MovePattern
from ncca_tui.engine.particles.calculators import Calculator, Value
from ncca_tui.engine.particles.state_classes import state_classes
from ncca_tui.engine.space.lattice import neighbors_at
from ncca_tui.engine.space.neighborhood import Offset, moved


class Stated(Account):
    name = "stated"

    def possible_jumps(self, phase: int, place: Offset, progress: Progress) -> Iterator[Offset]:
        return iter(sorted(self.rule.schedule.local_rule_at(phase, place).body.departures))

    def count(self, departure: Departure, calculator: Calculator) -> Value:
        local = self.rule.schedule.local_rule_at(departure.phase, departure.place)
        return calculator.value(local.body.departures[departure.jump], self._origin, local.inputs)

    def overdraws(self, progress: Progress) -> bool:
        """Tell whether more may be said to leave a cell than it holds, as no particles could."""
        schedule = self.rule.schedule

        def excess(cell: Departure, calculator: Calculator) -> Value:
            left = self._held_now(calculator, self._origin)
            for jump in self.possible_jumps(cell.phase, cell.place, progress):
                left = calculator.apply("-", left, self.count(cell._replace(jump=jump), calculator))
            return calculator.apply("-", calculator.number(0), left)

        cells = (
            Departure(phase, place, self._origin)
            for phase in self.distinct_phases
            for place in np.ndindex(schedule.tile)
            if schedule.local_rule_at(phase, place).body.counted is not None
        )
        with budget.one_answer(), suppress(LimitError):
            return any(self.can_occur(excess, cell, progress) for cell in cells)
        return True

    def transfers(self, snapshot: Snapshot) -> dict[Offset, Array]:
        from ncca_tui.engine.bodies.formulas.moves import Movement

        statement = self.rule.schedule.statement_at(snapshot.time)
        if not isinstance(statement, Movement):
            return super().transfers(snapshot)
        made = sorted(statement.jumps_in(snapshot).items())
        return {jump: cells.view(np.int8) for jump, cells in made if any(jump)}


class StatedBySubsteps(Stated):
    """Its jumps are those of single substeps."""

    def __init__(self, rule: Rule, parts: list[Rule]) -> None:
        super().__init__(rule)
        self._parts = list(map(Stated, parts))

    def jumps(self, progress: Progress = silent) -> list[Offset] | None:
        found = [part.jumps(progress) for part in self._parts]
        return None if None in found else sorted({jump for some in found for jump in some or ()})

    @property
    def sampled_jumps(self) -> set[Offset]:
        """Those of whole steps, and those of single substeps, which a crowded sample may lack."""
        return super().sampled_jumps | set(self.jumps() or ())

    def moves(self, progress: Progress = silent) -> list[MovePattern]:
        raise limits.MOVES.error("those of several substeps")

    def transfers(self, snapshot: Snapshot) -> dict[Offset, Array]:
        """Follow the particles of each cell through the substeps."""
        so_far = {self._origin: np.maximum(self._held.compute([snapshot.cells]), 1)}
        for part in self._parts:
            onward: dict[Offset, Array] = {}
            made = part.transfers(snapshot)
            for before, waiting in so_far.items():
                for jump, counts in made.items():
                    going = np.minimum(waiting, neighbors_at(counts, before))
                    onward[moved(before, jump)] = onward.get(moved(before, jump), 0) + going
                    waiting = waiting - going
                onward[before] = onward.get(before, 0) + waiting
            so_far = {jump: counts for jump, counts in onward.items() if counts.any()}
            snapshot = snapshot._replace(cells=part.rule.schedule.step(snapshot))
        return {jump: counts for jump, counts in sorted(so_far.items()) if any(jump)}


def uncounted_movers(rule: Rule) -> list[int]:
    """List the states that a `move` moves, if the weight goes against the jumps of any."""
    schedules = substeps_of(rule.schedule) or [rule.schedule]
    bodies = (body for schedule in schedules for body in schedule.bodies)
    moves = (body for body in bodies if body.departures and body.counted is None)
    move = next(moves, None)
    if move is None:
        return []
    from ncca_tui.engine.bodies.formulas.moves import Movement

    assert isinstance(move.statement, Movement)
    # The rule's own states may have other numbers by now.
    states = move.statement.states
    movers = replace(states, starts_need_first_field=bool(states.fields)).scattered
    weights = rule.states.weights()
    return movers if any(weights[state] - weights[states.empty] < 0 for state in movers) else []


def states_what_moves(rule: Rule, progress: Progress) -> bool:
    """Tell whether every body states what leaves a cell, in the units of the total."""
    schedule = rule.schedule
    # Where a tile has different statements, two neighbours may disagree about their bond.
    statements = map(schedule.statement_at, range(schedule.period))
    if not all(statement and statement.states_motion for statement in statements):
        return False
    for counted in {tuple(body.counted) for body in rule.bodies if body.counted is not None}:
        excess = [weight - own for weight, own in zip(rule.states.weights(), counted, strict=True)]
        # A wall may weigh what it likes, since no cell becomes one.
        firsts = state_classes(rule, progress).tolist() if len(set(excess)) > 1 else []
        if any(excess[state] != excess[first] for state, first in enumerate(firsts)):
            return False
    return True


def states_its_moves(rule: Rule, progress: Progress) -> bool:
    """Tell whether what a rule states can be taken as the jumps of single particles.

    On a line only a `move` counts, since what a flux moves keeps its order.
    """
    has_flux = any(body.counted is not None for body in rule.bodies)
    if has_flux and rule.dimension == 1:
        return False
    return states_what_moves(rule, progress) and not Stated(rule).overdraws(progress)
