import random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.running.bitwise import BitStepper
from ncca_tui.engine.running.history import History
from tests import oracle


@pytest.mark.parametrize("few_words", [0, 10**9], ids=["arrays", "integers"])
@settings(max_examples=100)
@given(dimension=st.integers(1, 3), seed=st.integers(0, 10**6), by_count=st.booleans())
def test_any_two_state_rule_on_any_torus(monkeypatch, few_words, dimension, seed, by_count):
    monkeypatch.setattr("ncca_tui.engine.running.bitwise._FEW_WORDS", few_words)
    chance = random.Random(seed)
    reach = chance.choice([1, 2, 70] if dimension == 1 else [1, 2])
    spots = (tuple(chance.randint(-reach, reach) for _ in range(dimension)) for _ in range(9))
    offsets = list(dict.fromkeys(spots))[: chance.randint(1, 9)]
    plain = oracle.random_plain(chance, (0, 1), offsets)
    if by_count:
        results = chance.choices((0, 1), k=20)
        own = offsets.index((0,) * dimension) if (0,) * dimension in offsets else None
        plain = oracle.tabulated(
            (0, 1), offsets, lambda w: results[sum(w) + (0 if own is None else 10 * w[own])]
        )
    shape = [*(chance.randint(1, 3) for _ in range(dimension - 1)), chance.choice([1, 5, 64, 67])]
    grid = np.random.default_rng(seed).integers(2, size=shape, dtype=np.uint8)
    stepper, wanted = (
        BitStepper(plain.rule(), grid.shape, span=chance.choice([1, 2])),
        grid.tolist(),
    )
    for row in np.concatenate([rows for _, rows in stepper.run(grid, 3, every=True)]):
        assert row.tolist() == (wanted := plain.step(wanted))


def test_long_runs_use_it_and_agree_with_single_steps(monkeypatch):
    for name, shape in (("life", (200, 130)), ("30", (3000,)), ("drift-3d", (30, 30, 40))):
        rule = ncca_tui.load(name)
        rows = [np.random.default_rng(0).integers(2, size=shape, dtype=np.uint8)]
        for _ in range(150):
            rows.append(rule.step(rows[-1]))
        with monkeypatch.context() as patch:
            patch.setattr(Schedule, "step", lambda *_: pytest.fail("it took a single step"))
            assert np.array_equal(ncca_tui.run(rule, rows[0], 150), rows)
            assert np.array_equal(ncca_tui.run(rule, rows[0], 150, last=True), rows[-1])


def test_a_history_steps_in_bits_too(monkeypatch):
    rule = ncca_tui.load("life")
    cells = np.random.default_rng(0).integers(2, size=(70, 130), dtype=np.uint8)
    wanted = [cells]
    for _ in range(150):
        wanted.append(rule.step(wanted[-1]))
    monkeypatch.delattr(Schedule, "step")
    history = History(rule, cells)
    for time in range(1, 151):
        history.extend()
        assert np.array_equal(history[time], wanted[time])
