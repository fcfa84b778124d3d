"""A verdict on a rule with marks is about the marks that its formulas make."""

import itertools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

SWAP = "formula: x[1] if lead[0] else x[-1]"


def marked(mark, body=SWAP, states=2):
    return read_yaml(f"states: {states}\nmarks:\n  lead: {mark}\n{body}")


def bits(mark, width, time):
    values = (eval(mark, {"place": place, "time": time, "width": width}) for place in range(width))
    return [int(bool(value)) for value in values]


def require_real(witness, mark, rule):
    found = witness.as_json()
    assert found["noise"]["lead"] == bits(mark, len(found["before"]), found["time"])
    after = rule.step(found["before"], found["phase"], found["noise"])
    assert after.tolist() == found["after"]
    assert sum(found["after"]) != sum(found["before"])


@pytest.mark.parametrize(
    "mark", ["(place + time) % 2 == 0", "(place + time // 3) % 2", "place * place % 2"]
)
def test_swapping_pairs_conserves(mark):
    rule = marked(mark)
    verdict = ncca_tui.check(rule)
    assert (verdict.conserving, verdict.method, verdict.jumps) == (True, "exact", [-1, 1])
    assert verdict.as_json()["multiple_of"] == (2,)
    assert [law.terms for law in ncca_tui.invariants(rule, range=1)] == [[(1, (1,))]]
    assert ncca_tui.relabel(rule).labels == {"0": 0, "1": 1}


def test_the_yes_names_the_sizes_and_another_size_warns(ncca):
    Path("a.yaml").write_text(f"states: 2\nmarks: {{lead: (place + time) % 2 == 0}}\n{SWAP}")
    for command in ("check", "invariants", "relabel"):
        words = " ".join(ncca(command, "a.yaml").out.split())
        assert "rings whose length is a multiple of 2" in words
    assert "their pattern breaks" in ncca("run", "a.yaml", "--width", 7).err
    assert ncca("run", "a.yaml", "--width", 8).err == ""


def test_closed_ends_keep_the_total_only_on_lines_that_hold_whole_periods(ncca):
    Path("a.yaml").write_text(f"states: 2\nmarks: {{lead: place % 2 == 0}}\n{SWAP}\nboundary: 0")
    words = " ".join(ncca("check", "a.yaml").out.split())
    assert "keeps its total, on lines whose length is a multiple of 2 (exact)" in words
    assert "their pattern breaks" in ncca("run", "a.yaml", "--init", "00001").err


def test_a_mark_that_nothing_reads_is_left_out_of_the_counterexample():
    rule = read_yaml("states: 2\nmarks: {a: place == 3, b: place == 1}\nformula: x[0] * a[0]")
    assert list(ncca_tui.check(rule).witness.noise) == ["a"]


def test_the_flow_is_that_of_the_same_rule_without_marks():
    hop = "formula: min(x[0], x[1]) if {0} else max(x[0], x[-1])"
    with_marks = marked("(place + time) % 2 == 0", hop.format("lead[0]"))
    plain = read_yaml("states: 2\n" + hop.format("(place + time) % 2 == 0"))
    flows = [ncca_tui.flow(rule, width=20, points=5).flow for rule in (with_marks, plain)]
    assert flows[0] == flows[1]
    assert max(flows[0]) > 0


PERIODIC = st.builds(
    "({} * place + {} * time) // {} % {} == {}".format,
    *(st.integers(low, high) for low, high in ((0, 2), (0, 2), (1, 2), (2, 3), (0, 1))),
)
BODIES = [
    "x[1] if lead[0] else x[-1]",
    "x[1] if lead[0] else x[-1] if lead[-1] else x[0]",
    "x[0] and not (lead[0] and lead[1])",
    "x[0] or lead[-1] and lead[1] and x[1]",
]


