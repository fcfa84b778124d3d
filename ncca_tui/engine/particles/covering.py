"""A set of words as a short list of patterns. The list is exact, but may not be the shortest."""

from collections.abc import Iterator, Sequence

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.progress import Progress


def cover(
    wanted: Array, outermost_first: Sequence[int], progress: Progress
) -> Iterator[list[Array]]:
    """Yield boxes, each a set of states for every axis, that just cover the wanted words."""
    uses = np.zeros(wanted.shape, np.int16)
    boxes = []
    missing = wanted
    while missing.any():
        progress("Describing the motion", None)
        seed = np.unravel_index(missing.argmax(), wanted.shape)
        box = [np.arange(len(wanted)) == state for state in seed]
        # Leaving a cell out reads better than allowing some of its states, so that comes first.
        for partly in (False, True):
            for axis in outermost_first:
                before = box[axis]
                box[axis] = np.ones(len(wanted), bool)
                others = tuple(other for other in range(wanted.ndim) if other != axis)
                fitting = before if before.all() else wanted[np.ix_(*box)].all(axis=others)
                box[axis] = fitting if partly or fitting.all() else before
        uses[np.ix_(*box)] += 1
        missing = wanted & (uses == 0)
        boxes.append(box)
        limits.MOVES.enforce(len(boxes))
    for box in boxes:
        if uses[np.ix_(*box)].min() > 1:
            uses[np.ix_(*box)] -= 1
        else:
            yield box
