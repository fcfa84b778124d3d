import numpy as np
import pytest

from ncca_tui import Census, compose, inverse, run
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests import oracle


def test_a_rule_and_its_inverse_make_the_identity():
    ring = np.random.default_rng(0).integers(4, size=40)
    shuffled = oracle.tabulated((0, 1, 2, 3), ((3,), (5,)), lambda x: (x[0] & 1) * 2 + (x[1] >> 1))
    for rule in [*Census(4, 3, reversible=True), shuffled.rule()]:
        undo = inverse(rule)
        assert np.array_equal(undo.step(rule.step(ring)), ring)
        for identity in (compose(rule, undo), compose(undo, rule)):
            assert identity.neighborhood.offsets == ((0,),)
            assert identity.table.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("shifts", [(-1, -1), (1, -1, 1, -1), (1, 1, 1), (1, 0)])
def test_a_rule_with_equal_phases_and_its_inverse_compose_to_nothing(shifts):
    phases = ", ".join(f"{{formula: 'x[{shift}]'}}" for shift in shifts)
    rule = read_yaml(f"states: 2\nphases: [{phases}]")
    undoing = inverse(rule)
    for both in (compose(rule, undoing), compose(undoing, rule)):
        assert run(both, "0110100", steps=1, last=True).tolist() == [0, 1, 1, 0, 1, 0, 0]
