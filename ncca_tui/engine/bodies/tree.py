"""A decision diagram that reads one neighbour at each level."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.bodies.golly import GollyBody
from ncca_tui.engine.space.neighborhood import Offset
from ncca_tui.engine.terms.building import decided
from ncca_tui.engine.terms.graph import Term, Terms


class Tree(GollyBody):
    def __init__(self, order: list[Offset], section: Iterable[str], nodes: Array) -> None:
        """Take nodes, each a row of children or results by state. The last is the root."""
        super().__init__(nodes.shape[1], order, section)
        self._nodes = nodes

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        nodes: Array = np.asarray(len(self._nodes) - 1, np.int32)
        for place in self.places:
            nodes = self._nodes.take(nodes * self.q + inputs[place])
        return nodes.astype(cell_type(self.q))

    expressible = True

    @cached_property
    def _levels(self) -> list[Array]:
        """The nodes at each depth, numbered within it."""
        levels = []
        nodes = np.array([len(self._nodes) - 1])
        for _ in self.places[1:]:
            nodes, level = np.unique(self._nodes[nodes], return_inverse=True)
            levels.append(level.reshape(-1, self.q))
        return [*levels, self._nodes[nodes]]

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        return decided(terms, [inputs[place] for place in self.places], self._levels, values)

    def trial_words(self) -> Cells:
        """Give one word through each entry of the last level."""
        words = np.zeros((1, 0), np.intp)
        for level in self._levels[:-1]:
            _, firsts = np.unique(level, return_index=True)
            words = np.column_stack((words[firsts // self.q], firsts % self.q))
        lasts = np.tile(np.arange(self.q), len(words))
        return np.column_stack((words.repeat(self.q, axis=0), lasts))[:, np.argsort(self.places)]
