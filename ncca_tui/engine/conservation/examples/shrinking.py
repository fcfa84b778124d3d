"""Cutting a counterexample down, while it still fails."""

import numpy as np

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.running.samples import BATCH_CELLS

_MOST_READS = 2**28
_LEAST_COST = 2**12


def cut_down(claim: Claim, snapshot: Snapshot, progress: Progress) -> Snapshot:
    """Take ever thinner slabs of whole tiles out of a torus, as long as that is quick."""
    rule = claim.rule
    if rule.schedule.marks:
        # On another torus the marks would lie elsewhere.
        return snapshot
    cells_left = _MOST_READS // claim.slowness // rule.n
    for axis, side in enumerate(rule.schedule.tile):
        tiles = snapshot.cells.shape[axis] // side // 2
        while tiles and cells_left > 0:
            progress("Cutting the counterexample down", None)
            batch = _without_slabs(snapshot, axis, tiles * side)
            cells_left -= max(batch.cells.size, _LEAST_COST)
            smaller = claim.first_failure(batch)
            snapshot = smaller or snapshot
            tiles = min(tiles if smaller else tiles // 2, snapshot.cells.shape[axis] // side // 2)
    return snapshot


def _without_slabs(snapshot: Snapshot, axis: int, thickness: int) -> Snapshot:
    """Give a batch, in which each member lacks another slab."""
    length = snapshot.cells.shape[axis]
    firsts = np.arange(0, length - thickness + 1, thickness)
    firsts = firsts[: max(2, BATCH_CELLS // snapshot.cells.size), None]
    places = np.arange(length - thickness)
    kept = places + thickness * (places >= firsts)
    cells, *draws = (
        np.moveaxis(layer.take(kept, axis), axis, 0)
        for layer in (snapshot.cells, *snapshot.draws.values())
    )
    return Snapshot(cells, snapshot.time, dict(zip(snapshot.draws, draws, strict=True)))
