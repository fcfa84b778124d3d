import itertools
import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import Census, load
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.rewriting import reversibility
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
    family, frontier = set(map(table, Census(q, n))), [Census(q, n).rule(0)]
    reached = {table(frontier[0])}
    while frontier:
        near = list(ncca_tui.neighbors(rule := frontier.pop()))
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


@pytest.mark.parametrize("short_rings", [True, False])
def test_the_reversible_elementary_rules(monkeypatch, short_rings):
    if not short_rings:
        monkeypatch.setattr(limits, "COLLISION_READS", limits.Limit("reads", 0))
    found = [number for number in range(256) if ncca_tui.check_reversible(load(number))]
    assert found == [15, 51, 85, 170, 204, 240]


def test_the_pair_graph_alone_finds_the_16_reversible_four_input_rules_and_a_collision_for_others():
    """Eight shifts and complements, and eight that flip a cell within a marker."""
    reversible = 0
    for ones in itertools.combinations(range(16), 8):
        bits = np.isin(range(16), ones).astype(np.uint8)
        rings = reversibility._pair_collision(bits, 2, 4, silent)
        if rings is None:
            reversible += 1
            continue
        first, second = (
            [bits[int("".join(map(str, (ring * 4)[i : i + 4])), 2)] for i in range(len(ring))]
            for ring in rings.tolist()
        )
        assert first == second
        assert (rings[0] != rings[1]).any()
    assert reversible == 16


def test_a_rule_too_large_to_decide_is_never_called_reversible():
    with open("wide.yaml", "w") as file:
        file.write("states: 2\nradius: 20\nformula: x[20]")
    found = ncca_tui.check_reversible(load("wide.yaml"))
    assert (found.reversible, bool(found)) == (None, False)


def test_reversibility_does_not_depend_on_the_order_of_the_inputs():
    rule = read_yaml(
        "states: 2\nneighborhood: [0, 2, -1, 1]\nformula: 1 - x[0] if x[1] > x[-1] + x[2] else x[0]"
    )
    assert ncca_tui.check_reversible(rule)


def test_an_unbalanced_table_is_a_no_without_a_collision():
    rule = read_yaml("states: 2\nradius: 7\ntable:\n  '110100011101100': 0\ndefault: keep")
    found = ncca_tui.check_reversible(rule)
    assert (found.reversible, found.collision) == (False, None)
