"""Seeded tori on which to try a rule, where it is too large to try on all."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.arrays import WORDS_AT_ONCE, Cells, cell_type

BATCH_CELLS = 2**18
TRIAL_ROUNDS = 24
_WORDS_IN_A_BATCH = 1000


def slowness(rule: Rule) -> int:
    """Estimate how much slower the rule is than most, by how few words it takes at once."""
    return WORDS_AT_ONCE // min(local.body.words_at_once for local in rule.schedule.local_rules)


def random_snapshots(
    rule: Rule, rounds: int = TRIAL_ROUNDS, cells: int = BATCH_CELLS
) -> Iterator[Snapshot]:
    """Yield seeded batches of tori: small and large, even and dominated by a few states."""
    random = np.random.default_rng(0)
    schedule = rule.schedule
    cells //= slowness(rule)
    for turn in range(rounds):
        shape = [int(random.integers(2, 2 * side + 3)) for side in schedule.reach.extent]
        while math.prod(shape) > BATCH_CELLS:
            shape = [max(1, side // 2) for side in shape]
        shape = [side + -side % tile for side, tile in zip(shape, schedule.tile, strict=True)]
        count = max(1, min(cells, 2**24 // rule.n) // math.prod(shape) // 4 // schedule.period)
        odds = random.dirichlet(np.full(rule.q, 0.3 if turn % 2 else 5.0))
        tori = random.choice(rule.q, (count, *shape), p=odds).astype(cell_type(rule.q))
        draws = {
            name: random.integers(schedule.sources[name].size, size=tori.shape, dtype=np.uint8)
            for name in schedule.noise
        }
        yield from (Snapshot(tori, phase, draws) for phase in range(schedule.period))


def trial_word_snapshots(rule: Rule) -> Iterator[Snapshot]:
    """Put each word that the body picks out on a torus that just holds it."""
    if not rule.uniform:
        return
    shape = rule.neighborhood.extent
    words = rule.body.trial_words()[: 4 * BATCH_CELLS // math.prod(shape)]
    words = np.random.default_rng(0).permutation(words)
    for start in range(0, len(words), _WORDS_IN_A_BATCH):
        some = words[start : start + _WORDS_IN_A_BATCH]
        tori = np.zeros((len(some), *shape), cell_type(rule.q))
        for offset, states in zip(rule.neighborhood.offsets, some.T, strict=True):
            np.moveaxis(tori, 0, -1)[offset] = states
        yield Snapshot(tori)


def quick_trials(rule: Rule) -> Iterator[Snapshot]:
    """Yield what is worth trying before a solver is asked."""
    return itertools.chain(
        trial_word_snapshots(rule), random_snapshots(rule, rounds=4, cells=2**14)
    )


def of_all_densities(rule: Rule, shape: tuple[int, ...], random: np.random.Generator) -> Cells:
    """Fill a batch of lattices at random, some sparsely and about half of them evenly."""
    cells: Cells = random.integers(rule.q, size=shape, dtype=cell_type(rule.q))
    shares = 2 * random.random((shape[0], *[1] * rule.dimension))
    cells[random.random(shape) > shares] = rule.states.empty
    return cells
