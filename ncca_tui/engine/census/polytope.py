"""A decision diagram of the integer points z with 0 ≤ factors·z + constants ≤ M.

The unknowns are fixed one at a time. What remains of a partial choice is a bound for each distinct
linear form in the other unknowns. The bounds are tightened against each other, which finds most
dead ends early, and moved so that every unknown starts at 0. Equal remainders share a node.

A batch of nodes is an array of upper bounds, with a row for each form and a column for each node.
"""

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.census.echelon import Echelon
from ncca_tui.engine.census.merging import FullError, RowSet
from ncca_tui.engine.census.paths import DEAD_END, Paths
from ncca_tui.engine.census.remainders import Remainders, first_bounds

_BATCH_BOUNDS = 2**19


class Polytope:
    def __init__(self, form: Echelon, q: int, memory: int, progress: Progress) -> None:
        self._form = form
        self._q = q
        self._progress = progress
        self._paths = Paths(memory)
        forms, bounds = first_bounds(form, q - 1)
        self._stages = [Remainders(forms)]
        self._root = self._stages[0].normalise(bounds[:, None])
        nodes = self._stages[0].packed(self._root.bounds[:, self._root.alive])
        unknowns = form.factors.shape[1]
        for unknown in range(unknowns):
            where = f"unknown {unknown + 1} of {unknowns}"
            report = f"Counting: {where}, {len(nodes):,} cases"
            try:
                nodes = self._branch(nodes, report, unknown / unknowns)
            except FullError:
                raise self._paths.out_of_memory(where, len(nodes)) from None
        self.count = self._paths.add_up(progress) if len(nodes) else 0

    def _branch(self, nodes: Array, report: str, done: float) -> Array:
        """Add the layer that fixes the first open unknown, and return the nodes of the next."""
        stage = self._stages[-1]
        onward = Remainders(stage.forms[:, 1:])
        self._stages.append(onward)
        fans = stage.first_choices(nodes)
        layer = self._paths.add_layer(fans)
        room = self._paths.room - nodes.nbytes - 2 * fans.nbytes
        merged = RowSet(len(layer.children), onward.words, room)
        batch = max(1, _BATCH_BOUNDS // len(stage.forms))
        for first in range(0, len(nodes), batch):
            self._progress(report, done)
            starts = layer.starts[first : first + batch + 1]
            some = fans[first : first + batch]
            values = np.arange(starts[0], starts[-1]) - np.repeat(starts[:-1], some)
            parents = stage.unpacked(np.repeat(nodes[first : first + batch], some, axis=0))
            bounds, alive, _ = onward.normalise(stage.fix_first(parents, values))
            children = layer.children[starts[0] : starts[-1]]
            children[:] = DEAD_END
            children[alive] = merged.numbers(onward.packed(bounds)[alive])
        return merged.rows

    def tables(self, indexes: Array) -> Cells:
        """Build the tables with these indexes, walking each path again to undo its shifts."""
        bounds = self._root.bounds.repeat(len(indexes), axis=1)
        points = self._root.shifts.repeat(len(indexes), axis=1).astype(np.int64)
        for unknown, values in enumerate(self._paths.choices(indexes)):
            rest = self._stages[unknown].fix_first(bounds, values)
            bounds, _, shifts = self._stages[unknown + 1].normalise(rest)
            points[unknown] += values
            points[unknown + 1 :] += shifts
        # Floating point is exact for such small numbers, and far quicker.
        tables = points.T.astype(float) @ self._form.factors.T + self._form.constants
        return np.asarray(tables, cell_type(self._q))
