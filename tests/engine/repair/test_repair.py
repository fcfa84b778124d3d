"""The nearest conserving rule."""

import random

import pytest

import ncca_tui
from ncca_tui import check, from_function, load, repair
from tests import oracle


def gkl(*x):
    return int(x[3] + (x[4] + x[6] if x[3] else x[2] + x[0]) > 1)


def test_known_distances():
    assert [
        repair(rule).changes for rule in (184, 110, 30, from_function(gkl, 2, range(-3, 4)))
    ] == [0, 3, 4, 12]


@pytest.mark.parametrize(
    ("values", "n"), [((0, 1), 4), ((0, 1, 2), 3), ((0, 1, 3), 3), ((2, -1, 0), 2)]
)
def test_no_conserving_rule_is_nearer(values, n):
    chance = random.Random(n)
    family = oracle.conserving_rules(values, n, 1)
    for _ in range(4):
        plain = oracle.random_plain(chance, values, oracle.window(n, 1))
        result = repair(plain.rule())
        least = min(sum(other.f[word] != plain.f[word] for word in plain.f) for other in family)
        assert result.changes == least
        assert result.smallest is True
        mended = plain.f | {tuple(entry["cells"]): entry["after"] for entry in result.entries}
        assert mended in [other.f for other in family]
        assert all(plain.f[tuple(entry["cells"])] == entry["before"] for entry in result.entries)


def test_in_two_dimensions_and_with_weights_that_repeat():
    plain = oracle.random_plain(
        random.Random(0), (0, 1), load("0,on=von-neumann").neighborhood.offsets
    )
    nearest = min(
        (rule.table != plain.rule().table).sum() for rule in ncca_tui.Census(2, on="von-neumann")
    )
    assert repair(plain.rule()).changes == nearest
    table = load("slow-to-start").table.copy()
    table[0, 0, 0] = 2
    result = repair(load(ncca_tui.from_table(table), weights=[0, 1, 1]))
    assert result.entries == [{"cells": [0, 0, 0], "before": 2, "after": 0}]


def test_without_time_the_result_conserves_but_is_not_called_nearest():
    result = repair("life", seconds=0)
    assert check(result.rule)
    assert result.smallest is False
