"""The sums of some quantities at single times of a run that was kept."""

from collections.abc import Collection

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import signed_type
from ncca_tui.engine.measuring.steps import Reach, Steps, Surroundings
from ncca_tui.engine.space.lattice import inside


class Summing:
    def __init__(self, rule: Rule, quantities: Collection[Quantity], seed: int) -> None:
        self._quantities = quantities
        reaches = (Reach(each.offsets, each.tile) for each in quantities)
        self._surroundings = Surroundings(rule, seed, reaches)

    def __call__(self, snapshot: Snapshot) -> list[int]:
        """Add each quantity up, on cells that have the margins of the run."""
        margins = self._surroundings.margins
        wide = self._surroundings.around(snapshot)
        steps = Steps([wide], inside(wide.cells, margins), margins)
        kinds = (
            signed_type(max(each.largest * wide.cells.size, 2**40)) for each in self._quantities
        )
        pairs = zip(self._quantities, kinds, strict=True)
        return [int(steps.shares(quantity).sum(dtype=kind)) for quantity, kind in pairs]
