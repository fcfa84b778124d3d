import itertools
import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check, check_theorem, load
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.conservation import flux as flux_module
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import holds_on_table
from ncca_tui.engine.conservation.flux import has_flux
from ncca_tui.engine.conservation.patterns import failing_snapshot
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.space.neighborhood import Neighborhood
from tests import oracle


def replays(plain, witness):
    after = plain.step(witness.before)
    sums = (oracle.total(witness.before), oracle.total(after))
    return (
        after == witness.after
        and sums == (witness.sum_before, witness.sum_after)
        and sums[0] != sums[1]
    )


def test_exactly_five_elementary_rules_conserve():
    assert [number for number in range(256) if check(load(number))] == [170, 184, 204, 226, 240]


def test_22_of_all_four_input_rules_conserve():
    states, window = States.counting(2), Neighborhood.window(1, 2)
    tables = np.arange(2**16)[:, None] >> np.arange(16) & 1
    # Only a table with as many ones as zeros can conserve; a few of the others must fail too.
    tables = tables[(tables.sum(axis=1) == 8) | (np.arange(2**16) % 17 == 0)]
    found = [
        t.tolist()
        for t in tables
        if holds_on_table(Claim.of(Rule(states, window, Lookup(2, 4, t))))
    ]
    expected = [
        plain.rule().body.table().tolist() for plain in oracle.conserving_rules((0, 1), 4, 1)
    ]
    assert len(found) == 22
    assert sorted(found) == sorted(expected)


def test_counterexamples_are_shortest_and_replay():
    for number in set(range(256)) - {170, 184, 204, 226, 240}:
        plain, witness = oracle.numbered(number), check(load(number)).witness
        assert replays(plain, witness)
        assert witness.shortest
        assert all(plain.conserves_on((length,)) for length in range(1, len(witness.before)))


SCHEDULED_BODIES = {
    "1D, sparse": (3, [(2,), (-1,)], (9,)),
    "1D, no centre": (2, [(3,), (1,), (-2,)], (13,)),
    "2D": (2, [(0, 1), (1, 0)], (4, 4)),
    "2D, three states": (3, [(0, 1), (1, 1)], (3, 3)),
    "3D": (2, [(0, 0, 1), (0, 1, 0), (1, 0, 0)], (2, 2, 4)),
}


@pytest.mark.parametrize("case", SCHEDULED_BODIES)
def test_the_verdict_agrees_with_brute_force(case):
    q, offsets, shape = SCHEDULED_BODIES[case]
    rng, verdicts = random.Random(case), []
    for turn in range(18):
        plain = oracle.swapping_rule(rng, q, offsets)
        # Untouched, damaged in one entry, or random: near misses are the hard cases.
        if turn % 3 == 1:
            plain.f[rng.choice(list(plain.f))] = rng.randrange(q)
        elif turn % 3 == 2:
            plain = oracle.random_plain(rng, plain.values, offsets)
        verdict = check(plain.rule())
        verdicts.append(verdict.conserving)
        assert verdict.method == "exact"
        if verdict.conserving:
            assert oracle.batch_conserves(plain, shape)
        else:
            assert replays(plain, verdict.witness)
            pattern = failing_snapshot(Claim.of(plain.rule())).cells.tolist()
            assert oracle.total(plain.step(pattern)) != oracle.total(pattern)
    assert 6 <= sum(verdicts) <= 12


@pytest.mark.parametrize("values", [(0, 1, 2), (3, -1, 0), (0, 100, 200), (0, 2**70, 2**71)])
@pytest.mark.parametrize("left", [0, 1, 2])
def test_the_flux_rebuilds_the_rule(values, left):
    for plain in oracle.conserving_rules(values, 3, left)[::7]:
        flux = check(plain.rule()).flux
        table = dict(zip(itertools.product(values, repeat=2), flux.table.tolist(), strict=True))
        assert table[min(values), min(values)] == 0
        assert all(flux(*word) == amount for word, amount in table.items())
        assert all(f == x[left] + table[x[:2]] - table[x[1:]] for x, f in plain.f.items())


