"""Flow: the system that it measures, its zero, and its errors."""

import itertools
import math
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ncca_tui import flow, survey
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.measuring.flow.ground import ground_of
from ncca_tui.engine.measuring.flow.starts import flow_starts
from ncca_tui.engine.particles.state_classes import state_classes

WALLS = """states: {empty: 0, car: 1, wall: 2}
weights: {car: 1}
flux: x[0] == 1 and x[1] == 0
"""
CLOSED_ROAD = WALLS + "initial: {cells: 1101000002}"
SLOW_CELL = """states: 4
weights: s % 2
noise: {pass: 0.5}
flux: x[0] % 2 and not x[1] % 2 and (x[0] < 2 or pass[0])
"""


def said(ncca, text, *options):
    Path("rule.yaml").write_text(text)
    return " ".join(ncca("flow", "rule.yaml", *options).out.split())


@pytest.mark.parametrize("width", [None, 60])
def test_nothing_flows_on_a_closed_road(width):
    curve = flow(read_yaml(CLOSED_ROAD), width, start="all")
    assert set(curve.flow) == {0}
    assert curve.width == (width or 10)
    assert curve.filling == {"states": [0, 1], "fixed": {"wall": 1}}


def test_a_survey_keeps_the_walls_too():
    rules = [read_yaml(WALLS), read_yaml(CLOSED_ROAD)]
    assert [row["flow"] for row in survey(rules, measure="flow")] == [0.5, 0]


def test_one_slow_cell_makes_a_plateau(ncca):
    text = SLOW_CELL + "initial: {centre: 2, width: 200}"
    curve = flow(read_yaml(text), points=11, steps=4000)
    assert curve.flow[4:7] == pytest.approx([1 / 3] * 3, abs=0.015)
    words = said(ncca, text, "--points", 41, "--steps", 2000)
    assert words.startswith("Flow plateau 0.33")
    assert "Filled with 0 and 1, around the start's 1 cell in state 2." in words


def test_without_a_start_no_defect_is_scattered():
    curve = flow(read_yaml(SLOW_CELL), 100, points=3)
    assert curve.flow[1] == pytest.approx(0.5, abs=0.01)
    assert curve.filling == {"states": [0, 1], "fixed": {}}


def test_what_may_not_be_meant_is_said(ncca):
    assert "do not fit in this size" in said(ncca, CLOSED_ROAD, "--width", 4)
    heavy_walls = WALLS.replace("weights: {car: 1}\n", "")
    assert "state wall are fixed, yet were scattered" in said(ncca, heavy_walls, "--width", 20)


def test_rules_without_fixed_cells_use_every_state():
    assert flow("nasch", 20, points=3, steps=4).filling["states"] == list(range(7))
    assert flow(204, 4).density == (0, 0.25, 0.5, 0.75, 1)


