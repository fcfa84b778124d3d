"""Showing a square of many cells as one."""

from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.cells.glyphs import ranks
from ncca_tui.render.coloring import Coloring, activity_painter
from ncca_tui.render.look import Look
from ncca_tui.render.painter import Painter
from ncca_tui.render.palette import blend, ramp

_SHADES = ".:-=+*%#@"


@dataclass(frozen=True)
class Shrinker:
    """Gives each state a level, and a square the mean of its levels.

    With `keep_highest` it takes the highest along the square's top edge, which keeps thin signals
    as thin lines.
    """

    painter: Painter
    levels: Array
    keep_highest: bool = False

    def shrink(self, cells: Cells, factor: int) -> Array:
        rows, columns = (np.arange(0, size, factor) for size in cells.shape)
        if self.keep_highest:
            return np.maximum.reduceat(self.levels[cells[rows]], columns, axis=1).astype(np.int16)
        sums = np.add.reduceat(np.add.reduceat(self.levels[cells], rows), columns, axis=1)
        areas = np.outer(np.diff(rows, append=len(cells)), np.diff(columns, append=cells.shape[1]))
        # Anything at all gets the faintest shade, so that a lone particle does not vanish.
        return np.asarray(np.maximum(np.rint(sums / areas), sums > 0), np.int16)


def shrinker_for(coloring: Coloring, look: Look, as_glyphs: bool) -> Shrinker:
    rule = coloring.rule
    appearance = rule.appearance()
    if appearance and appearance.labels:
        painter = activity_painter(appearance, look, as_glyphs)
        return Shrinker(painter, appearance.levels, keep_highest=True)
    levels = np.array(ranks(rule.states), np.float32)
    if appearance:
        levels = appearance.levels.astype(np.float32)
    elif coloring.field:
        levels = np.array(rule.states.field_values(coloring.field), np.float32)
    elif rule.states.fields:
        levels = np.array(rule.states.heights(), np.float32)
    elif rule.states.values is None:
        levels = np.minimum(levels, 1)
    colors = blend(ramp(2 if levels.max() <= 1 else 5, look), len(_SHADES))
    labels = [f"{level / (len(_SHADES) - 1):.0%}" for level in range(len(_SHADES))]
    painter = Painter(colors, _SHADES, labels, look, as_glyphs or look.colors == 16)
    return Shrinker(painter, levels * (len(_SHADES) - 1) / max(float(levels.max()), 1))
