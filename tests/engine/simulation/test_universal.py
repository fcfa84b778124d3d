import hashlib
import itertools
import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check, check_embedding, load, run, simulate
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.simulation.matcher import matcher
from tests import oracle

UNIVERSAL = load("universal")


def assert_runs(plain, ring, steps):
    result = simulate(plain.rule(), "universal")
    cells = result.encode(ring)
    for _ in range(steps):
        # The bundled rule runs it, so nothing of the guest can hide in the host.
        cells = np.roll(run(UNIVERSAL, cells, result.n, last=True), -result.k * result.m).tolist()
        ring = plain.step(ring)
        assert cells == result.encode(ring)


@pytest.mark.parametrize(("q", "n"), list(itertools.product((2, 3, 4), (1, 2, 3, 4))))
def test_random_guests_run_cell_for_cell(q, n):
    rng = random.Random(f"{q} {n}")
    for _ in range(1 if q**n > 60 else 2):
        plain = oracle.random_plain(rng, range(q), oracle.window(n, rng.randrange(n)))
        assert_runs(plain, rng.choices(range(q), k=6), steps=3)


@pytest.mark.parametrize(
    ("values", "offsets"),
    [
        ((7,), [0, 1]),
        ((3, -1), [4, -2]),
        ((0, 1, 2), [-3, -2]),
        (range(9), [1]),
        (range(5), [0, 1]),
    ],
)
def test_any_states_and_any_neighbourhood(values, offsets):
    rng = random.Random(1)
    plain = oracle.random_plain(rng, list(values), [(offset,) for offset in offsets])
    for length in (1, 9):
        assert_runs(plain, rng.choices(plain.values, k=length), steps=3)


def test_elementary_rules_run_on_a_ring_with_every_neighbourhood():
    for number in range(0, 256, 5):
        assert_runs(oracle.numbered(number), [0, 0, 0, 1, 0, 1, 1, 1], steps=1)


def test_rule_110_is_proved_exactly_and_runs_for_long():
    result = simulate(load("110"), "universal")
    assert result.m == 30
    assert result.n == 60
    assert result.k == 2
    assert check_embedding(result.guest, UNIVERSAL, result.encoding, result.n, result.k)
    assert_runs(oracle.numbered(110), random.Random(0).choices((0, 1), k=16), steps=30)


def test_structure_keeps_blocks_small():
    result = simulate(load("moreira-example"), "universal")
    ring = list("aabaacbbaaa")
    end = run(UNIVERSAL, result.encode(ring), result.n, last=True).tolist()
    assert result.m < 400
    assert result.decode(end, steps=1) == list("acccacbbaaa")


def test_the_total_is_constant_on_random_and_damaged_rings():
    rng = np.random.default_rng(0)
    result = simulate(load("burgers"), "universal")
    sound = np.array(result.encode([0, 4, 2]))
    damaged = np.where(rng.random(sound.size) < 0.03, rng.integers(239, size=sound.size), sound)
    firsts = rng.integers(120, 239, size=200)
    any_pairs = np.column_stack((firsts, 238 - firsts)).ravel()
    for ring in (rng.integers(239, size=301), damaged, sound[1:], any_pairs, any_pairs[:-1]):
        assert len(set(run(UNIVERSAL, ring, 200).sum(axis=1))) == 1
    assert check(UNIVERSAL).method == "construction"


def test_the_rule_is_fixed():
    """Saved rings of the universal rule keep their meaning only while this table does."""
    assert hashlib.sha256(matcher().body.table().tobytes()).hexdigest()[:16] == "16c09add7615b17f"


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("states: 10\nradius: 3\nformula: x[0]", "up to 640,000,014"),
        ("states: 2\nneighborhood: [-20000, 20000]\nwolfram: 6", "320,014"),
        (
            f"states: 2\nradius: 8\nlookup: '{random.Random(0).getrandbits(2**17):0131072b}'",
            "an estimated",
        ),
    ],
    ids=["many bits", "far apart", "no structure"],
)
def test_a_guest_too_large_gets_the_size(text, size):
    with pytest.raises(ncca_tui.LimitError, match=f"cells in a block: {size}"):
        simulate(read_yaml(text), "universal")
