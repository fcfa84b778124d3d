"""Working terms out for every cell of a torus, which gets a margin and is laid out as one row."""

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.bodies.formulas.reading import TIME, is_position
from ncca_tui.engine.space.lattice import Margins, with_margins
from ncca_tui.engine.terms.evaluation import Program
from ncca_tui.engine.terms.graph import Term, Terms
from ncca_tui.engine.terms.rows import RowProgram

_MOST_LAYOUTS = 64


class Layout(NamedTuple):
    shape: tuple[int, ...]
    padded: tuple[int, ...]
    length: int
    strides: list[int]
    """How far along the row a step along each axis of space goes."""
    program: RowProgram

    def own_cells(self, row: Array) -> Array:
        """Cut the torus's own cells from a row that begins with the first of them."""
        if len(self.shape) == 1:
            return row[: self.shape[0]]
        whole = np.empty(self.length, row.dtype)
        whole[: row.size] = row[: self.length]
        return whole.reshape(self.padded)[tuple(map(slice, self.shape))]


class TorusProgram:
    def __init__(
        self,
        terms: Terms,
        roots: Sequence[Term],
        numbers: Array | None,
        periods: Mapping[str, int],
        beyond: Margins,
    ) -> None:
        """Give results for some cells `beyond` the ends too. `numbers` are the states' own."""
        self._terms = terms
        self._roots = roots
        self._numbers = numbers
        self._periods = periods
        offsets = [each.offset for root in roots for each in terms.variables_of(root)]
        axes = zip((0,) * len(beyond), *offsets, strict=True)
        self._reach = [(-min(steps), max(steps)) for steps in axes]
        pairs = zip(self._reach, beyond, strict=True)
        self._margins = [(own[0] + more[0], own[1] + more[1]) for own, more in pairs]
        self._layouts: dict[tuple[int, ...], Layout] = {}
        self._programs: dict[tuple[int, ...], RowProgram] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_layouts": {}, "_programs": {}}

    def layout(self, shape: tuple[int, ...]) -> Layout:
        layout = self._layouts.get(shape)
        if layout is None:
            if len(self._layouts) > _MOST_LAYOUTS:
                self._layouts = {}
                self._programs = {}
            space = len(self._margins)
            sides = [
                sum(margins, side)
                for side, margins in zip(shape[-space:], self._margins, strict=True)
            ]
            strides = [math.prod(sides[axis + 1 :]) for axis in range(space)]
            padded = (*shape[:-space], *sides)
            layout = Layout(shape, padded, math.prod(padded), strides, self._program(strides))
            self._layouts[shape] = layout
        return layout

    def _program(self, strides: list[int]) -> RowProgram:
        def locate(each: Input) -> tuple[Hashable, int]:
            return each.layer, int(np.dot(each.offset, strides))

        known = self._programs.get(tuple(strides))
        if known is None:
            before, after = np.dot(strides, self._reach).tolist()
            known = RowProgram(Program(self._terms, self._roots, locate), before, after)
            self._programs[tuple(strides)] = known
        return known

    def run(self, snapshot: Snapshot, layout: Layout) -> list[Array]:
        """Give a row for each root, which holds only until the next call."""
        rows = {
            layer: with_margins(self._layer(str(layer), snapshot), self._margins).ravel()
            for layer in layout.program.rows
        }
        return layout.program.run(rows, layout.length)

    def _layer(self, layer: str, snapshot: Snapshot) -> Array:
        cells, time, draws = snapshot
        if layer == CELL:
            return cells if self._numbers is None else self._numbers.take(cells)
        if not is_position(layer):
            return draws[layer]
        if layer == TIME:
            return np.full(cells.shape, time % self._periods[layer], np.uint16)
        axis = int(layer[1:]) - len(self._margins)
        places = np.arange(cells.shape[axis]) % self._periods[layer]
        return np.broadcast_to(
            places.astype(np.uint16).reshape(-1, *[1] * (-axis - 1)), cells.shape
        )
