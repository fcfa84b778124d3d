"""The conserving rules on 0…M, as the integer solutions of difference constraints on a flux.

For each word with first n - 1 cells u, last n - 1 cells v and centre x, the result
x + J(u) - J(v) must lie in 0…M. Which cell counts as the centre changes J but not the tables.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, cell_type, signed_type


@dataclass(frozen=True)
class Fluxes:
    """Arrays of fluxes have one row for each word and one column for each rule."""

    q: int
    n: int

    @property
    def words(self) -> int:
        return int(self.q ** (self.n - 1))

    @property
    def kind(self) -> np.dtype[np.signedinteger]:
        """Choose a type that holds the sum of two distances, each at most (n - 1)·M."""
        return signed_type(2 * self.n * self.q)

    @cached_property
    def edges(self) -> tuple[Array, Array, Array]:
        """List the words u and v and the centre x of each entry of the table."""
        entries = np.arange(self.q**self.n)
        centres = entries // self.q ** (self.n // 2) % self.q
        return entries // self.q, entries % self.words, centres.astype(self.kind)

    def distances(self) -> Array:
        """Find by Floyd–Warshall, at [u, v], the most by which J(v) can exceed J(u)."""
        heads, tails, centres = self.edges
        most = np.full((self.words, self.words), self.n * self.q, self.kind)
        np.fill_diagonal(most, 0)
        np.minimum.at(most, (heads, tails), centres)
        np.minimum.at(most, (tails, heads), self.q - 1 - centres)
        for via in range(self.words):
            np.minimum(most, most[:, via, None] + most[via], out=most)
        return most

    def tables(self, fluxes: Array) -> Cells:
        """Turn fluxes into their rules' tables, one a row."""
        heads, tails, centres = self.edges
        results = centres[:, None] + fluxes[heads] - fluxes[tails]
        return np.ascontiguousarray(results.T, cell_type(self.q))
