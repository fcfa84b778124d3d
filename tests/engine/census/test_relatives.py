import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import Census, load
from tests import oracle


def table(rule):
    return tuple(rule.body.table().tolist())


def test_the_relatives_of_rule_110():
    rule = load(110)
    images = [ncca_tui.mirror(rule), ncca_tui.conjugate(rule), ncca_tui.canonical(load(193))]
    assert [image.name for image in images] == ["Rule 124", "Rule 137", "Rule 110"]
    assert len({table(ncca_tui.canonical(load(number))) for number in range(256)}) == 88


def test_relatives_run_as_mirror_images_and_negatives():
    chance = random.Random(0)
    rule = oracle.random_plain(chance, (2, -1, 5), [(1,), (-2,), (0,)]).rule()
    ring = np.array(chance.choices((2, -1, 5), k=20))
    rows = ncca_tui.run(rule, ring, 5)
    assert (ncca_tui.run(ncca_tui.mirror(rule), ring[::-1], 5) == rows[:, ::-1]).all()
    assert (ncca_tui.run(ncca_tui.conjugate(rule), 4 - ring, 5) == 4 - rows).all()
    with pytest.raises(ncca_tui.InputError, match="not symmetric"):
        ncca_tui.conjugate(load("charges"))


def test_the_class_filter_keeps_the_canonical_members():
    members = {table(ncca_tui.canonical(rule)) for rule in Census(3, 3)}
    assert members == set(map(table, Census(3, 3, classes=True)))


@pytest.mark.parametrize(("q", "n"), [(2, 2), (2, 4), (3, 3)])
def test_neighbours_connect_the_family_and_stay_inside_it(q, n):
    family = set(map(table, Census(q, n)))
    frontier = [Census(q, n).rule(0)]
    reached = {table(frontier[0])}
    while frontier:
        rule = frontier.pop()
        near = list(ncca_tui.neighbors(rule))
        assert len({table(rule), *map(table, near)}) == len(near) + 1
        frontier += [other for other in near if table(other) not in reached]
        reached |= set(map(table, near))
    assert reached == family


def test_neighbours_across_gaps():
    near = list(ncca_tui.neighbors(load("convoys")))
    assert sorted(map(table, near)) == sorted(table(load(number)) for number in (170, 204, 240))
    assert {ncca_tui.check(rule).conserving for rule in ncca_tui.neighbors(load("charges"))} == {
        True
    }
