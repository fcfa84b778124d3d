"""The recent past of an endless run, in bounded memory."""

import sys
from collections.abc import Callable, Iterator

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import NccaError
from ncca_tui.engine.running.chance import Chance
from ncca_tui.engine.running.run import Run

BUDGET_BYTES = 48 * 2**20
_ROW_OVERHEAD_BYTES = 1000
# On fewer, a screenful is done before a circuit would be.
_FEWEST_CELLS_IN_BITS = 2**12


class History:
    """The configurations at times `first` to `last`. Older ones drop out as it grows."""

    def __init__(
        self, rule: Rule, start: Cells, budget: int = BUDGET_BYTES, seed: int | Chance = 0
    ) -> None:
        self._run = Run(rule, start, seed)
        self.rule = rule
        self.frame = self._run.frame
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
        """Give all that the step from a time depends on, with the frame's margins."""
        return self._run.snapshot(self._rows[time], time)

    def phase(self, time: int) -> int:
        return (time + self._run.opening.time) % self.rule.schedule.period

    def begin_with(self, snapshot: Snapshot) -> None:
        """Take the first step in this phase and with these draws, as a counterexample needs."""
        self._run.opening = snapshot

    def extend(self) -> None:
        """Take one more step."""
        if self._ahead is None:
            in_bits = self.start.size >= _FEWEST_CELLS_IN_BITS
            stacks = self._run.stacks(sys.maxsize, every=True, in_bits=in_bits)
            self._ahead = (row.copy() for rows in stacks for row in rows)
        try:
            row = next(self._ahead)
        except NccaError:
            self._ahead = None
            raise
        self.append(row)

    def append(self, row: Cells) -> None:
        self.last += 1
        self._rows[self.last] = row
        if len(self._rows) > self.capacity:
            del self._rows[self.first]
            self.first += 1
        for watcher in self.watchers:
            watcher()
