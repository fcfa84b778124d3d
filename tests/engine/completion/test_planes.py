"""Completion in more than one dimension."""

import random

import numpy as np
import pytest

from ncca_tui import complete
from tests import oracle


@pytest.mark.parametrize("seed", range(6))
def test_completion_keeps_the_old_entries_and_conserves(seed):
    chance = random.Random(seed)
    offsets = chance.choice([[(0, 1), (1, 0)], [(1, 1), (0, -1)], [(0, 0, 1), (1, 0, 0)]])
    values = chance.choice([(0, 2), (-1, 0, 2), (3, 0, 2)])
    old = oracle.swapping_rule(chance, len(values), offsets).rule().with_values(values)
    result = complete(old)
    new = result.rule
    heights = np.add(values, result.offset)
    assert new.neighborhood == old.neighborhood
    assert np.array_equal(new.table[np.ix_(*[heights] * old.n)], heights[old.table])
    plain = oracle.tabulated(range(new.q), new.neighborhood.offsets, new.table.__getitem__)
    assert oracle.batch_conserves(plain, (3, 3) if new.dimension == 2 else (2, 1, 3))
    assert result.verdict.proof == "table"
