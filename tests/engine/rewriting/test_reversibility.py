import itertools

import numpy as np
import pytest

import ncca_tui
from ncca_tui import load
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.rewriting import reversibility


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
    assert found.reversible is None
    assert not found


def test_reversibility_does_not_depend_on_the_order_of_the_inputs():
    rule = read_yaml(
        "states: 2\nneighborhood: [0, 2, -1, 1]\nformula: 1 - x[0] if x[1] > x[-1] + x[2] else x[0]"
    )
    assert ncca_tui.check_reversible(rule)


def test_an_unbalanced_table_is_a_no_without_a_collision():
    rule = read_yaml("states: 2\nradius: 7\ntable:\n  '110100011101100': 0\ndefault: keep")
    found = ncca_tui.check_reversible(rule)
    assert found.reversible is False
    assert found.collision is None
