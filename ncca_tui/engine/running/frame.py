"""The margins that give a lattice its ends.

They hold the boundary's cells, as far as any body reads. The whole then steps as a torus, and the
cells inside cannot tell.
"""

from typing import Any

import numpy as np

from ncca_tui.engine.automaton.boundary import End
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Draws, Snapshot
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.space.lattice import Margins, inside, neighbors_at

Shape = tuple[int, ...]


class Frame:
    def __init__(self, rule: Rule, further: Margins = ()) -> None:
        """Have the margins that a step needs, and so many `further` cells beyond each end."""
        schedule = rule.schedule
        self._ends = rule.boundary
        self._body_draws = schedule.noise
        self._tables = [
            np.array(end.states, cell_type(rule.q)).reshape(
                [schedule.sources[name].size for name, _ in end.draws]
            )
            for end in self._ends
        ]
        self.margins = [(0, 0)] * rule.dimension
        for axis in {end.axis for end in self._ends}:
            offsets = [offset for end in self._ends for _, offset in end.draws]
            spare = max((abs(offset[axis]) for offset in offsets), default=0)
            low, high = schedule.reach.bounds[axis]
            before, after = (max(1, reach) + spare for reach in (-low, high))
            side = schedule.tile[axis]
            more = further[axis] if further else (0, 0)
            self.margins[axis] = (
                before + -before % side + more[0],
                after + -after % side + more[1],
            )
        shifted = (name for end in self._ends for name, offset in end.draws if any(offset))
        self.everywhere = tuple(dict.fromkeys((*schedule.noise, *shifted)))
        """The noise and marks that every cell has. Only the ends have the others."""

    def places(self, shape: Shape, end: End | None = None) -> list[range]:
        """Give the places along each axis of a lattice with its margins, or of one end alone."""
        sizes = shape[-len(self.margins) :]
        pairs = zip(sizes, self.margins, strict=True)
        places = [range(-before, size + after) for size, (before, after) in pairs]
        if end:
            places[end.axis] = places[end.axis][self._index(end)[end.axis]]
        return places

    def layers(self) -> dict[str, tuple[str, End | None]]:
        """List what a step draws: for each key its source, and the end if it is only for that."""
        layers: dict[str, tuple[str, End | None]] = {name: (name, None) for name in self.everywhere}
        for end in self._ends:
            own = (name for name, _ in end.draws if name not in self.everywhere)
            layers |= {_key(name, end): (name, end) for name in own}
        return layers

    def _index(self, end: End) -> tuple[Any, ...]:
        before, after = self.margins[end.axis]
        along = slice(-after, None) if end.side else slice(before)
        return (..., along, *[slice(None)] * (-end.axis - 1))

    def around(self, cells: Cells, time: int, draws: Draws) -> Snapshot:
        """Put the boundary's cells around these. The last axis has the corners."""
        if not self._ends:
            return Snapshot(cells, time, draws)
        space = map(len, self.places(cells.shape))
        whole = np.empty((*cells.shape[: -len(self.margins)], *space), cells.dtype)
        self.inside(whole)[...] = cells
        for end, table in zip(self._ends, self._tables, strict=True):
            index = self._index(end)
            drawn = tuple(
                neighbors_at(draws[name], offset)[index]
                if name in self.everywhere
                else draws[_key(name, end)]
                for name, offset in end.draws
            )
            whole[index] = table.take(*drawn) if len(drawn) == 1 else table[drawn]
        return Snapshot(whole, time, {name: draws[name] for name in self._body_draws})

    def inside(self, array: Array) -> Array:
        return inside(array, self.margins) if self._ends else array


def _key(name: str, end: End) -> str:
    return f"{name} {end.axis} {end.side}"
