"""A decision diagram of all conserving rules of one shape.

The flux is fixed one word at a time, each within its bounds, and no choice is a dead end. Partial
choices that leave the same bounds on the other words, up to a constant, share a node. Counting
the paths below each node gives the count, and the k-th rule without those before it.

With W = q^(n-1) words, closing the bounds costs O(W³), each edge O(W), and reading off a rule
O(W²). The number of edges can be exponential in W, hence the memory budget.
"""

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.fluxes import Fluxes
from ncca_tui.engine.census.merging import FullError, RowSet
from ncca_tui.engine.census.paths import Paths

# A batch of children then stays in the processor's cache.
_BATCH_BYTES = 2**18


class Diagram:
    def __init__(self, fluxes: Fluxes, memory: int, progress: Progress) -> None:
        self._fluxes = fluxes
        self._paths = Paths(memory)
        self._progress = progress
        self._order = word_order(fluxes)
        self._distances = fluxes.distances()[np.ix_(self._order, self._order)]
        # A node holds, for each word to come, its upper bound and minus its lower bound.
        steps = np.stack((self._distances, self._distances.T), axis=-1)
        nodes = steps[0, 1:].reshape(1, -1)
        for word in range(1, fluxes.words):
            try:
                nodes = self._branch(nodes, steps[word, word + 1 :].ravel(), word)
            except FullError:
                where = f"word {word + 1} of {fluxes.words}"
                advice = "; this shape can still be sampled"
                raise self._paths.out_of_memory(where, len(nodes), advice) from None
        self.count = self._paths.add_up(progress)

    def _branch(self, nodes: Array, step: Array, word: int) -> Array:
        """Add the layer that fixes `word`, and return the nodes of the next."""
        fans = nodes[:, 0].astype(np.int32) + nodes[:, 1] + 1
        layer = self._paths.add_layer(fans)
        starts = layer.starts
        edges = len(layer.children)
        room = self._paths.room - len(nodes) * nodes.strides[0] - 2 * fans.nbytes
        if room < 0:
            raise FullError
        if not step.size:
            return nodes[:1, :0]
        children = _Children(step, self._fluxes.n * self._fluxes.q)
        merged = RowSet(edges, children.row_bytes // 8, room)
        batch = max(1, _BATCH_BYTES * len(nodes) // (edges * children.row_bytes))
        stage = f"Counting: word {word + 1} of {self._fluxes.words}, {len(nodes):,} cases"
        for first in range(0, len(nodes), batch):
            self._progress(stage, (word + first / len(nodes)) / self._fluxes.words)
            last = min(first + batch, len(nodes))
            rows = children.of(nodes[first:last], fans[first:last])
            layer.children[starts[first] : starts[last]] = merged.numbers(rows.view(np.uint64))
        return merged.rows.view(nodes.dtype)[:, : step.size]

    def tables(self, indexes: Array) -> Cells:
        """Build the tables of the rules with these indexes, each of which is below `count`."""
        chosen = np.zeros((self._fluxes.words, len(indexes)), self._fluxes.kind)
        for word, choice in enumerate(self._paths.choices(indexes), start=1):
            least = (chosen[:word] - self._distances[word, :word, None]).max(axis=0)
            chosen[word] = least + choice
        return self._fluxes.tables(chosen[np.argsort(self._order)])


class _Children:
    """The bounds that are left once a word has a value, padded to whole 64-bit words."""

    def __init__(self, step: Array, most: int) -> None:
        self._size = step.size
        self._most = most
        self.row_bytes = -(-step.nbytes // 8) * 8
        # Looking up whole rows is much quicker than broadcasting over short ones.
        self._shifts = np.zeros((2 * most + 1, self.row_bytes // step.itemsize), step.dtype)
        self._shifts[:, : step.size] = np.outer(range(-most, most + 1), [1, -1] * (step.size // 2))
        self._bounds = self._shifts.copy()
        self._bounds[:, : step.size] += step

    def of(self, nodes: Array, fans: Array) -> Array:
        rest = np.zeros((len(nodes), self._shifts.shape[1]), nodes.dtype)
        rest[:, : self._size] = nodes[:, 2:]
        ends = np.cumsum(fans)
        values = np.arange(ends[-1]) + np.repeat(self._most + 1 - ends + nodes[:, 0], fans)
        rows: Array = self._bounds.take(values, axis=0)
        np.minimum(rows, np.repeat(rest, fans, axis=0), out=rows)
        rows -= self._shifts.take(rows[:, 0].astype(np.intp) + self._most, axis=0)
        return rows


def word_order(fluxes: Fluxes) -> list[int]:
    """Order the words to keep the layers narrow. Indexes depend on it, so it must not change.

    Short words go by their first cell, which leaves one interval for each state to remember.
    Longer ones are taken so that as few open words as possible touch a fixed one.
    """
    words = fluxes.words
    if fluxes.n <= 3:
        return sorted(range(words), key=lambda word: (word // fluxes.q, -word))
    heads, tails, _ = fluxes.edges
    touches = np.eye(words, dtype=bool)
    touches[heads, tails] = True
    touches[tails, heads] = True
    order = [0]
    reached = touches[0].copy()
    while len(order) < words:
        costs = (touches & ~reached).sum(axis=1)
        costs[order] = words + 1
        order.append(int(costs.argmin()))
        reached |= touches[order[-1]]
    return order
