"""Looking for a step that changes the total, by trying configurations, phases and draws."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, spell_all
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.running.samples import (
    BATCH_CELLS,
    TRIAL_ROUNDS,
    random_snapshots,
    trial_word_snapshots,
)


def shapes_with(cells: int, dimension: int) -> Iterator[tuple[int, ...]]:
    """Yield every torus shape with exactly this many cells."""
    if dimension == 1:
        yield (cells,)
        return
    for size in range(1, cells + 1):
        if cells % size == 0:
            yield from ((size, *rest) for rest in shapes_with(cells // size, dimension - 1))


def tiled_shapes(rule: Rule, tiles: int) -> Iterator[tuple[int, ...]]:
    for counts in shapes_with(tiles, rule.dimension):
        yield tuple(count * side for count, side in zip(counts, rule.schedule.tile, strict=True))


def configurations(rule: Rule, shape: tuple[int, ...]) -> int:
    """Count the configurations of a torus, with every draw."""
    draws = math.prod(rule.schedule.sources[name].size for name in rule.schedule.noise)
    return int((rule.q * draws) ** math.prod(shape))


def numbered_snapshots(rule: Rule, shape: tuple[int, ...], numbers: Array) -> Iterator[Snapshot]:
    """Give the configurations and draws with these numbers, in a batch for each phase."""
    size = math.prod(shape)
    rest, cells = np.divmod(numbers, rule.q**size)
    draws = {}
    for name in rule.schedule.noise:
        values = rule.schedule.sources[name].size
        rest, own = np.divmod(rest, values**size)
        draws[name] = spell_all(own, values, size).reshape(-1, *shape)
    tori = spell_all(cells, rule.q, size).reshape(-1, *shape)
    return (Snapshot(tori, phase, draws) for phase in range(rule.schedule.period))


def smallest_failure(
    claim: Claim, progress: Progress = silent, budget: int = limits.WITNESS_READS.most
) -> Snapshot | None:
    """Find a changing torus with the fewest cells, or give None if the budget ends."""
    rule = claim.rule
    budget //= claim.slowness
    for tiles in itertools.count(1):
        for shape in tiled_shapes(rule, tiles):
            cells = math.prod(shape)
            count = configurations(rule, shape)
            # Small arrays cost as much as middling ones.
            budget -= max(count * cells, 2**12) * rule.n * rule.schedule.period
            if budget < 0:
                return None
            at_once = max(1, BATCH_CELLS // cells)
            for start in range(0, count, at_once):
                progress(f"Trying every configuration of {cells} cells", start / count)
                batches = numbered_snapshots(
                    rule, shape, np.arange(start, min(start + at_once, count))
                )
                if found := next(filter(None, map(claim.first_failure, batches)), None):
                    return found
    raise AssertionError("the budget is finite")


def random_failure(claim: Claim, progress: Progress = silent) -> tuple[Snapshot | None, int]:
    """Look for a changing torus by random trials, and count the tori that were tried."""
    tried = 0
    if found := next(
        filter(None, map(claim.first_failure, trial_word_snapshots(claim.rule))), None
    ):
        return found, tried
    for turn, batch in enumerate(random_snapshots(claim.rule)):
        progress("Trying random configurations", turn / claim.rule.schedule.period / TRIAL_ROUNDS)
        tried += len(batch.cells)
        if found := claim.first_failure(batch):
            return found, tried
    return None, tried
