"""The library's models do what their papers say, and a rare crash is found."""

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check, flow, load
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests.traffic import NASCH


def test_a_crash_that_needs_60_particular_cells_is_an_exact_no():
    rule = read_yaml(
        "states: 2\n"
        "define: {rare: 'all(x[-j] == (j * j % 7 < 2) for j in range(1, 59))'}\n"
        "move: {by: not x[1] or (rare and x[2])}"
    )
    verdict = check(rule)
    witness = verdict.witness
    assert (verdict.conserving, verdict.method) == (False, "exact")
    assert rule.step(witness.cells).sum() == witness.cells.sum() - 1
    crash = witness.as_json()["clash"]
    behind = np.take(witness.before, crash["to"] - 1 - np.arange(1, 59), mode="wrap")
    assert behind.tolist() == [j * j % 7 < 2 for j in range(1, 59)]


def test_a_counterexample_from_random_trials_is_cut_down():
    rule = read_yaml(NASCH.replace("vmax: 5", "vmax: 9").replace("j - 1 if", "j - (j < 8) if"))
    witness = check(rule).witness
    assert len(witness.before) < 20
    assert witness.sum_after == witness.sum_before - 1


def test_slow_starters_have_two_branches():
    curve = flow("vdr", 1000, points=11, steps=1000, start="spread,jam")
    spread, jam = (curve.flow[first + 1] for first in (0, 11))
    assert curve.density[1] == 0.1
    # Barlovic and others: ρ(vmax - p) in free flow, and (1 - p0)(1 - ρ) with a jam.
    assert spread == pytest.approx(0.1 * (5 - 1 / 64), abs=0.005)
    assert jam == pytest.approx(0.25 * 0.9, abs=0.03)


def test_without_lane_changes_two_lanes_have_the_flow_of_one():
    two = flow("two-lane-traffic,change=0", 400, points=5, steps=600)
    one = flow(read_yaml(NASCH), 400, points=5, steps=600)
    assert two.density == one.density
    assert two.flow == pytest.approx(one.flow, abs=0.012)
    assert max(one.flow) > 0.25


def test_a_slow_bond_makes_its_plateau():
    curve = flow("slow-bond,r=0.25", 200, points=11, steps=4000)
    assert curve.flow[3:8] == pytest.approx([0.2] * 5, abs=0.02)


def test_q2r_keeps_its_energy():
    rows = ncca_tui.run("q2r", steps=20, width=16, height=16, density=0.3)
    broken_bonds = sum((rows != np.roll(rows, 1, axis)).sum(axis=(1, 2)) for axis in (1, 2))
    assert len(set(broken_bonds.tolist())) == 1
    assert len(set(rows.sum(axis=(1, 2)).tolist())) > 1


def test_critters_keep_their_count_with_a_sign_that_alternates():
    rows = ncca_tui.run("critters", steps=9, width=16, height=16, density=0.3)
    live = rows.sum(axis=(1, 2), dtype=int)
    assert (live[1:] + live[:-1] == 256).all()


def test_fhp_keeps_both_momenta_and_turns_its_pairs():
    rows = ncca_tui.run(load("fhp"), steps=10, width=12, height=12, density=0.7)
    counts = np.array([(rows >> at & 1).sum(axis=(1, 2)) for at in range(6)])
    momenta = np.exp(1j * np.pi / 3 * np.arange(6)) @ counts
    assert momenta == pytest.approx([momenta[0]] * 11)
    assert np.ptp(counts[0]) > 0
