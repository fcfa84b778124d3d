"""The motion on a line in which particles keep their order. There is only one.

The particles that leave a cell are its outermost ones. Those that go at least d cells are what
crosses the d-th boundary, less the particles in between, kept within what the cell holds.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.particles.account import WORTH_SAMPLING, Account, Departure
from ncca_tui.engine.particles.calculators import Calculator, InTerms, Value
from ncca_tui.engine.particles.crossing import crossing
from ncca_tui.engine.particles.shares import HidingOrder, Shares
from ncca_tui.engine.space.lattice import neighbors_at
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset


class InOrder(Account):
    name = "order"
    _open_ways: Sequence[int] = ()

    @cached_property
    def _reach(self) -> Neighborhood:
        """The offsets that the bodies really read, whatever radius they were declared with."""
        offsets: set[Offset] = {(0,)}
        for local in self.rule.schedule.local_rules:
            inputs = local.inputs
            if local.body.expressible and local.body.entries > WORTH_SAMPLING:
                calculator = InTerms(0, self.rule.states.radices)
                result = calculator.value(self._results[local.body], (0,), inputs)
                inputs = calculator.terms.variables_of(result)
            offsets.update(each.offset for each in inputs)
        return Neighborhood(tuple(offsets))

    def _farthest(self, way: int) -> int:
        """Bound the jumps one way: a cell must read the cell that its particles come from."""
        return self._reach.left if way > 0 else self._reach.right

    def possible_jumps(self, phase: int, place: Offset, progress: Progress) -> Iterator[Offset]:
        limits.ORDERED_REACH.enforce(self._reach.extent[0])
        self._open_ways = self._open_ways or self._ways(progress)
        for way in self._open_ways:
            jumps = range(way, way * (self._farthest(way) + 1), way)
            yield from self._among(phase, place, jumps, progress)

    def _ways(self, progress: Progress) -> list[int]:
        """Leave out a way in which no share goes. The solver shows that far more easily."""
        seen = [way for way in (1, -1) if any(way * jump > 0 for (jump,) in self._known_jumps)]
        if len(seen) != 1 or not self.rule.schedule.suits_solver:
            return [1, -1]
        shares = Shares(self.rule, HidingOrder((0,), (seen[0],)))
        departures = shares.departures(self.distinct_phases, progress)
        against = (each for each in departures if each.jump[0] * seen[0] < 0)
        goes_back = any(shares.can_occur(shares.count, each, progress) for each in against)
        return [1, -1] if goes_back else seen

    def _among(
        self, phase: int, place: Offset, jumps: range, progress: Progress
    ) -> Iterator[Offset]:
        """Halve a range of jumps, and drop each part in which no particle lands."""
        if len(jumps) <= 1:
            yield from ((jump,) for jump in jumps)
            return

        def landing(departure: Departure, calculator: Calculator) -> Value:
            beyond = self._reaching(departure._replace(jump=(jumps.stop,)), calculator)
            return calculator.apply("-", self._reaching(departure, calculator), beyond)

        if not any(jump in jumps for (jump,) in self._known_jumps):
            # A table for the whole range may be too large where those for its parts are not.
            with suppress(LimitError):
                if not self.can_occur(landing, Departure(phase, place, (jumps[0],)), progress):
                    return
        yield from self._among(phase, place, jumps[: len(jumps) // 2], progress)
        yield from self._among(phase, place, jumps[len(jumps) // 2 :], progress)

    def count(self, departure: Departure, calculator: Calculator) -> Value:
        (jump,) = departure.jump
        surplus = self._surplus(departure, calculator)
        # Of those that reach the target, the first few fill it, and the others go on.
        going_on = calculator.apply("-", surplus, self._held_next(calculator, departure, (jump,)))
        reaching, passing = (self._within_cell(each, calculator) for each in (surplus, going_on))
        return calculator.apply("-", reaching, passing)

    def _reaching(self, departure: Departure, calculator: Calculator) -> Value:
        """Work out how many particles of the cell go at least this far."""
        if abs(departure.jump[0]) > self._farthest(departure.jump[0]):
            return calculator.number(0)
        return self._within_cell(self._surplus(departure, calculator), calculator)

    def _within_cell(self, count: Value, calculator: Calculator) -> Value:
        at_least_none = calculator.apply("max", count, calculator.number(0))
        return calculator.apply("min", at_least_none, self._held_now(calculator, (0,)))

    def _surplus(self, departure: Departure, calculator: Calculator) -> Value:
        """Work out what enters the target from behind, less what the cells in between hold.

        Cells too far behind to matter are hidden. Then nothing else leaves those before the target,
        so what enters it is what they lose.
        """
        (jump,) = departure.jump
        way = 1 if jump > 0 else -1
        first = way * jump - self._farthest(way)
        surplus = calculator.number(0)
        for at in range(first, 1):
            surplus = calculator.apply("+", surplus, self._held_now(calculator, (way * at,)))
        for at in range(first - self._farthest(-way), way * jump):

            def is_shown(offset: Offset, at: int = at) -> bool:
                return at + way * offset[0] >= first

            after = self._held_next(calculator, departure, (way * at,), is_shown)
            surplus = calculator.apply("-", surplus, after)
        return surplus

    def transfers(self, snapshot: Snapshot) -> dict[Offset, Array]:
        """Give the same counts, from one step and one crossing."""
        rule = self.rule
        kind = signed_type(max(self._largest * snapshot.cells.shape[-1], 2**40))
        held, after = (
            self._held.compute([cells]).astype(kind)
            for cells in (snapshot.cells, rule.schedule.step(snapshot))
        )
        leaving_right = crossing(rule, snapshot, -1)[..., None] + np.cumsum(held - after, axis=-1)
        made = {}
        for way, surplus in ((-1, held - after - leaving_right), (1, leaving_right)):
            for jump in range(way, way * (self._farthest(way) + 1), way):
                going_on = surplus - neighbors_at(after, (jump,))
                counts = np.clip(surplus, 0, held) - np.clip(going_on, 0, held)
                if counts.any():
                    made[(jump,)] = counts
                surplus = going_on
        return dict(sorted(made.items()))
