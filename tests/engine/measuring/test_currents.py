"""Currents and ledgers count what happened in the run, as tracked particles do."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ncca_tui import measure, run
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.measuring.currents.ledger import Ledger
from ncca_tui.engine.running.run import Run

SWAP = "states: 2\nmarks: {lead: (place + time) % 2 == 0}\nformula: x[1] if lead[0] else x[-1]"
ENDS = {-2: ("top", "bottom"), -1: ("left", "right")}
STEPS = 6


def tracked(cells, jump, blocked, beyond):
    """Move each particle by hand. Give the new cells, the cuts crossed, and the net at each end."""
    shape = cells.shape

    def end_of(place):
        for axis in sorted(beyond, reverse=True):
            if not 0 <= place[axis] < shape[axis]:
                return axis, int(place[axis] >= 0)
        return None

    def holds(place):
        end = end_of(place)
        return beyond[end[0]][end[1]] if end else cells[tuple(np.mod(place, shape))]

    new = np.zeros_like(cells)
    crossed = np.zeros(2)
    inward = dict.fromkeys(itertools.product(ENDS, (0, 1)), 0)
    spans = (range(-2, shape[axis] + 2) if axis in beyond else range(shape[axis]) for axis in ENDS)
    for source in filter(holds, itertools.product(*spans)):
        target = np.add(source, jump)
        target = np.array(source) if blocked and holds(target) else target
        origin, landing = end_of(source), end_of(target)
        if not landing:
            new[tuple(np.mod(target, shape))] = 1
        if bool(origin) != bool(landing):
            inward[origin or landing] += 1 if origin else -1
        for axis in ENDS:
            enters_along_it = axis in beyond and not 0 <= source[axis] < shape[axis] and not landing
            if not origin or enters_along_it:
                ends = [source[axis], target[axis]]
                first, last = np.clip(ends, 0, shape[axis] - 1) if axis in beyond else ends
                crossed[axis] += last - first
    return new, crossed, inward


@st.composite
def streams(draw):
    jump = draw(st.tuples(st.integers(-2, 2), st.integers(-2, 2)).filter(any))
    sides = st.tuples(st.integers(0, 1), st.integers(0, 1))
    beyond = draw(st.dictionaries(st.sampled_from(list(ENDS)), sides, min_size=1))
    cells = np.random.default_rng(draw(st.integers(0, 99))).integers(2, size=(4, 5), dtype=np.uint8)
    return jump, draw(st.sampled_from(["move", "blocked move", "formula"])), beyond, cells


@given(streams())
def test_against_tracked_particles(stream):
    jump, kind, beyond, cells = stream
    bodies = {
        "move": f"move: {{by: '{list(jump)}'}}",
        "blocked move": f"move: {{by: '{list(jump)}', clash: stay}}",
        "formula": f"formula: x[{-jump[0]}, {-jump[1]}]",
    }
    ends = {ENDS[axis][side]: own[side] for axis, own in beyond.items() for side in (0, 1)}
    rule = read_yaml(f"states: 2\n{bodies[kind]}\nboundary: {ends}")
    (point,) = measure(rule, init=cells, warmup=0, steps=STEPS)
    ours = Run(rule, cells)
    ledger = Ledger(rule, 0)
    ours.watchers.append(ledger.note)
    crossed = np.zeros(2)
    nets = np.zeros(4, int)
    for _ in range(STEPS):
        cells, own, inward = tracked(cells, jump, kind == "blocked move", beyond)
        ours.step()
        assert np.array_equal(ours.cells, cells)
        crossed += own
        nets += list(inward.values())
    places = [
        (size - (axis in beyond)) * 20 // size for axis, size in zip(ENDS, (4, 5), strict=True)
    ]
    assert point["current"] == pytest.approx(crossed / places / STEPS)
    assert ledger.balance() == (nets.clip(0).sum(), -nets.clip(None, 0).sum())


def test_a_box_that_has_filled_has_no_current():
    rule = read_yaml("""states: {air: 0, grain: 1, wall: 2}
