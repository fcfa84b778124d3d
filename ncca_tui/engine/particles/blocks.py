"""What moves inside the blocks of a conserving Margolus rule.

A single block is a torus, so each block keeps its own total. Cells that lose hand to cells that
gain, first along the axes and then diagonally: the fewest particles make the shortest jumps.
"""

import itertools
from collections.abc import Iterator

from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.particles.account import Account, Departure
from ncca_tui.engine.particles.calculators import Calculator, Value
from ncca_tui.engine.space.neighborhood import Offset, moved, opposite


class InBlocks(Account):
    name = "blocks"

    @property
    def distinct_phases(self) -> range:
        return range(1)

    def _block(self, phase: int, place: Offset) -> tuple[Offset, ...]:
        return self.rule.schedule.local_rule_at(phase, place).neighborhood.offsets

    def possible_jumps(self, phase: int, place: Offset, progress: Progress) -> Iterator[Offset]:
        return filter(any, self._block(phase, place))

    def count(self, departure: Departure, calculator: Calculator) -> Value:
        apply = calculator.apply
        zero = calculator.number(0)
        spare = {
            cell: apply(
                "-", self._held_now(calculator, cell), self._held_next(calculator, departure, cell)
            )
            for cell in self._block(departure.phase, departure.place)
        }
        for source, target in sorted(itertools.permutations(spare, 2), key=_length):
            handed = apply(
                "max", apply("min", spare[source], apply("-", zero, spare[target])), zero
            )
            if (source, target) == (self._origin, departure.jump):
                break
            spare[source] = apply("-", spare[source], handed)
            spare[target] = apply("+", spare[target], handed)
        return handed


def _length(pair: tuple[Offset, Offset]) -> tuple[int, int]:
    """Rank a way between two cells. Of two equal ways, the one along a column comes first."""
    jump = moved(pair[1], opposite(pair[0]))
    return sum(map(abs, jump)), abs(jump[-1])
