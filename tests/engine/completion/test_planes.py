"""Theorems 3 and 4 in more than one dimension."""

import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check, complete, run, simulate
from tests import oracle


@pytest.mark.parametrize("seed", range(6))
def test_completion_keeps_the_old_entries_and_conserves(seed):
    chance = random.Random(seed)
    offsets = chance.choice([[(0, 1), (1, 0)], [(1, 1), (0, -1)], [(0, 0, 1), (1, 0, 0)]])
    values = chance.choice([(0, 2), (-1, 0, 2), (3, 0, 2)])
    old = oracle.swapping_rule(chance, len(values), offsets).rule().with_values(values)
    result = complete(old)
    new = result.rule
    heights = np.add(values, result.offset)
    assert new.neighborhood == old.neighborhood
    assert np.array_equal(new.table[np.ix_(*[heights] * old.n)], heights[old.table])
    plain = oracle.tabulated(range(new.q), new.neighborhood.offsets, new.table.__getitem__)
    assert oracle.batch_conserves(plain, (3, 3) if new.dimension == 2 else (2, 1, 3))
    assert result.verdict.proof == "table"


def test_sand_with_four_states_on_seven_inputs_is_completed_and_saved(ncca):
    done = ncca(
        "complete", "falling-sand", "--values", "air=0,sand=1,rock=3", "-o", "a.yaml", "--json"
    )
    assert (done.status, done.json["gaps"]) == (0, [2])
    assert check("a.yaml")


def test_no_completion_in_time_is_status_3(ncca):
    late = ncca("complete", "falling-sand", "--values", "air=0,sand=1,rock=3", "--seconds", 0)
    assert (late.status, "no completion was found" in late.err) == (3, True)


def test_a_glider_flies_inside_the_host_of_life():
    simulation = simulate("life")
    glider = np.pad([[0, 1, 0], [0, 0, 1], [1, 1, 1]], 3)
    later = run(simulation.host, simulation.encode(glider.tolist()), steps=4, last=True)
    assert simulation.decode(later) == np.roll(glider, (1, 1), (0, 1)).tolist()
    assert (simulation.host.q, simulation.host.neighborhood.extent) == (5, (3, 7))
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
