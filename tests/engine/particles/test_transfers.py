"""Where particles go, in any dimension."""

import itertools
import random

import numpy as np
import pytest

from ncca_tui import check, from_table, load
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.particles.motion import account_of
from ncca_tui.engine.running.samples import random_snapshots
from tests import models, oracle

NAMES = "falling-sand sandpile drift-3d bml block-sand billiard-balls hpp-blocks hybrid-136-252"


@pytest.mark.parametrize("name", [*NAMES.split(), "tasep", "nasch"])
def test_making_the_transfers_gives_the_step(name):
    rule = load(name)
    account = account_of(rule)
    weights = np.array(rule.weights)
    listed = {tuple(np.atleast_1d(jump)) for jump in check(rule).jumps}
    seen = set()
    for snapshot in random_snapshots(rule, rounds=8, cells=2**15):
        held = weights[snapshot.cells]
        for jump, counts in account.transfers(snapshot).items():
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
    account = account_of(rule)
    moves = account.moves()
    for phase in range(rule.schedule.period):
        leaving = {}
        for (own_phase, place, jump), pattern, particles in moves:
            if account.name == "blocks":
                place = np.add(place, phase) % 2
            elif own_phase != phase:
                continue
            matches = np.zeros(cells.shape, bool)
            matches[tuple(map(slice, place, [None] * len(place), rule.schedule.tile))] = True
            for offset, allowed in pattern.items():
                matches &= np.isin(np.roll(cells, np.negative(offset), axes), allowed)
            leaving[jump] = np.maximum(leaving.get(jump, 0), particles * matches)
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
    assert account_of(rule).sampled_jumps == set()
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
    account = account_of(rule)
    for old, new in results.items():
        sources, targets = (
            [corner for corner, a, b in zip(corners, *pair, strict=True) for _ in range(a - b)]
            for pair in ((old, new), (new, old))
        )
        shortest = min(
            np.abs(np.subtract(sources, matched)).sum()
            for matched in itertools.permutations(targets)
        )
        made = account.transfers(Snapshot(np.reshape(old, (2,) * dimension).astype("u1")))
        assert sum(counts.sum() for counts in made.values()) == len(sources)
        assert sum(counts.sum() * np.abs(jump).sum() for jump, counts in made.items()) == shortest


SWAPS = """states: 2
noise: {pick: 0.2}
flux: (x[0] - x[1]) * (pick[0] and not pick[-1] and not pick[1] and x[1] != x[2])"""


def test_a_rule_that_swaps_neighbours_makes_no_longer_jump():
    verdict = check(read_yaml(SWAPS))
    assert verdict.jumps == [-1, 1]
    assert verdict.account == "order"


@pytest.mark.parametrize("radius", [2, 10, 30])
def test_the_jumps_on_a_line_do_not_depend_on_the_declared_radius(radius):
    formula = "48770 // 2 ** (8 * x[-1] + 4 * x[0] + 2 * x[1] + x[2]) % 2"
    rule = read_yaml(f"states: 2\nradius: {radius}\nformula: {formula}")
    assert check(rule).jumps == check("48770,n=4").jumps == [-2, -1]
    if radius <= 10:
        assert check(from_table(rule.table)).jumps == [-2, -1]


def test_a_long_shift_has_one_jump():
    assert check(read_yaml("states: 2\nformula: x[-200]")).jumps == [200]


def jumps_by_numbering(model, size=6):
    """Number the particles of a short stretch among the lightest cells, before and after a step."""
    heights = np.array(model.weights) - min(model.weights)
    rings = np.full((model.q**size, 18), heights.argmin())
    rings[:, 6 : 6 + size] = list(itertools.product(range(model.q), repeat=size))
    found = set()
    for bits, time in itertools.product(range(16 if model.noisy else 1), range(model.period)):
        after = model.step(rings, time, np.resize(bits >> np.arange(4) & 1, 18))
        cells = np.tile(np.arange(18), len(rings))
        was, now = (np.repeat(cells, heights[each].ravel()) for each in (rings, after))
        found.update((now - was).tolist())
    return sorted(found - {0})


@pytest.mark.parametrize("kind", models.KINDS)
@pytest.mark.parametrize("by_solver", [False, True])
def test_on_a_line_the_jumps_are_those_of_numbered_particles(kind, by_solver, monkeypatch):
    if by_solver:
        monkeypatch.setattr("ncca_tui.engine.particles.account.QUICK_TABLE", 0)
    chosen = (kind(random.Random(seed)) for seed in range(200))
    for model in itertools.islice(filter(models.Model.conserves, chosen), 5):
        assert check(model.rule()).jumps == jumps_by_numbering(model)


DRIFT = "flux: ['x[0, 0] == 1 and x[1, 0] == 0 and x[1, 1] == 0', 0]"


@pytest.mark.parametrize(
    ("text", "account"),
    [
        (f"states: 2\n{DRIFT}", "stated"),
        (f"states: 3\nweights: [0, 1, 0]\n{DRIFT}", "stated"),
        (f"states: 2\nweights: [1, 0]\n{DRIFT}", "shares"),
        ("states: 2\nflux: [0, 'x[0, 0] - 1']", "shares"),
        ("states: 2\nflux: [1, 0]", "shares"),
        ("states: 2\nflux: [0, 'x[0, 0] + x[0, -1]']", "shares"),
    ],
)
def test_a_flux_on_a_grid_states_its_moves_where_it_counts_particles(text, account):
    verdict = check(read_yaml(text))
    assert verdict.account == account
    assert account != "stated" or verdict.jumps == [[1, 0]]


def test_each_kind_of_rule_names_its_account():
    found = [check(name).account for name in ("nasch", "block-sand", "falling-sand", 30)]
    assert found == ["order", "blocks", "shares", None]
