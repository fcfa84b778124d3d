"""Inverses, compositions and rescalings of blocks, phases and tiles."""

import itertools
import random

import numpy as np
import pytest

from ncca_tui import InputError, check_reversible, compose, inverse, load, rescale, run
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from tests import models

SWAPS = "states: 3\nblocks: {0 1: 1 2, 1 2: 2 0, 2 0: 0 0, 0 0: 0 1}"
MIXED = """states: 2
radius: 1
phases: [{tile: [{wolfram: 150}, {wolfram: 204}, {wolfram: 51}]}, {wolfram: 170}, {wolfram: 15}]"""


@pytest.mark.parametrize("name", ["billiard-balls", "critters", "rule-54-staggered", SWAPS, MIXED])
def test_the_inverse_undoes_whole_periods_and_can_be_saved(name):
    rule = read_yaml(name) if "\n" in name else load(name)
    undoing = read_yaml(write_yaml(inverse(rule)))
    start = np.random.default_rng(0).integers(rule.q, size=(6,) * rule.dimension)
    later = run(rule, start, 6, last=True)
    assert (later != start).any()
    assert (run(undoing, later, 6, last=True) == start).all()
    both = compose(rule, undoing)
    assert (both.n, both.table.tolist()) == (1, list(range(rule.q)))


@pytest.mark.parametrize("kind", models.KINDS)
def test_reversibility_agrees_with_all_rings_of_six_cells(kind):
    for model in (kind(random.Random(seed)) for seed in range(12)):
        if model.noisy:
            continue
        rings = np.array(list(itertools.product(range(model.q), repeat=6)))
        images = (model.step(rings, time, None) for time in range(model.period))
        found = check_reversible(model.rule())
        if found:
            assert all(len(np.unique(each, axis=0)) == len(rings) for each in images)
        else:
            first, second = model.step(np.array(found.collision), found.phase, None)
            assert (first == second).all()
            assert found.collision[0] != found.collision[1]


def test_two_blocks_that_merge_are_the_collision(ncca):
    found = ncca("inverse", "block-sand", "--json")
    rule = load("block-sand")
    blocks = [
        [list(map(rule.states.position, row)) for row in each] for each in found.json["collision"]
    ]
    first, second = rule.step(blocks, 0)
    assert (found.status, (first == second).all()) == (1, True)
    assert ncca("inverse", "q2r").status == 2


def test_a_composition_takes_all_the_phases_of_each():
    start = np.random.default_rng(0).integers(2, size=12)
    both = read_yaml(write_yaml(compose("rule-54-staggered", "hybrid-136-252")))
    wanted = run("hybrid-136-252", run("rule-54-staggered", start, 2, last=True), 1, last=True)
    assert (run(both, start, 1, last=True) == wanted).all()


def test_a_rescaling_folds_a_schedule_into_one_rule():
    folded = read_yaml(write_yaml(rescale("rule-54-staggered", 2, 2)))
    start = np.random.default_rng(0).integers(2, size=12)
    later = run("rule-54-staggered", start, 2, last=True)
    assert (folded.step(start.reshape(-1, 2) @ [2, 1]) == later.reshape(-1, 2) @ [2, 1]).all()
    with pytest.raises(InputError, match="multiples of those"):
        rescale("rule-54-staggered", 3, 2)


@pytest.mark.parametrize(("build", "more"), [(inverse, ()), (compose, ("184",)), (rescale, (1, 2))])
def test_a_construction_says_that_it_drops_the_ends(ncca, build, more):
    with pytest.warns(UserWarning, match="its ends were dropped"):
        assert build("170,boundary=0", *more) == build(170, *more)
    assert "its ends were dropped" in ncca(build.__name__, "170,boundary=0", *map(str, more)).err
    assert not ncca(build.__name__, "170", *map(str, more)).err
    assert "Reversible: yes, with its ends joined" in ncca("info", "170,boundary=0").out