weights: {grain: 1}
move: {by: "[1, 1] if x[0,0] == grain else [0, 0]", clash: stay}
boundary: {top: grain, bottom: wall}""")
    (point,) = measure(rule, init=np.zeros((4, 4), int), warmup=50, steps=64)
    assert (point["density"], point["current"], point["settled"]) == (1, [0, 0], True)


def test_a_particle_that_passes_a_corner_is_not_in_the_ledger(ncca):
    Path("r.yaml").write_text('states: 2\nmove: {by: "[1, 1]"}\nboundary: 1')
    for last in ((), ("--last",)):
        found = ncca("run", "r.yaml", "--init", "111/111/111", "--steps", 1, *last, "--json").json
        assert (found["came_in"], found["left"]) == (5, 5)


def test_the_last_row_comes_with_the_same_account_as_the_whole_run(ncca):
    whole, last = (
        ncca("run", "open-tasep", "--steps", 99, *more, "--json") for more in ((), ["--last"])
    )
    assert (last.json["came_in"], last.json["left"]) == (whole.json["came_in"], whole.json["left"])
    assert last.json["came_in"] - last.json["left"] == np.diff(whole.json["totals"][::99])


@pytest.mark.parametrize("ends", ["", "\nboundary: {left: 1, right: 0}"])
def test_a_rule_that_needs_its_marks_does_not_leak(ends):
    rule = read_yaml(SWAP + ends)
    points = measure(rule, init="1101000110", warmup=0, steps=7)
    rows = run(rule, "1101000110", steps=6)
    lefts = [(time, at) for time in range(7) for at in range(time % 2, 10 - bool(ends), 2)]
    moved = sum(int(rows[time, at]) - rows[time, (at + 1) % 10] for time, at in lefts)
    assert points.witness is None
    assert points[0]["current"] == pytest.approx([moved / 7 / (10 - bool(ends))])


def test_a_leak_at_the_seam_of_the_marks_is_a_step_of_the_run():
    with pytest.warns(UserWarning, match="pattern breaks"):
        witness = measure(read_yaml(SWAP), init="10100", warmup=0, steps=9).witness
    with pytest.warns(UserWarning, match="pattern breaks"):
        rows = run(read_yaml(SWAP), "10100", steps=9)
    time = witness.snapshot.time
    assert (witness.before, witness.after) == (rows[time].tolist(), rows[time + 1].tolist())


def test_cells_far_beyond_a_noisy_end_draw_for_themselves():
    rule = read_yaml(
        "states: 2\nnoise: {enter: 0.5}\nformula: x[-1]\nboundary: {left: 'enter[0]', right: 0}"
    )
    pair = "x[-1] * x[-2]"
    (point,) = measure(rule, quantity=pair, observe=f"{pair} where place == 0", width=1, steps=2000)
    assert point["quantities"][pair]["mean"] == pytest.approx(0.25, abs=0.015)
    assert point["observed"][f"{pair} where place == 0"]["mean"] == pytest.approx(0.25, abs=0.015)


RAMPS = """states: 2
noise: {enter: 0.3}
marks: {ramp: place == 3, exit: place == 15}
"""
HOP = "x[0] and not x[1]"
SOURCE = "formula: 0 if exit[0] else x[0] or (ramp[0] and enter[0] and not x[-1])"


@pytest.mark.parametrize(
    "body",
    [
        f"substeps:\n  - flux: {HOP}\n  - {SOURCE}",
        f"substeps:\n  - move: {{by: not x[1]}}\n  - {SOURCE}",
        "move: {by: not x[1], becomes: 'not (exit[0] and enter[0])'}\ninitial: {density: 0.9}",
    ],
)
@pytest.mark.parametrize("ends", ["", "\nboundary: 0"])
def test_a_model_with_ramps_has_the_current_of_its_stated_moves(body, ends):
    rule = read_yaml(RAMPS + body + ends)
    points = measure(rule, width=20, warmup=5, steps=50, runs=2)
    runs = np.array([run(rule, steps=54, width=20, seed=seed)[5:] for seed in points[0]["seeds"]])
    hops = runs > np.roll(runs, -1, axis=-1)
    assert points[0]["current"] == pytest.approx([hops[..., : 20 - bool(ends)].mean()])
    assert points.witness.sum_before != points.witness.sum_after


def test_a_source_and_a_sink_that_fire_together_are_no_jump():
    body = "substeps:\n  - flux: 0 * x[0]\n  - formula: 1 - x[0] if ramp[0] or exit[0] else x[0]"
    rule = read_yaml(RAMPS.replace("noise: {enter: 0.3}\n", "") + body)
    (point,) = measure(rule, init=[0, 0, 0, 1] + [0] * 16, warmup=0, steps=1)
    assert point["current"] == [0]


def test_a_substep_that_both_moves_and_leaks_leaves_the_current_open(ncca):
    lossy = "formula: x[-1] and not (exit[0] and enter[0] and not ramp[0])"
    Path("r.yaml").write_text(f"{RAMPS}substeps:\n  - flux: {HOP}\n  - {lossy}")
    result = ncca("measure", "r.yaml", "--width", 20, "--steps", 50, "--warmup", 0)
    assert "The total leaks, so it has no current." in result.out
    assert "current  " not in result.out
