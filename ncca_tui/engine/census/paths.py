"""Counting the paths through the layers of a decision diagram, and finding the k-th."""

from dataclasses import dataclass, field

import numpy as np

from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.merging import FullError

DEAD_END = -1
_SUMMED_AT_ONCE = 2**18
_NODE_BYTES = 12
_EDGE_BYTES = 4


@dataclass(eq=False)
class Layer:
    """The nodes that choose one unknown. A node's edges go up from its least value."""

    starts: Array
    """Where each node's edges begin, and last of all where they end."""
    children: Array
    below: Array = field(init=False)
    """The number of paths under each node of the next layer, and then 0 for a dead end."""


class Paths:
    def __init__(self, memory: int) -> None:
        self._memory = memory
        self.room = memory
        self.count = 0
        self._layers: list[Layer] = []

    def add_layer(self, fans: Array) -> Layer:
        """Add nodes with so many edges each. All lead to node 0 until the caller sets them."""
        edges = int(fans.sum(dtype=np.int64))
        self.room -= _NODE_BYTES * len(fans) + _EDGE_BYTES * edges
        if self.room < 0 or edges >= 2**31:
            raise FullError
        starts = np.zeros(len(fans) + 1, np.int32)
        np.cumsum(fans, out=starts[1:])
        self._layers.append(Layer(starts, np.zeros(edges, np.int32)))
        return self._layers[-1]

    def out_of_memory(self, where: str, cases: int, advice: str = "") -> LimitError:
        budget = f"{self._memory / 2**30:.3g} GB"
        place = f"{where} with {cases:,} cases{advice}"
        return LimitError(f"counting stopped at its memory budget of {budget}, at {place}")

    def add_up(self, progress: Progress) -> int:
        counts: Array = np.array([1, 0])
        for done, layer in enumerate(reversed(self._layers)):
            if int(counts.max()) * int(np.diff(layer.starts).max(initial=1)) >= 2**63:
                counts = counts.astype(object)
            layer.below = counts
            counts = np.zeros(len(layer.starts), counts.dtype)
            for first in range(0, len(counts) - 1, _SUMMED_AT_ONCE):
                progress("Adding up the cases", done / len(self._layers))
                starts = layer.starts[first : first + _SUMMED_AT_ONCE + 1]
                terms = layer.below.take(layer.children[starts[0] : starts[-1]])
                sums = np.add.reduceat(terms, starts[:-1] - starts[0])
                counts[first : first + len(sums)] = sums
        self.count = int(counts[0])
        return self.count

    def choices(self, indexes: Array) -> list[Array]:
        """Find, for each layer, which of its node's edges each of these paths takes."""
        rest = indexes.astype(object if self.count >= 2**63 else np.int64)
        nodes = np.zeros(len(rest), np.int32)
        taken = []
        for layer in self._layers:
            first = layer.starts.take(nodes)
            edges = first.copy()
            while True:
                nodes = layer.children.take(edges)
                below = layer.below.take(nodes)
                further = rest >= below
                if not further.any():
                    break
                rest = rest - below * further
                edges += further
            taken.append(edges - first)
        return taken
