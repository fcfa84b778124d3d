import numpy as np

from ncca_tui import Census, compose, inverse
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
