"""Where particles go, in any dimension."""

import itertools
import random

import numpy as np
import pytest

from ncca_tui import check, load
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.conservation.search import random_snapshots
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.particles import jumps
from ncca_tui.engine.particles.transfers import plainest_order, transfers
from tests import oracle

NAMES = "falling-sand sandpile drift-3d bml block-sand billiard-balls hpp-blocks hybrid-136-252"


@pytest.mark.parametrize("name", [*NAMES.split(), "tasep", "nasch"])
def test_making_the_transfers_gives_the_step(name):
    rule = load(name)
    order, _ = plainest_order(rule)
    weights = np.array(rule.weights)
    listed = {tuple(np.atleast_1d(jump)) for jump in check(rule).jumps}
    seen = set()
    for snapshot in random_snapshots(rule, rounds=8, cells=2**15):
        held = weights[snapshot.cells]
        for jump, counts in transfers(rule, snapshot, order).items():
            held = held - counts + np.roll(counts, jump, range(1, held.ndim))
            seen.add(jump)
        assert np.array_equal(held, weights[rule.schedule.step(snapshot)])
    assert seen == listed


@pytest.mark.parametrize("name", NAMES.split())
def test_the_patterns_alone_give_the_step(name):
    rule = load(name)
    weights = np.array(rule.weights)
    cells = np.random.default_rng(0).integers(rule.q, size=(12,) * rule.dimension, dtype=np.uint8)
    axes = range(rule.dimension)
    causes = jumps.causes(rule)
    for phase in range(rule.schedule.period):
        leaving = {}
        for cause in (cause for cause in causes if cause.phase in (phase, None)):
            matches = np.zeros(cells.shape, bool)
            place = cause.place if cause.phase is not None else np.add(cause.place, phase) % 2
            matches[
                tuple(
                    slice(at, None, side)
                    for at, side in zip(place, rule.schedule.tile, strict=True)
                )
            ] = True
            for offset, allowed in cause.pattern.items():
                matches &= np.isin(np.roll(cells, np.negative(offset), axes), allowed)
            leaving[cause.jump] = np.maximum(leaving.get(cause.jump, 0), cause.count * matches)
        moved = sum(np.roll(counts, jump, axes) - counts for jump, counts in leaving.items())
        assert np.array_equal(
            weights[cells] + moved, weights[rule.schedule.step(Snapshot(cells, phase))]
        )


def test_known_jumps():
    assert check("falling-sand").jumps == [[1, 0], [1, 1]]
    assert [check(name).jumps for name in (184, 226, 204, 30, "fukui-ishibashi")] == [
        [1],
        [-1],
        [],
        None,
        [1, 2],
    ]
    assert check("block-sand").jumps == [[1, -1], [1, 0], [1, 1]]
    hpp = {tuple(jump) for jump in check("hpp-blocks").jumps}
    assert hpp == {(down, right) for down in (-1, 0, 1) for right in (-1, 0, 1)} - {(0, 0)}
    assert check(150, mod=2).jumps is None
    swapping = oracle.swapping_rule(random.Random(0), 2, [(1, -1)]).rule()
    assert check(swapping).jumps in ([[1, -1]], [[-1, 1]])


@pytest.mark.parametrize("states", [150, 300])
def test_a_jump_that_no_sample_meets_is_listed(states):
    rule = read_yaml(f"""states: {states}\nflux: ["x[0, 0] == 77 and x[1, 0] == 55", "0"]""")
    assert plainest_order(rule)[1] == set()
    assert check(rule).jumps == [[1, 0]]


@pytest.mark.parametrize(("seed", "dimension"), [(0, 2), (1, 2), (2, 1)])
def test_in_a_block_the_fewest_particles_make_the_shortest_jumps(seed, dimension):
    chance = random.Random(seed)
    corners = list(np.ndindex((2,) * dimension))
    blocks = list(itertools.product(range(3), repeat=len(corners)))
    results = {
        old: chance.choice([new for new in blocks if sum(new) == sum(old)]) for old in blocks
    }
    form = " / ".join(["{} {}"] * dimension)
    rows = (f'  "{form.format(*old)}": "{form.format(*new)}"' for old, new in results.items())
    rule = read_yaml("\n".join(("states: 3", "blocks:", *rows)))
    order, _ = plainest_order(rule)
    for old, new in results.items():
        sources, targets = (
            [corner for corner, a, b in zip(corners, *pair, strict=True) for _ in range(a - b)]
            for pair in ((old, new), (new, old))
        )
        shortest = min(
            np.abs(np.subtract(sources, matched)).sum()
            for matched in itertools.permutations(targets)
        )
        made = transfers(rule, Snapshot(np.reshape(old, (2,) * dimension).astype("u1")), order)
        assert sum(counts.sum() for counts in made.values()) == len(sources)
        assert sum(counts.sum() * np.abs(jump).sum() for jump, counts in made.items()) == shortest
