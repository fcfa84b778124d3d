"""The census on a grid, classes by Burnside's lemma, and reversible rules."""

import itertools
from collections import Counter

import numpy as np
import pytest

import ncca_tui
from ncca_tui import Census
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.space.shapes import SHAPES, symmetries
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


def test_a_symmetry_that_no_table_has_leaves_no_rule():
    family = Census(2, on="2x2", symmetric=True)
    assert family.count() == 0
    assert list(family) == []
    assert family.rules([]) == []
