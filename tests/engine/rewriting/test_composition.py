import random

import pytest

from ncca_tui import compose, run
from tests import oracle


@pytest.mark.parametrize("seed", range(5))
def test_composition_is_one_step_after_the_other(seed):
    chance = random.Random(seed)
    first = oracle.random_plain(chance, [5, 0, 2], [(0, 1), (-1, 0)])
    second = oracle.random_plain(chance, [0, 2, 5], [(1, 1), (0, 0)])
    grid = [chance.choices([0, 2, 5], k=5) for _ in range(4)]
    both = compose(first.rule(), second.rule())
    assert run(both, grid, steps=1, last=True).tolist() == second.step(first.step(grid))
