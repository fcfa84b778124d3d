"""The one time loop. Whatever steps a rule through time, with its phases and noise, holds a run."""

from collections.abc import Callable, Iterator

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.running.chance import Chance

Watcher = Callable[[Snapshot, Cells], None]


class Run:
    """The cells of a rule at one time. Leading axes are a batch, whose members step together."""

    def __init__(
        self,
        rule: Rule,
        cells: Cells,
        seed: int | Chance = 0,
        step: Callable[[Snapshot], Cells] | None = None,
    ) -> None:
        """Begin at time 0. A `step` replaces the rule's own, for a batch of different rules."""
        self.rule = rule
        self.cells = cells
        self.time = 0
        self.opening = Snapshot(cells)
        """The phase of the first step, and its draws if they are not left to chance."""
        self._chance = Chance(rule, seed) if isinstance(seed, int) else seed
        self.frame = self._chance.frame
        self.watchers: list[Watcher] = []
        """Each is given what every step began from, and the cells that it gave."""
        self._step = step

    def snapshot(self, cells: Cells, time: int) -> Snapshot:
        """Add the phase and the draws of a time to its cells, and the margins of any ends."""
        given = self.opening.draws if time == 0 else None
        draws = given or self._chance.draws(cells.shape, time + self.opening.time)
        return self.frame.around(cells, time + self.opening.time, draws)

    def step(self) -> Snapshot:
        """Take one step, and give what it began from."""
        before = self.snapshot(self.cells, self.time)
        self.cells = self.frame.inside((self._step or self.rule.schedule.step)(before))
        self.time += 1
        for watcher in self.watchers:
            watcher(before, self.cells)
        return before

    def stacks(self, steps: int, every: bool, in_bits: bool = True) -> Iterator[Cells]:
        """Take so many steps. Now and then, yield the new configurations or at least the last."""
        stepper = None
        is_plain = self.rule.uniform and not (self.rule.boundary or self.watchers)
        if in_bits and self.rule.q == 2 and is_plain:
            from ncca_tui.engine.running.bitwise import bit_stepper

            stepper = bit_stepper(self.rule, self.cells.shape, steps)
        if stepper is None:
            for _ in range(steps):
                self.step()
                yield self.cells[None]
            return
        for count, rows in stepper.run(self.cells, steps, every):
            self.cells = rows[-1]
            self.time += count
            yield rows
