"""A decision diagram that reads one neighbour at each level."""

from collections.abc import Iterable, Sequence

import numpy as np

from ncca_tui.engine.automaton.arrays import Array, Cells, cell_type
from ncca_tui.engine.automaton.neighborhood import Offset
from ncca_tui.engine.bodies.golly import GollyBody


class Tree(GollyBody):
    def __init__(self, order: list[Offset], section: Iterable[str], nodes: Array) -> None:
        """A node is a row with its child for each state, or its result. The last is the root."""
        super().__init__(nodes.shape[1], order, section)
        self._nodes = nodes

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        nodes: Array = np.asarray(len(self._nodes) - 1, np.int32)
        for place in self.places:
            nodes = self._nodes.take(nodes * self.q + inputs[place])
        return nodes.astype(cell_type(self.q))
