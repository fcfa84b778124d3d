import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ncca_tui
from ncca_tui.engine.automaton.wolfram import number_of_table, table_of_number
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.running.history import History
from tests import oracle


@given(st.integers(1, 3), st.integers(1, 4), st.integers(1, 4), st.randoms(use_true_random=False))
def test_a_step_is_the_definition(dimension, q, n, rng):
    offsets = list({tuple(rng.randint(-7, 7) for _ in range(dimension)) for _ in range(n)})
    plain = oracle.random_plain(rng, rng.sample(range(-9, 10), q), offsets)
    shape = [rng.randint(1, 5) for _ in range(dimension)]
    grid = np.reshape(rng.choices(plain.values, k=int(np.prod(shape))), shape).tolist()
    assert ncca_tui.run(plain.rule(), grid, 1)[1].tolist() == plain.step(grid)


def test_a_rule_too_large_to_tabulate_steps():
    rule = read_yaml("states: 5\nradius: 40\nformula: (x[-40] + x[40]) % 5")
    ring = random.Random(1).choices(range(5), k=101)
    expected = [(ring[i - 40] + ring[(i + 40) % 101]) % 5 for i in range(101)]
    assert not rule.body.tabulable
    assert ncca_tui.run(rule, ring, 1, last=True).tolist() == expected


def test_a_glider_moves_down_and_right():
    start = np.zeros((6, 6), int)
    start[:3, :3] = [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
    end = ncca_tui.run(ncca_tui.load("B3/S23"), start, 4, last=True)
    assert (end == np.roll(start, (1, 1), (0, 1))).all()


def test_a_random_start_has_the_density_asked_for_and_follows_its_seed():
    rule = ncca_tui.load("184")
    first, again, other = (
        ncca_tui.run(rule, steps=0, width=200, density=0.3, seed=s) for s in (1, 1, 2)
    )
    assert first.sum() == 60
    assert (first == again).all()
    assert (first != other).any()


def test_totals_do_not_overflow():
    rule = ncca_tui.load("184", values={0: 0, 1: 2**62})
    assert ncca_tui.run(rule, [2**62] * 8, 1)[1].sum() == 2**65
    assert rule.states.total(np.ones(8, np.uint8)) == 2**65


def test_history_forgets_the_oldest_rows():
    rule, start = ncca_tui.load("30"), np.eye(1, 1000, dtype=np.uint8)[0]
    history = History(rule, start, budget=20_000)
    for _ in range(500):
        history.extend()
    assert (history.first, history.last) == (491, 500)
    with pytest.raises(KeyError):
        history[490]
    assert (history[500] == ncca_tui.run(rule, start, 500, last=True)).all()


@given(st.integers(2, 300), st.integers(1, 400), st.randoms(use_true_random=False))
def test_wolfram_numbers_are_base_q_digits(q, entries, rng):
    table = [rng.randrange(q) for _ in range(entries)]
    number = str(sum(digit * q**place for place, digit in enumerate(table)))
    assert number_of_table(np.array(table), q) == number
    assert table_of_number(number, q, entries).tolist() == table


def test_restriction_needs_a_closed_set():
    assert list(ncca_tui.load("burgers", states=[0, 2, 4]).states) == [0, 2, 4]
    with pytest.raises(ncca_tui.InputError, match="not closed: 0 3 0 gives 1"):
        ncca_tui.load("burgers", states="0,3")