@settings(max_examples=40)
@given(PERIODIC, st.sampled_from(BODIES))
def test_periodic_marks_against_a_brute_force(mark, body):
    def stepped(cells, lead):
        views = (
            {"x": np.roll(cells, -at, 0), "lead": np.roll(lead, -at)} for at in range(len(cells))
        )
        return [eval(body, view) for view in views]

    # A loss that is local shows with at most three particles close together.
    patterns = [[*word] + [0] * 9 for word in itertools.product((0, 1), repeat=3)]
    rings = [np.roll(pattern, shift) for pattern in patterns for shift in range(6)]
    arrangements = {tuple(bits(mark, 12, time)) for time in range(12)}
    keeps = all(sum(stepped(ring, lead)) == sum(ring) for ring in rings for lead in arrangements)
    rule = marked(mark, f"formula: {body}")
    verdict = ncca_tui.check(rule)
    assert verdict.conserving is keeps
    for witness in filter(None, (verdict.witness, verdict.scene)):
        require_real(witness, mark, rule)


@pytest.mark.parametrize(
    "mark",
    ["place == 500", "place == width // 2 and width > 9", "time == 10000", "place == time % width"],
)
def test_a_no_uses_marks_that_occur(mark):
    rule = marked(mark, "formula: x[0] and not (lead[0] and x[1])")
    verdict = ncca_tui.check(rule)
    require_real(verdict.witness, mark, rule)
    require_real(verdict.scene, mark, rule)
    assert sum(verdict.scene.before) == 2


def test_a_rare_loss_at_one_place_is_found():
    rule = marked("place == 40", "formula: x[0] - (lead[0] and x[0] == 71 and x[1] == 13)", 200)
    require_real(ncca_tui.check(rule).witness, "place == 40", rule)


def test_a_no_on_a_grid():
    rule = marked("row == 20 and column == 70", "formula: x[0, 0] and not lead[0, 0]")
    witness = ncca_tui.check(rule).witness
    assert np.argwhere(witness.noise["lead"]).tolist() == [[20, 70]]
    assert np.argwhere(witness.before).tolist() == [[20, 70]]


def test_a_loss_that_no_real_marks_showed_is_undecided_and_says_why(ncca):
    marks = "marks: {a: place == 3, b: place == 7}"
    Path("a.yaml").write_text(f"states: 2\n{marks}\nformula: x[0] and not (a[0] and b[0])")
    for command in ("check", "relabel", "invariants"):
        result = ncca(command, "a.yaml")
        assert result.status == 3
        assert "some arrangement of the marks (a, b)" in " ".join((result.out + result.err).split())


ZERO = "abs(1 - 2 * sqrt(0.5) * sqrt(0.5))"


def lossy(chance, body="x[0] and not lose[0]"):
    return read_yaml(f"states: 2\nparameters:\n  p: {chance}\nnoise: {{lose: p}}\nformula: {body}")


@pytest.mark.parametrize("chance", [ZERO, "1 - sqrt(2) / sqrt(2)", "exp(-1 + 1e-70) - exp(-1)"])
def test_a_loss_whose_chance_is_lost_in_rounding_is_undecided(chance):
    verdict = ncca_tui.check(lossy(chance))
    assert verdict.conserving is None
    assert "rounding hides" in verdict.as_json()["obstacle"]
    assert ncca_tui.relabel(lossy(chance)).relabelable is None


@pytest.mark.parametrize("chance", ["exp(-800)", "1e-90", "sqrt(0.5)"])
def test_a_small_or_rounded_chance_that_is_surely_not_0_gives_an_exact_no(chance):
    verdict = ncca_tui.check(lossy(chance))
    assert (verdict.conserving, verdict.method) == (False, "exact")


def test_a_doubtful_chance_does_not_matter_where_the_answer_is_the_same_either_way():
    assert ncca_tui.check(lossy(ZERO, "x[0] + lose[0] * 0"))
    verdict = ncca_tui.check(lossy(ZERO, "x[0] and not (x[1] or lose[0])"))
    assert not any(verdict.witness.noise["lose"] + verdict.scene.noise["lose"])
