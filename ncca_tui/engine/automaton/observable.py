"""What can be measured on the cells of a run. Unlike a quantity, it need not be conserved."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.space.lattice import Margins
from ncca_tui.engine.space.neighborhood import Offset


class Observable(ABC):
    text: str
    largest: int
    """A bound on the size of a value."""
    offsets: tuple[Offset, ...]
    """The places that it reads around a cell."""
    reads_time: bool
    """Whether it may change while the cells do not."""
    names: frozenset[str]
    """The parameters and definitions that it rests on."""

    @abstractmethod
    def values(self, cells: Cells, times: range, margins: Margins) -> tuple[Array, Array | None]:
        """Give the value of each cell inside the margins, and which cells count, unless all do.

        The axis before those of space is time. A cell that does not count has the value 0.
        """

    @abstractmethod
    def restricted(self, kept: Sequence[int]) -> "Observable":
        """Give the same observable for a rule that keeps only these states."""