def test_a_light_keeps_its_colour_under_a_car():
    rule = read_yaml("""states: 6  # road, green and red, each without and with a car
weights: s % 2
define: {"goes(i)": "x[i] % 2 and not x[i + 1] % 2 and x[i] < 4"}
formula: x[0] - goes(0) + goes(-1) + 2 * (x[0] // 2 == 1) - 2 * (x[0] // 2 == 2)
initial: {cells: 0002000400}""")
    tori = flow_starts(rule, ground_of(rule, (10,), False, silent), 11, "random", 0)
    assert (tori // 2 == [0, 0, 0, 1, 0, 0, 0, 2, 0, 0]).all()
    assert (tori % 2).sum(axis=1).tolist() == list(range(11))


@pytest.mark.parametrize("reach", [9, 40])
def test_a_change_that_no_trial_meets_joins_two_states(reach):
    rare = f"all(x[j] == j * j % 3 for j in range(1, {reach}))"
    rule = read_yaml(f"states: 4\nformula: 2 if x[0] == 1 and {rare} else x[0]")
    assert state_classes(rule, silent).tolist() == [0, 1, 1, 3]


PAIRS = """states: 3
weights: [0, 1, -1]
radius: {}
tile:
  - {{table: {{{}: 2, {}: 0}}, default: keep}}
  - {{table: {{{}: 1, {}: 0}}, default: keep}}
"""


@pytest.mark.parametrize("radius", [1, 2, 3])
def test_a_ring_at_rest_has_no_flow_where_pairs_are_born(radius):
    margin = "_ " * (radius - 1)
    rows = (f"{margin}{row} {margin}".strip() for row in ("_ 0 0", "_ 2 1", "0 0 _", "2 1 _"))
    rule = read_yaml(PAIRS.format(radius, *rows))
    assert flow(rule, init="1111").flow == (0,)
    assert flow(rule, init="0000").flow == (0,)


@st.composite
def block_rules(draw):
    """Weights, and for each pair of cells another pair of the same weight."""
    weights = draw(st.sampled_from([(0, 1, -1), (0, -1, 2), (0, -2, -1), (1, 0, -1), (0, 1, 1)]))
    pairs = list(itertools.product(range(3), repeat=2))
    total = {pair: weights[pair[0]] + weights[pair[1]] for pair in pairs}
    alike = {pair: [other for other in pairs if total[other] == total[pair]] for pair in pairs}
    return weights, {pair: draw(st.sampled_from(alike[pair])) for pair in pairs}


def as_blocks(weights, table):
    rows = {f"{a} {b}": f"{c} {d}" for (a, b), (c, d) in table.items()}
    return read_yaml(f"states: 3\nweights: {list(weights)}\nblocks: {rows}")


def as_tiles(weights, table, radius):
    def body(side):
        before, after = "_ " * (radius - side), " _" * (radius - 1 + side)
        return {"table": {f"{before}{a} {b}{after}": new[side] for (a, b), new in table.items()}}

    phases = [{"tile": [body(0), body(1)]}, {"tile": [body(1), body(0)]}]
    return read_yaml(f"states: 3\nweights: {list(weights)}\nradius: {radius}\nphases: {phases}")


@settings(max_examples=25)
@given(block_rules(), st.lists(st.integers(0, 2), min_size=6, max_size=6), st.integers(1, 2))
def test_two_ways_of_writing_a_rule_give_what_its_blocks_exchange(rule, ring, radius):
    weights, table = rule
    cells = list(ring)
    seen = {}
    crossed = []
    while (tuple(cells), len(crossed) % 2) not in seen:
        seen[tuple(cells), len(crossed) % 2] = len(crossed)
        amount = 0
        for left in range(len(crossed) % 2, 6, 2):
            old = cells[left]
            cells[left], cells[(left + 1) % 6] = table[old, cells[(left + 1) % 6]]
            amount += weights[old] - weights[cells[left]]
        crossed.append(amount)
    expected = np.mean(crossed[seen[tuple(cells), len(crossed) % 2] :]) / 6
    for written in (as_blocks(weights, table), as_tiles(weights, table, radius)):
        assert flow(written, init=ring, steps=4000).flow[0] == pytest.approx(expected, abs=1e-12)


@settings(max_examples=25)
@given(block_rules(), st.integers(0, 2))
def test_a_ring_at_rest_in_which_nothing_is_exchanged_has_no_flow(rule, state):
    weights, table = rule
    resting = as_blocks(weights, table | {(state, state): (state, state)})
    assert flow(resting, init=[state] * 4).flow == (0,)


def exact_tasep(cells, cars, p=Fraction(3, 4)):
    """The current on a finite ring, where a ring with k platoons has the weight (1 - p)^-k."""
    holes = cells - cars
    weights = {
        k: Fraction(math.comb(cars - 1, k - 1) * math.comb(holes - 1, k - 1), k) / (1 - p) ** k
        for k in range(1, min(cars, holes) + 1)
    }
    platoons = sum(k * weight for k, weight in weights.items()) / sum(weights.values())
    return float(p * platoons / cells)


def misses(curve):
    """For each settled point with cars and holes, its distance from the truth, in errors."""
    points = zip(curve.density, curve.flow, curve.error, curve.settled, strict=True)
    return [
        abs(found - exact_tasep(curve.width, round(density * curve.width))) / error
        for density, found, error, settled in points
        if settled and 0 < density < 1
    ]


def test_settled_points_lie_within_their_errors_of_the_exact_curve(monkeypatch):
    monkeypatch.setattr(limits, "SETTLING_DOUBLINGS", limits.SETTLING_DOUBLINGS._replace(most=1))
    curve = flow("tasep", width=120, start="all")
    distances = np.array(misses(curve))
    assert len(distances) > 270
    assert np.mean(distances < 2) >= 0.9
    assert np.mean(distances < 0.5) < 0.6
    assert curve.steps > 2000


def test_a_jam_that_is_still_dissolving_is_marked(ncca):
    curve = flow("tasep", start="jam", points=21, steps=1000)
    assert curve.settled == (True, *[False] * 19, True)
    options = ("tasep", "--start", "jam", "--points", 21, "--steps", 400)
    assert "× 19 not settled in 400 steps" in ncca("flow", *options).out
    head, _, second, *_ = ncca("flow", *options, "--csv").out.splitlines()
    assert dict(zip(head.split(","), second.split(","), strict=True))["settled"] == "false"
    assert ncca("flow", *options, "--json").json["settled"][1] is False


def test_a_peak_within_its_error_is_no_flow(ncca):
    out = ncca("flow", "billiard-balls", "--width", 32, "--points", 7, "--steps", 800).out
    assert out.startswith("Flow  no flow was found")


def test_a_wall_is_at_rest_even_where_the_empty_field_carries_charge():
    rule = read_yaml("""states: {empty: 0, plus: 1, minus: 2, wall: 3}
weights: {plus: 1, minus: -1}
define:
  h(i): "[1, 2, 0, 0][x[i]]"
  j(i): 0 if wall in (x[i], x[i + 1]) else min(h(i), 2 - h(i + 1))
formula: wall if x[0] == wall else (h(0) + j(-1) - j(0) + 2) % 3
initial: {cells: 0 0 0 0 0 0 0 0 0 3}""")
    assert set(flow(rule).flow) == {0}


def test_it_says_what_to_add_where_a_weightless_field_is_not_the_zero(ncca):
    words = " ".join(ncca("flow", "annihilation", "--init", "0 0 0 0").out.split())
    assert "a field of 0 to be at rest instead, add +1 to every flow" in words


def test_the_headline_tells_neither_noise_nor_a_round_top_as_a_plateau(ncca):
    exchange = "(x[0] - x[1]) * (pick[0] and not pick[-1] and not pick[1])"
    text = f"states: 2\nnoise: {{pick: 0.2}}\nflux: {exchange}"
    assert said(ncca, text, "--steps", 8).startswith("Flow no flow was found")
    assert ncca("flow", "tasep", "--width", 100, "--steps", 200).out.startswith("Flow  peak")
