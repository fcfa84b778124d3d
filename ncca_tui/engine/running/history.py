"""The recent past of an endless run, in bounded memory."""

import sys
from collections.abc import Callable, Iterator

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.running.chance import Chance

BUDGET_BYTES = 48 * 2**20
_ROW_OVERHEAD_BYTES = 1000
# On fewer, a screenful is done before a circuit would be.
_FEWEST_CELLS_IN_BITS = 2**12


class History:
    """The configurations at times `first` to `last`. Older ones drop out as it grows."""

    def __init__(self, rule: Rule, start: Cells, budget: int = BUDGET_BYTES, seed: int = 0) -> None:
        self._chance = Chance(rule.schedule, seed)
        self._opening = Snapshot(start)
        self.rule = rule
        self.start = start
        self.capacity = max(2, budget // (start.nbytes + _ROW_OVERHEAD_BYTES))
        self.first = self.last = 0
        self._rows = {0: start}
        self._ahead: Iterator[Cells] | None = None
        self.watchers: list[Callable[[], None]] = []
        """Called after each step, so that they see every row even if nobody draws it."""

    def __getitem__(self, time: int) -> Cells:
        return self._rows[time]

    def snapshot(self, time: int) -> Snapshot:
        snapshot = self._chance.snapshot(self._rows[time], time)
        draws = self._opening.draws if time == 0 and self._opening.draws else snapshot.draws
        return Snapshot(snapshot.cells, self.phase(time), draws)

    def phase(self, time: int) -> int:
        return (time + self._opening.time) % self.rule.schedule.period

    def begin_with(self, snapshot: Snapshot) -> None:
        """Take the first step in this phase and with these draws, as a counterexample needs."""
        self._opening = snapshot

    def extend(self) -> None:
        """Take one more step."""
        if self._ahead is None:
            self._ahead = self._steps()
        try:
            row = next(self._ahead)
        except NccaError:
            self._ahead = None
            raise
        self.append(row)

    def _steps(self) -> Iterator[Cells]:
        stepper = None
        if self.rule.q == 2 and self.rule.uniform and self.start.size >= _FEWEST_CELLS_IN_BITS:
            from ncca_tui.engine.running.bitwise import bit_stepper

            stepper = bit_stepper(self.rule, self.start.shape, limits.STEPS.most)
        while stepper is None:
            yield self.rule.schedule.step(self.snapshot(self.last))
        for _, rows in stepper.run(self._rows[self.last], sys.maxsize, every=True):
            yield from (row.copy() for row in rows)

    def append(self, row: Cells) -> None:
        self.last += 1
        self._rows[self.last] = row
        if len(self._rows) > self.capacity:
            del self._rows[self.first]
            self.first += 1
        for watcher in self.watchers:
            watcher()
