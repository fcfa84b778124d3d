"""The census on a grid, classes by Burnside's lemma, reversible rules and their inverses."""

import itertools
import random
from collections import Counter

import numpy as np
import pytest

import ncca_tui
from ncca_tui import Census, check, compose, inverse, load, run
from ncca_tui.engine.automaton.shapes import SHAPES, symmetries
from ncca_tui.engine.base.progress import silent
from tests import oracle


@pytest.mark.parametrize(
    ("q", "on", "symmetric", "count"),
    [
        (2, "von-neumann", False, 9),
        (3, "von-neumann", False, 1327),
        (2, "von-neumann-3d", False, 13),
        (4, "von-neumann", True, 1),
        (5, "von-neumann", True, 4),
        (6, "von-neumann", True, 116),
        (1, "moore", False, 1),
        (3, "C", False, 1),
        (4, "W.C.E", False, 89588),
    ],
)
def test_published_counts(q, on, symmetric, count):
    assert Census(q, on=on, symmetric=symmetric).count() == count


@pytest.mark.parametrize("on", ["toom", "2x2", "S.N.E"])
def test_the_list_is_what_a_brute_force_finds(on):
    family = Census(2, on=on)
    offsets = family.neighborhood.offsets
    words = list(itertools.product((0, 1), repeat=len(offsets)))
    wanted = set()
    for ones in itertools.combinations(words[1:-1], len(words) // 2 - 1):
        plain = oracle.tabulated(
            (0, 1), offsets, lambda word, ones=ones: int(word in ones or all(word))
        )
        if all(oracle.batch_conserves(plain, shape) for shape in ((2, 2), (3, 3), (5, 3))):
            wanted.add(plain.rule())
    assert set(family) == wanted
    assert len(wanted) == family.count()


def test_listed_texts_load_again_differ_and_conserve(ncca):
    texts = ncca("census", 3, "--on", "von-neumann", "--list").out.split()
    assert len(set(texts)) == 1327
    assert all(check(text) for text in texts[::7])
    assert load(texts[700]) == Census(3, on="von-neumann").rule(700)


def test_symmetric_rules_turn_with_the_grid():
    grid = np.random.default_rng(0).integers(5, size=(9, 9))
    for rule in Census(5, on="von-neumann", symmetric=True):
        assert np.array_equal(rule.step(np.rot90(grid)), np.rot90(rule.step(grid)))
    assert [len(symmetries(shape, False)) for shape in SHAPES.values()] == [4, 6, 1, 4, 4, 24]


def test_samples_are_uniform():
    counts = Counter(rule.name for rule in Census(2, on="von-neumann").sample(1800))
    assert len(counts) == 9
    assert sum((count - 200) ** 2 / 200 for count in counts.values()) < 26


def test_a_count_stops_at_its_budget():
    with pytest.raises(ncca_tui.LimitError, match=r"memory budget .* unknown \d+ of 111"):
        Census(2, on="moore", memory=2**20).count()


@pytest.mark.parametrize(
    "family",
    [
        {"q": 4, "n": 3},
        {"q": 6, "n": 2},
        {"q": 2, "n": 5},
        {"q": 3, "on": "von-neumann"},
        {"q": 2, "on": "hexagonal"},
        {"q": 2, "on": "moore", "symmetric": True},
    ],
    ids=str,
)
def test_burnside_agrees_with_a_scan(family):
    classes = Census(**family, classes=True)
    assert classes.count() == sum(len(tables) for tables in classes.tables(silent))


@pytest.mark.parametrize(("q", "n"), [(3, 3), (2, 5), (4, 2), (6, 2), (2, 1), (1, 3)])
def test_pruning_lists_what_a_scan_does_in_the_same_order(q, n):
    scanned = [rule.name for rule in Census(q, n) if ncca_tui.check_reversible(rule)]
    assert [rule.name for rule in Census(q, n, reversible=True)] == scanned


def test_a_rule_and_its_inverse_make_the_identity():
    ring = np.random.default_rng(0).integers(4, size=40)
    shuffled = oracle.tabulated((0, 1, 2, 3), ((3,), (5,)), lambda x: (x[0] & 1) * 2 + (x[1] >> 1))
    for rule in [*Census(4, 3, reversible=True), shuffled.rule()]:
        undo = inverse(rule)
        assert np.array_equal(undo.step(rule.step(ring)), ring)
        for identity in (compose(rule, undo), compose(undo, rule)):
            assert (identity.neighborhood.offsets, identity.table.tolist()) == (
                ((0,),),
                [0, 1, 2, 3],
            )


@pytest.mark.parametrize("seed", range(5))
def test_composition_is_one_step_after_the_other(seed):
    chance = random.Random(seed)
    first = oracle.random_plain(chance, [5, 0, 2], [(0, 1), (-1, 0)])
    second = oracle.random_plain(chance, [0, 2, 5], [(1, 1), (0, 0)])
    grid = [chance.choices([0, 2, 5], k=5) for _ in range(4)]
    both = compose(first.rule(), second.rule())
    assert run(both, grid, steps=1, last=True).tolist() == second.step(first.step(grid))


def test_the_commands(ncca):
    none = ncca("inverse", 184, "--json")
    first, second = (run(184, ring, steps=1, last=True).tolist() for ring in none.json["collision"])
    assert (none.status, first) == (1, second)
    assert ncca("info", 170, "--json").json["inverse"] == "12,n=2,l=1"
    assert ncca("compose", 170, 184, "-o", "c.yaml").status == 0
    assert check("c.yaml")
    for line in (
        "compose 184 burgers",
        "compose 184 life",
        "inverse life",
        "census 2",
        "census 2 3 --symmetric",
        "census 2 --on toom --reversible",
        "census 2 --on square",
    ):
        assert ncca(*line.split()).status == 2, line
