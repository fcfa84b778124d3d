import itertools
import random

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import Census, load
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.conservation import trend
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.particles.motion import account_of
from ncca_tui.engine.particles.tracking import Particles, WorldLine
from ncca_tui.engine.running.history import History
from tests import oracle


def moved(ring, moves):
    """The next ring, from the list of moves alone."""
    after, size = list(ring), len(ring)
    for cell in range(size):
        matching = {
            (move.jump, move.count)
            for move in moves
            if all(ring[(cell + at) % size] in allowed for at, allowed in move.pattern.items())
        }
        assert len(dict(matching)) == len(matching)
        for jump, count in matching:
            after[cell] -= count
            after[(cell + jump) % size] += count
    return after


def assert_moves_rebuild(plains, length):
    for plain in plains:
        moves = ncca_tui.motion(plain.rule())
        for ring in plain.tori((length,)):
            assert moved(ring, moves) == plain.step(ring)


def test_moves_rebuild_the_next_row_for_all_144_ternary_rules():
    rules = oracle.conserving_rules((0, 1, 2), 3, 1)
    assert len(rules) == 144
    assert_moves_rebuild(rules, 5)


@pytest.mark.parametrize("left", range(4))
def test_moves_with_long_jumps_gaps_and_negative_states(left):
    assert_moves_rebuild(oracle.conserving_rules((0, 1), 4, left), 7)
    assert_moves_rebuild(oracle.conserving_rules((1, -2, 0), 3, min(left, 2)), 5)


def test_cells_that_do_not_matter_are_left_out():
    moves = ncca_tui.motion(load("moreira-example", values="a=0,b=3,c=1"))
    assert [(sorted(move.pattern), move.jump) for move in moves] == [
        ([-2, -1, 0, 1, 2], 1),
        ([-2, -1, 0, 1, 2], -1),
    ]
    assert ncca_tui.motion(load(204)) == []


@given(st.integers(0, 143), st.lists(st.integers(0, 2), min_size=1, max_size=12))
def test_the_particles_jumps_agree_with_the_moves(index, ring):
    rule, cells = Census(3, 3).rule(index), np.array(ring, np.uint8)
    made = account_of(rule).transfers(Snapshot(cells))
    after = cells + sum(np.roll(counts, jump) - counts for jump, counts in made.items())
    assert after.tolist() == moved(ring, ncca_tui.motion(rule))
    assert set(made) <= {(-1,), (1,)}


def test_a_world_line_goes_round_the_ring_after_its_start_is_forgotten():
    rule = load("fukui-ishibashi")
    history = History(rule, np.array([0, 0, 1, 0, 0, 0, 1], np.uint8), budget=5000)
    line = WorldLine(Particles(rule), history, time=0, cell=3)
    for _ in range(50):
        history.extend()
    assert history.first > 0
    assert line.place(50) == ((6 + 100) % 7, 100, 50)


@pytest.mark.parametrize(
    ("name", "law"),
    [
        ("184", lambda d: min(d, 1 - d)),
        ("43944,n=4,l=2", lambda d: min(2 * d, 1 - d)),
        ("49024,n=4,l=1", lambda d: min(d, 2 * (1 - d))),
        ("burgers", lambda d: min(d, 2, 4 - d)),
        ("226", lambda d: -min(d, 1 - d)),
    ],
)
def test_the_flow_laws(name, law):
    curve = ncca_tui.flow(load(name), width=240, points=41)
    assert (len(curve.flow), all(curve.closed)) == (41, True)
    assert curve.flow == pytest.approx([law(density) for density in curve.density], abs=1e-12)


def test_a_cap_on_the_burgers_flux_makes_a_plateau():
    with open("cap.yaml", "w") as file:
        file.write("states: 5\nradius: 1\nformula: x[0]+min(1,x[-1],4-x[0])-min(1,x[0],4-x[1])")
    curve = ncca_tui.flow(load("cap.yaml"), width=200, points=21)
    assert curve.flow == pytest.approx([min(u, 1, 4 - u) for u in curve.density])


def test_an_orbit_that_was_not_seen_to_close_is_called_an_average():
    curve = ncca_tui.flow(load(184), width=2000, points=3, steps=20)
    assert (curve.closed, curve.period) == ((True, False, True), (1, None, 1))
    assert 0.4 < curve.flow[1] < 0.5


def test_the_polynomial_is_the_flux():
    for plain in oracle.conserving_rules((1, 0), 4, 2):
        flux = ncca_tui.check(plain.rule()).flux
        polynomial = ncca_tui.flux_polynomial(flux)
        for word in itertools.product((0, 1), repeat=3):
            assert polynomial.subs(zip(sympy.symbols("xm1 x0 x1"), word, strict=True)) == flux(
                *word
            )


def directions(plain, longest):
    rings = (ring for size in range(1, longest + 1) for ring in plain.tori((size,)))
    changes = {np.sign(sum(plain.step(ring)) - sum(ring)) for ring in rings}
    return 1 not in changes, -1 not in changes


def test_one_sided_conservation_of_the_elementary_rules():
    """A cycle without repeats in a graph of four words has at most four edges."""
    for number in range(256):
        found = ncca_tui.trend(load(number))
        assert (found.never_increases, found.never_decreases) == directions(
            oracle.numbered(number), 4
        )
        assert found.never_increases or found.rising.sum_after > found.rising.sum_before
        assert found.never_decreases or found.falling.sum_after < found.falling.sum_before


def test_the_graph_search_alone_on_rules_that_nearly_conserve():
    chance, answers = random.Random(1), set()
    for plain in chance.sample(oracle.conserving_rules((0, 1), 4, 1) * 4, 60):
        words = chance.sample(sorted(plain.f), 2)
        plain = oracle.Plain(
            plain.values, plain.offsets, plain.f | {w: 1 - plain.f[w] for w in words}
        )
        never, ring = trend._longest_paths(plain.rule(), [0, 1], silent)
        assert never == directions(plain, 8)[0]
        assert never or sum(plain.step(ring.tolist())) > ring.sum()
        answers.add(never)
    assert answers == {True, False}


def test_a_fall_that_no_short_ring_shows_is_found_or_left_open(monkeypatch):
    rule = read_yaml("states: 2\nradius: 7\ntable:\n  '110100011101001': 0\ndefault: keep")
    found = ncca_tui.trend(rule)
    assert (found.never_increases, found.never_decreases) == (True, False)
    assert not found.falling.shortest
    assert found.falling.sum_after < found.falling.sum_before
    for budget in ("TREND_WORDS", "TREND_STEPS"):
        with monkeypatch.context() as patch:
            patch.setattr(limits, budget, limits.Limit(budget, 1))
            assert ncca_tui.trend(rule).never_decreases is None
