"""What one step begins from."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from ncca_tui.engine.base.arrays import Cells

Draws = Mapping[str, Cells]
"""For each name, what every cell drew."""


class Snapshot(NamedTuple):
    """All that one step depends on. Leading axes of the arrays are a batch."""

    cells: Cells
    time: int = 0
    draws: Draws = {}

    def part(self, index: Any) -> "Snapshot":
        draws = {name: bits[index] for name, bits in self.draws.items()}
        return Snapshot(self.cells[index], self.time, draws)
