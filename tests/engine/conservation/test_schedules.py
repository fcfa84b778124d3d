"""Noise, phases, tiles, blocks and weights, against a brute force and against published curves."""

import math
import random
from collections import Counter

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check, flow, load, run
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.identity import solver_failure
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests import models


@pytest.mark.parametrize("kind", models.KINDS)
@pytest.mark.parametrize("modulus", [None, 2])
def test_table_and_solver_agree_with_a_brute_force_and_witnesses_replay(kind, modulus):
    chance = random.Random(1)
    answers = Counter()
    for _ in range(25):
        model = kind(chance)
        rule = model.rule()
        verdict = check(rule, mod=modulus)
        assert verdict.conserving == model.conserves(modulus), model.text
        assert (solver_failure(Claim.of(rule, modulus), silent) is None) == verdict.conserving
        answers[verdict.conserving] += 1
        if witness := verdict.witness:
            bits = np.array(witness.noise.get("b", []))
            assert (
                model.step(np.array(witness.before), witness.phase, bits).tolist() == witness.after
            )
            assert (witness.sum_after - witness.sum_before) % (modulus or 99)
    assert min(answers[True], answers[False]) >= 3


def test_a_rare_leak_is_an_exact_no_and_an_impossible_one_is_none():
    text = "states: 2\nnoise: {leak: %s}\nformula: x[0] and not leak[0]"
    verdict = check(read_yaml(text % 0.001))
    assert (verdict.conserving, verdict.method, verdict.witness.noise) == (
        False,
        "exact",
        {"leak": [1]},
    )
    assert check(read_yaml(text % 0))


def test_rule_150_keeps_its_parity():
    assert [check(150, mod=modulus).conserving for modulus in (None, 2, 3)] == [False, True, False]


def test_nasch_at_speed_one_follows_the_exact_curve():
    curve = flow("nasch,vmax=1,p=0.25", points=11)
    exact = [(1 - math.sqrt(1 - 3 * density * (1 - density))) / 2 for density in curve.density]
    assert curve.flow == pytest.approx(exact, abs=0.01)
    assert 0 < curve.error[5] < 0.002


def test_nasch_without_braking_follows_the_triangle():
    curve = flow("nasch,p=0", width=240, points=13)
    assert curve.flow == pytest.approx([min(5 * rho, 1 - rho) for rho in curve.density])
    assert set(curve.error) == {None}


@pytest.mark.parametrize(("density", "speed"), [(0.15, 1), (0.7, 0)])
def test_city_traffic_flows_or_jams(density, speed):
    start = run("bml", steps=0, width=64, height=64, density=density, seed=1, last=True)
    curve = flow("bml", init=start, steps=4000)
    # Each car moves on every other step, if it can.
    assert 2 * sum(curve.current[0]) / curve.density[0] == pytest.approx(speed, abs=0.01)


def test_the_second_branch():
    assert flow("3372206272,n=5", init="10" * 50).flow == (1,)
    curve = flow("3372206272,n=5", points=3, start="random,spread")
    assert (curve.start[1], curve.start[4]) == ("random", "spread")
    assert (curve.flow[1], curve.flow[4]) == (pytest.approx(0.5, abs=0.05), 1)


def test_an_even_start_is_at_full_speed_and_a_jam_at_rest():
    curve = flow("slow-to-start", width=200, points=3, start="spread,jam")
    assert (curve.flow[1], curve.flow[4]) == (0.5, pytest.approx(0.25, abs=0.01))


def test_a_noisy_run_follows_from_its_seed():
    first, again, other = (run("tasep", "1100" * 20, steps=30, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first, again)
    assert not np.array_equal(first, other)
    hops = (first[:-1] > first[1:]).sum() / (first[:-1] > np.roll(first[:-1], -1, 1)).sum()
    assert hops == pytest.approx(0.75, abs=0.05)


def test_rules_that_gained_parameters_are_what_they_were():
    assert load("fukui-ishibashi") == load("43944,n=4,l=2")
    assert load("quick-start") == load("49024,n=4,l=1")
    assert load("burgers,lanes=1,capacity=1") == load("fukui-ishibashi,vmax=1") == load(184)


def test_a_law_serves_as_weights():
    (law,) = ncca_tui.relabel("nasch,vmax=2").laws
    assert law == {"0": 0, "1": 1, "2": 1, "3": 1}
    assert check(load("nasch,vmax=2", weights=law))
    assert not check(load("nasch,vmax=2", weights="s"))


@pytest.mark.parametrize("order", ["moving: 1, stopped: 2", "stopped: 2, moving: 1"])
def test_an_even_start_does_not_depend_on_the_order_of_the_states(order):
    rule = read_yaml(f"""states: {{empty: 0, {order}}}
weights: s > 0
define:
  go(i): x[i] and not x[i + 1] and (x[i] == 1 or not x[i + 2])
formula: 1 if go(-1) else 2 if x[0] and not go(0) else 0""")
    assert flow(rule, width=100, points=3, start=["spread"]).flow[1] == 0.5


def test_with_signed_weights_nothing_flows_in_a_vacuum():
    gas = read_yaml("states: 4\nweights: [0, 1, -1, 0]\nformula: x[-1] % 2 + x[1] // 2 * 2")
    assert [flow(gas, init=ring).flow[0] for ring in ("0000", "1000", "2000")] == [0, 0.25, 0.25]


def test_a_nested_body_that_never_runs_gets_a_warning():
    text = (
        "states: 2\nradius: 1\nphases:\n- phases: [{wolfram: 184}, {wolfram: 30}]\n- wolfram: 204"
    )
    assert "never used" in read_yaml(text).warnings[0]


def test_no_theorem_vouches_for_the_host_of_a_formula_that_can_fail():
    rule = read_yaml(
        "states: 10\nformula: 1 // 0 if all(x[j] == j % 10 for j in range(12)) else x[0]"
    )
    with pytest.raises(ncca_tui.InputError, match="by zero"):
        check(ncca_tui.simulate(rule).host)
