import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ncca_tui import load
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.orbits import Closure, OrbitWatch
from tests import oracle


def closure_of(rule, cells, **options):
    watch = OrbitWatch(history := History(rule, np.array(cells, np.uint8), **options))
    while not watch.closure and history.last < 2000:
        history.extend()
    return watch.closure


@given(st.integers(0, 255), st.lists(st.integers(0, 1), min_size=1, max_size=10))
def test_against_keeping_every_row(number, ring):
    plain, rows = oracle.numbered(number), [ring]
    while (after := plain.step(rows[-1])) not in rows:
        rows.append(after)
    cycle = rows[rows.index(after) :]
    turns = [after[cut:] + after[:cut] for cut in range(len(ring))]
    shifted = next(time for time, row in enumerate([*cycle[1:], after], 1) if row in turns)
    found = closure_of(load(number), ring)
    assert (found.transient, found.period) == (rows.index(after), len(cycle))
    assert found.shifted_period == shifted
    assert np.roll(after, found.shift).tolist() == cycle[shifted % len(cycle)]


def test_a_glider():
    grid = np.pad([[0, 1, 0], [0, 0, 1], [1, 1, 1]], ((0, 3), (0, 5)))
    assert closure_of(load("life"), grid) == Closure(0, 96, 4, (1, 1))


def test_a_period_longer_than_the_history_is_not_guessed():
    ring = [1] + [0] * 10
    assert closure_of(load(30), ring).period == 154
    assert closure_of(load(30), ring, budget=6000) is None
