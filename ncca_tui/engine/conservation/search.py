"""Looking for a step that changes the total, by trying configurations, phases and draws."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import WORDS_AT_ONCE, Array, cell_type, spell_all
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim

_BATCH_CELLS = 2**18
_TRIAL_ROUNDS = 24
_WORDS_IN_A_BATCH = 1000


def _slowness(rule: Rule) -> int:
    """A body that takes fewer words at once is about that much slower, and gets fewer trials."""
    return WORDS_AT_ONCE // min(local.body.words_at_once for local in rule.schedule.local_rules)


def shapes_with(cells: int, dimension: int) -> Iterator[tuple[int, ...]]:
    """Every torus shape with exactly this many cells."""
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
    """How many a torus has, counting every draw."""
    return int((rule.q * 2 ** len(rule.schedule.noise)) ** math.prod(shape))


def numbered_snapshots(rule: Rule, shape: tuple[int, ...], numbers: Array) -> Iterator[Snapshot]:
    """The configurations and draws with these numbers, as one batch for each phase."""
    size = math.prod(shape)
    rest, cells = np.divmod(numbers, rule.q**size)
    draws = {}
    for name in rule.schedule.noise:
        rest, bits = np.divmod(rest, 2**size)
        draws[name] = spell_all(bits, 2, size).reshape(-1, *shape)
    tori = spell_all(cells, rule.q, size).reshape(-1, *shape)
    return (Snapshot(tori, phase, draws) for phase in range(rule.schedule.period))


def smallest_failure(
    claim: Claim, progress: Progress = silent, budget: int = limits.WITNESS_READS.most
) -> Snapshot | None:
    """A changing torus with the fewest cells, or None if the budget ends before one is found."""
    rule = claim.rule
    budget //= _slowness(rule)
    for tiles in itertools.count(1):
        for shape in tiled_shapes(rule, tiles):
            cells = math.prod(shape)
            count = configurations(rule, shape)
            # Small arrays cost as much as middling ones.
            budget -= max(count * cells, 2**12) * rule.n * rule.schedule.period
            if budget < 0:
                return None
            at_once = max(1, _BATCH_CELLS // cells)
            for start in range(0, count, at_once):
                progress(f"Trying every configuration of {cells} cells", start / count)
                batches = numbered_snapshots(
                    rule, shape, np.arange(start, min(start + at_once, count))
                )
                if found := next(filter(None, map(claim.first_failure, batches)), None):
                    return found
    raise AssertionError("the budget is finite")


def random_snapshots(
    rule: Rule, rounds: int = _TRIAL_ROUNDS, cells: int = _BATCH_CELLS
) -> Iterator[Snapshot]:
    """Seeded batches of tori: small and large, even and dominated by a few states."""
    random = np.random.default_rng(0)
    schedule = rule.schedule
    cells //= _slowness(rule)
    for turn in range(rounds):
        shape = [int(random.integers(2, 2 * side + 3)) for side in schedule.reach.extent]
        while math.prod(shape) > _BATCH_CELLS:
            shape = [max(1, side // 2) for side in shape]
        shape = [side + -side % tile for side, tile in zip(shape, schedule.tile, strict=True)]
        count = max(1, min(cells, 2**24 // rule.n) // math.prod(shape) // 4 // schedule.period)
        odds = random.dirichlet(np.full(rule.q, 0.3 if turn % 2 else 5.0))
        tori = random.choice(rule.q, (count, *shape), p=odds).astype(cell_type(rule.q))
        draws = {
            name: random.integers(2, size=tori.shape, dtype=np.uint8) for name in schedule.noise
        }
        yield from (Snapshot(tori, phase, draws) for phase in range(schedule.period))


def trial_word_snapshots(rule: Rule) -> Iterator[Snapshot]:
    """Each word that the body picks out, on a torus that just holds it."""
    if not rule.uniform:
        return
    shape = rule.neighborhood.extent
    words = rule.body.trial_words()[: 4 * _BATCH_CELLS // math.prod(shape)]
    words = np.random.default_rng(0).permutation(words)
    for start in range(0, len(words), _WORDS_IN_A_BATCH):
        some = words[start : start + _WORDS_IN_A_BATCH]
        tori = np.zeros((len(some), *shape), cell_type(rule.q))
        for offset, states in zip(rule.neighborhood.offsets, some.T, strict=True):
            np.moveaxis(tori, 0, -1)[offset] = states
        yield Snapshot(tori)


def quick_trials(rule: Rule) -> Iterator[Snapshot]:
    """What is worth trying before a solver is asked."""
    return itertools.chain(
        trial_word_snapshots(rule), random_snapshots(rule, rounds=4, cells=2**14)
    )


def random_failure(claim: Claim, progress: Progress = silent) -> tuple[Snapshot | None, int]:
    """A changing torus if random trials find one, and how many tori were tried."""
    tried = 0
    if found := next(
        filter(None, map(claim.first_failure, trial_word_snapshots(claim.rule))), None
    ):
        return found, tried
    for turn, batch in enumerate(random_snapshots(claim.rule)):
        progress("Trying random configurations", turn / claim.rule.schedule.period / _TRIAL_ROUNDS)
        tried += len(batch.cells)
        if found := claim.first_failure(batch):
            return found, tried
    return None, tried
