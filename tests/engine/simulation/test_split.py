import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import check, load, run, simulate
from ncca_tui.engine.simulation.decoding import Decoder
from tests import oracle


def test_the_host_of_110_conserves_and_decodes_for_1000_steps():
    result = simulate(load("110"))
    assert list(result.host.states) == [0, 1, 2, 3, 4]
    assert result.host.n == 7
    verdict = check(result.host)
    assert verdict.conserving is True
    assert verdict.method == "exact"
    ring = random.Random(0).choices((0, 1), k=41)
    plain = oracle.numbered(110)
    for row in run(result.host, result.encode(ring), 1000):
        assert result.decode(row.tolist()) == ring
        ring = plain.step(ring)


@given(
    st.integers(1, 4),
    st.sets(st.integers(-3, 3), min_size=1, max_size=3),
    st.randoms(use_true_random=False),
)
def test_any_guest_runs_and_the_host_conserves_when_damaged(q, offsets, rng):
    plain = oracle.random_plain(rng, rng.sample(range(-5, 6), q), [(offset,) for offset in offsets])
    result = simulate(plain.rule())
    ring = rng.choices(plain.values, k=rng.randint(1, 9))
    host = result.host
    cells = result.encode(ring)
    assert run(host, cells, 1)[1].tolist() == result.encode(plain.step(ring))
    cells = np.array(cells * 3 + [rng.randrange(host.q)], np.uint8)
    cells[rng.randrange(cells.size)] = rng.randrange(host.q)
    after = host.body.compute_step(cells, host.neighborhood)
    assert int(after.sum()) == int(cells.sum())
    assert (after == host.body.compute(host.neighborhood.gather(cells))).all()


def test_the_proof_does_not_cover_other_values():
    host = simulate(simulate(load("110")).host).host
    assert check(host).method == "construction"
    assert not check(host.with_values([value**2 for value in range(host.q)]))
    # Only the middle state is in no pair, so only its value is free.
    moved = ([99 if state == odd else state for state in range(host.q)] for odd in range(host.q))
    assert [values.index(99) for values in moved if host.body.proof(values)] == [host.q // 2]


def test_decoding_refuses_a_damaged_ring():
    with pytest.raises(ncca_tui.InputError, match="not made of the blocks"):
        simulate(load("110")).decode([3, 1, 4, 1])


def test_the_live_check_notices_a_wrong_host():
    right = simulate(load("110"))
    start = np.array([0, 0, 1, 0, 0, 0], np.uint8)
    wrong = type(right)(right.guest, simulate(load("30")).host, right.blocks)
    decoders = [Decoder(simulation, start) for simulation in (right, wrong)]
    for decoder in decoders * 5:
        decoder.host.extend()
    assert [decoder.first_mismatch for decoder in decoders] == [None, 1]


def test_a_glider_flies_inside_the_host_of_life():
    simulation = simulate("life")
    glider = np.pad([[0, 1, 0], [0, 0, 1], [1, 1, 1]], 3)
    later = run(simulation.host, simulation.encode(glider.tolist()), steps=4, last=True)
    assert simulation.decode(later) == np.roll(glider, (1, 1), (0, 1)).tolist()
    assert simulation.host.q == 5
    assert simulation.host.neighborhood.extent == (3, 7)
    ncca_tui.save(simulation.host, "host.yaml")
    assert check("host.yaml").proof == "theorem"


@pytest.mark.parametrize("name", ["life", "drift-3d"])
def test_the_host_conserves_on_damaged_pairs_and_steps_as_it_computes(name):
    simulation = simulate(name)
    host = simulation.host
    chance = np.random.default_rng(0)
    tori = simulation.pack(chance.integers(2, size=(200, *[4] * host.dimension)))
    tori = np.where(
        chance.random(tori.shape) < 0.05, chance.integers(5, size=tori.shape), tori
    ).astype(np.uint8)
    after = host.step(tori)
    assert (after != tori).any()
    assert np.array_equal(after.reshape(200, -1).sum(axis=1), tori.reshape(200, -1).sum(axis=1))
    assert np.array_equal(after, host.body.compute(host.neighborhood.gather(tori)))
