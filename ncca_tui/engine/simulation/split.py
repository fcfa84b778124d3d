"""The conserving host of Theorem 4 in Moreira's paper, corrected.

Each guest cell a (counted from 1) becomes the pair a, -a. A pair changes only when both its cells
see well-formed pairs all round, and it changes into another pair, so the sum stays the same on
every configuration. The paper prints f for the second cell of a pair where -f is needed. Adding q
to all values gives the states 0…2q.

Building the host needs no table, and a host step costs one guest lookup for each cell.
"""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from ncca_tui.engine.automaton.body import Appearance
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.rewriting.derived import Derived
from ncca_tui.engine.simulation.simulation import Simulation
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset


class Split(Derived):
    construction = "split"

    def __init__(self, origin: Rule) -> None:
        self._box = origin.neighborhood.box()
        columns = range(-2 * self._box.left - 1, 2 * self._box.right + 2)
        rows = dict.fromkeys(offset[:-1] for offset in self._box.offsets)
        self.window = Neighborhood(tuple((*row, column) for row in rows for column in columns))
        super().__init__(2 * origin.q + 1, len(self.window), origin)

    def _pair_results(self, inputs: Sequence[Cells], shift: int) -> tuple[Array, Cells]:
        """Tell whether pairs lie all round the one at `shift`, and give its next first cell."""
        q = self.origin.q
        cell_at = dict(zip(self.window.offsets, inputs, strict=True))

        def cell(offset: Offset, which: int) -> Cells:
            return cell_at[(*offset[:-1], 2 * offset[-1] + shift + which)]

        couples = ((cell(offset, 0), cell(offset, 1)) for offset in self._box.offsets)
        formed = reduce(np.logical_and, ((a > q) & (b == 2 * q - a) for a, b in couples))
        firsts = (cell(offset, 0) for offset in self.origin.neighborhood.offsets)
        guests = [(np.maximum(first, q + 1) - (q + 1)).astype(cell_type(q)) for first in firsts]
        return formed, self.origin.body.apply(guests).astype(cell_type(self.q)) + (q + 1)

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        is_first, as_first = self._pair_results(inputs, 0)
        is_second, partner = self._pair_results(inputs, -1)
        otherwise = np.where(is_second, self.q - 1 - partner, inputs[self.window.centre or 0])
        return np.where(is_first, as_first, otherwise)

    def compute_step(self, cells: Cells, neighborhood: Neighborhood) -> Cells:
        is_first, as_first = self._pair_results(neighborhood.gather(cells), 0)
        result = np.where(is_first, as_first, cells)
        as_second = np.roll(self.q - 1 - result, 1, axis=-1)
        return np.where(np.roll(is_first, 1, axis=-1), as_second, result)

    def appearance(self) -> Appearance:
        """Show how far the two cells of a pair are apart, since every pair has the same mean."""
        distances = np.abs(np.arange(self.q) - self.q // 2)
        return Appearance(np.maximum(distances - 1, 0))

    def proof(self, values: Sequence[int]) -> str | None:
        pair_sums = {values[state] + values[-1 - state] for state in range(self.origin.q)}
        return "Theorem 4: cells change only in pairs of equal sum" if len(pair_sums) == 1 else None


def pairs(q: int) -> Cells:
    """List the two host cells for each of q guest states."""
    counted = np.arange(1, q + 1)
    return np.column_stack((q + counted, q - counted)).astype(cell_type(2 * q + 1))


def split(guest: Rule) -> Simulation:
    """Build a conserving host with 2q + 1 states and pairs along the last axis."""
    guest.require_uniform("simulation")
    states = States.counting(2 * guest.q + 1)
    body = Split(guest)
    blocks = pairs(guest.q)
    initial = guest.initial.build(guest.states, guest.dimension, room=(40, 40))
    host = Rule(
        states,
        body.window,
        body,
        name=f"Host of {guest.name}",
        description=f"A conserving rule that runs {guest.name} on pairs of cells.",
        initial=Start(blocks[initial].reshape(*initial.shape[:-1], -1), snug=True),
    )
    return Simulation(guest, host, blocks, construction="split")