def test_the_flux_test_is_right_across_chunk_boundaries(monkeypatch):
    monkeypatch.setattr(flux_module, "_CHUNK", 4)
    rng = random.Random(2)
    for left, plain in itertools.product(range(5), oracle.conserving_rules((0, 1), 5, 0)[::40]):
        plain = oracle.Plain(plain.values, oracle.window(5, left), dict(plain.f))
        assert holds_on_table(Claim.of(plain.rule()))
        plain.f[rng.choice(list(plain.f))] ^= 1
        assert not holds_on_table(Claim.of(plain.rule()))


@pytest.mark.parametrize("top", [64, 85, 128, 256, 2**16, 2**32, 2**64])
def test_wrapping_arithmetic_never_gives_a_wrong_yes(top):
    for number in range(0, 256, 2):
        rule = load(number, values={0: 0, 1: top})
        expected = number in (170, 184, 204, 226, 240)
        assert holds_on_table(Claim(rule, Total((0, top)))) == expected
        assert (failing_snapshot(Claim(rule, Total((0, top)))) is None) == expected


def test_one_wrong_entry_in_a_large_table_is_found():
    rule = read_yaml("states: 2\nradius: 11\ntable:\n  '11010001110101100101101': 0\ndefault: keep")
    verdict = check(rule)
    assert (verdict.conserving, verdict.witness.shortest) == (False, False)
    assert verdict.witness.sum_after < verdict.witness.sum_before


def test_trials_never_give_a_yes():
    verdict = ncca_tui.check(read_yaml("states: 2\nradius: 20\nformula: x[20]"), seconds=0)
    assert (verdict.conserving, verdict.method, bool(verdict)) == (None, "sampled", False)


def test_trials_can_give_an_exact_no():
    text = "states: 2\nradius: 300\nformula: x[0] and not (x[1] > x[2] and x[30] > x[-290])"
    verdict = check(read_yaml(text))
    assert (verdict.conserving, verdict.method) == (False, "exact")


def test_theorem_1_agrees_for_every_background():
    rng = random.Random(1)
    for plain in oracle.conserving_rules((-1, 0, 2), 3, 1):
        assert all(check_theorem(plain.rule(), a) for a in plain.values)
        word = rng.choice(list(plain.f))
        plain.f[word] = rng.choice([value for value in plain.values if value != plain.f[word]])
        for a in plain.values:
            test, f = check_theorem(plain.rule(), a), plain.f
            assert not test
            x, y, z = test.neighborhood
            assert test.sides == (f[x, y, z], x + f[a, a, y] + f[a, y, z] - f[a, a, x] - f[a, x, y])


@pytest.mark.parametrize("offsets", [[(0, 1), (1, 0)], [(1, 1), (0, -1)], [(0, 1), (-1, 1)]])
def test_theorem_2_agrees_for_every_background(offsets):
    rng = random.Random(3)
    for turn in range(12):
        plain = oracle.swapping_rule(rng, 2 + turn % 2, offsets)
        if turn > 3:
            plain.f[rng.choice(list(plain.f))] = rng.choice(plain.values)
        expected = check(plain.rule()).conserving
        assert [check_theorem(plain.rule(), a).holds for a in (0, 1)] == [expected] * 2


def test_states_without_numbers_have_no_total():
    with pytest.raises(ncca_tui.NotApplicableError, match="no numbers"):
        check(load("moreira-example"))


@pytest.mark.parametrize(("q", "n"), [(20, 2), (20, 5), (600, 2), (3, 13)])
def test_one_wrong_entry_anywhere_in_a_large_table_is_found(q, n):
    shape, shift = ncca_tui.load(f"0,q={q},n={n}"), np.arange(q**n) % q
    for wrong in (None, 1, q**n // 2 + 1, q**n - 1):
        table = shift.copy()
        if wrong:
            table[wrong] = (table[wrong] + 1) % q
        rule = ncca_tui.Rule(shape.states, shape.neighborhood, Lookup(q, n, table))
        assert has_flux(rule, range(q)) == (wrong is None)
