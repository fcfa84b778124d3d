import itertools
import math
from collections import Counter

import numpy as np
import pytest
from sympy import Rational, uppergamma

import ncca_tui
from ncca_tui import Census
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.census.coupling import Coupling
from ncca_tui.engine.census.fluxes import Fluxes
from ncca_tui.engine.census.merging import RowSet
from tests import oracle

TWO_INPUTS = [(q, 2, count) for q, count in enumerate([2, 4, 10, 30, 106, 426, 1930, 9690], 2)]


def table(rule):
    return tuple(rule.body.table().tolist())


def brute_force(q, n):
    return {table(plain.rule()) for plain in oracle.conserving_rules(range(q), n, 0)}


def looks_uniform(samples, kinds):
    """Pearson's test, at the 0.1% level."""
    seen = Counter(samples)
    expected = len(samples) / len(kinds)
    assert set(seen) <= set(kinds)
    statistic = sum((seen[kind] - expected) ** 2 / expected for kind in kinds)
    half = Rational(len(kinds) - 1, 2)
    return float(uppergamma(half, statistic / 2)) / math.gamma(half) > 0.001


@pytest.mark.parametrize(
    ("q", "n", "count"),
    [
        (2, 3, 5),
        (2, 4, 22),
        (2, 5, 428),
        (3, 3, 144),
        (2, 6, 133_184),
        (5, 3, 1_876_088_314),
        *TWO_INPUTS,
    ],
)
def test_the_known_counts(q, n, count):
    assert Census(q, n).count() == count


@pytest.mark.parametrize(
    ("q", "n", "classes", "reversible"),
    [(2, 3, 3, 3), (2, 4, 7, 4), (2, 5, 129, 5), (3, 3, 48, 3), (2, 6, 33_374, 10)],
)
def test_the_known_classes_and_reversible_rules(q, n, classes, reversible):
    assert Census(q, n, classes=True).count() == classes
    assert Census(q, n, reversible=True).count() == reversible


@pytest.mark.parametrize("q", [30, 41])
def test_counts_past_64_bits_agree_with_a_sum_of_powers(q):
    """With two inputs f(a, b) = a - g(a) + g(b), and the greatest g says what the others may be."""
    top = q - 1

    def within(most):
        return math.prod(min(a, most) - max(0, a - top + most) + 1 for a in range(q))

    def below(most):
        return math.prod(max(0, min(a, most - 1) - max(0, a - top + most) + 1) for a in range(q))

    family = Census(q, 2)
    assert family.count() == sum(within(most) - below(most) for most in range(q)) > 2**63
    ends = [family.rule(index) for index in (0, 2**63, 2**63 + 1, family.count() - 1)]
    assert len(set(map(table, ends))) == 4
    assert all(map(ncca_tui.check, ends))


@pytest.mark.parametrize(
    ("q", "n"), [(1, 3), (3, 1), (2, 2), (5, 2), (2, 3), (3, 3), (2, 4), (2, 5)]
)
def test_lists_equal_brute_force_and_indexes_follow_the_list(q, n):
    family = Census(q, n)
    listed = list(map(table, family))
    assert sorted(listed) == sorted(brute_force(q, n))
    assert [table(family.rule(index)) for index in range(len(listed))] == listed


def test_indexes_and_seeds_keep_their_meaning():
    assert [rule.name[5:] for rule in Census(2, 3)] == ["204", "184", "240", "170", "226"]
    assert Census(2, 5).rule(300).name == "Rule 3421555648,n=5"
    assert Census(3, 3).sample(seed=7)[0].name == "Rule 7625016324741,q=3"
    assert Census(6, 3).sample(seed=7)[0].name == "Rule 12009670...00927440,q=6"


def test_both_samplers_are_uniform():
    kinds = brute_force(3, 3)
    assert looks_uniform(list(map(table, Census(3, 3).sample(5000, seed=1))), kinds)
    for q, n in ((3, 3), (2, 4), (4, 2)):
        drawn = Coupling(Fluxes(q, n)).tables(5000, [1], silent)
        assert looks_uniform(list(map(tuple, drawn.tolist())), brute_force(q, n))
    assert not looks_uniform(sorted(kinds) * 30 + sorted(kinds)[:20] * 30, kinds)


def test_filtered_samples_are_uniform_too():
    for filters in ({"classes": True}, {"reversible": True}):
        family = Census(2, 4, **filters)
        assert looks_uniform(list(map(table, family.sample(700))), set(map(table, family)))


@pytest.mark.parametrize(("q", "n"), [(4, 5), (10, 3)])
def test_samples_and_neighbours_beyond_counting(q, n):
    rules = Census(q, n).sample(3, seed=5)
    assert len(set(map(table, rules))) == 3
    near = list(itertools.islice(ncca_tui.neighbors(rules[0]), 20))
    assert len(near) == 20
    assert all(map(ncca_tui.check, rules + near))


def test_hopeless_work_is_refused_and_a_budget_is_kept():
    with pytest.raises(ncca_tui.LimitError, match="256 asked for"):
        Census(4, 5).count()
    with pytest.raises(ncca_tui.LimitError, match="table entries in a census"):
        Census(50, 50)
    with pytest.raises(ncca_tui.LimitError, match=r"memory budget of 0\.0156 GB"):
        Census(8, 3, memory=2**24).count()


def test_rows_merge_only_when_equal_even_if_all_hashes_collide():
    rows = np.random.default_rng(0).integers(3, size=(300, 3)).astype(np.uint64)
    merged = RowSet(300, 3, room=10**6)
    merged._factors[:] = 0
    numbers = np.concatenate([merged.numbers(part) for part in np.split(rows, 3)])
    assert np.array_equal(merged.rows[numbers], rows)
    assert len(merged.rows) == len(np.unique(rows, axis=0))
