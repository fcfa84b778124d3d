"""Under any combination of options, the saved file runs and checks as the rule did."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import NccaError

SAND = """\
parameters: {p: 0.5}
states: {air: 0, sand: 1, rock: 2}
weights: {sand: 1}
noise: {fall: p, pour: 0.3}
marks: {grate: place % 4 == 0}
flux: x[0] == sand and x[1] == air and (fall[0] or not grate[0])
boundary: {left: "pour[0]", right: air}
quantities: {rocks: x[0] == rock, pairs: "(x[0] == rock) * (x[1] == rock)"}
initial: {density: 0.6, mix: {sand: 3, rock: 1}, seed: 2}
"""
LANES = """\
parameters: {p: 0.5}
fields: {car: 2, red: 2}
noise: {go: p}
move: {by: "go[0]", clash: stay}
quantities: {reds: car * red}
initial: {centre: "1 3 0 1"}
"""
PLAIN = "states: [a, b, c]\nradius: 0\ntable: {a: b, b: a}\ndefault: keep\nboundary: a\n"
MODELS = {"sand.yaml": SAND, "lanes.yaml": LANES, "plain.yaml": PLAIN}


@pytest.fixture(autouse=True)
def models():
    for name, text in MODELS.items():
        Path(name).write_text(text)


def behaviour(rule):
    rows = ncca_tui.run(rule, steps=12, width=12).tolist()
    if rule.weights is None:
        return rows
    verdict = ncca_tui.check(rule)
    named = {name: each.conserving for name, each in verdict.quantities.items()}
    return rows, rule.weights, verdict.conserving, named


@st.composite
def adjusted_rules(draw):
    rule = ncca_tui.load(draw(st.sampled_from([*MODELS, "open-tasep", "q2r", "184", "bml"])))
    for option in draw(st.lists(st.sampled_from("psvwb"), min_size=1, max_size=5)):
        labels = rule.states.labels
        numbers = st.lists(st.integers(-1, 3), min_size=rule.q, max_size=rule.q, unique=True)
        choices = {
            "p": ("parameters", st.sampled_from([{"p": 0}, {"p": 0.25}, {"p": 1}])),
            "s": ("states", st.sampled_from([labels, labels[:2], labels[1:], labels[::2]])),
            "v": ("values", numbers.map(lambda own, of=labels: dict(zip(of, own, strict=True)))),
            "w": ("weights", numbers | st.just(list(range(rule.q)))),
            "b": ("boundary", st.sampled_from(["periodic", *labels])),
        }
        keyword, values = choices[option]
        try:
            rule = ncca_tui.load(rule, **{keyword: draw(values)})
        except NccaError:
            continue
    return rule


@settings(max_examples=70)
@given(adjusted_rules())
def test_a_saved_rule_runs_and_checks_as_it_did(rule):
    ncca_tui.save(rule, "saved.yaml", overwrite=True)
    saved = ncca_tui.load("saved.yaml")
    assert saved.boundary == rule.boundary
    assert behaviour(saved) == behaviour(rule)


def test_a_restricted_and_renumbered_rule_keeps_its_noisy_ends(ncca):
    options = ("--states", "0,1", "--values", "empty=-1,particle=1")
    ncca("convert", "open-tasep", *options, "-o", "f.yaml")
    rows = ncca_tui.run("f.yaml", "-1 -1 -1 -1", steps=30)
    assert np.array_equal(rows, 2 * ncca_tui.run("open-tasep", "0000", steps=30) - 1)
    assert rows.max() == 1


def test_other_values_keep_the_share_of_each_state_in_a_mix(ncca):
    ncca("convert", "sand.yaml", "--values", "air=1,sand=0,rock=2", "-o", "f.yaml")
    (start,) = ncca_tui.run("f.yaml", steps=0, width=100)
    assert np.bincount(start).tolist() == [45, 40, 15]


def test_parameters_after_other_values_keep_the_mix_too():
    renumbered = ncca_tui.load("sand.yaml", values={"air": 0, "sand": -1, "rock": 3})
    rule = ncca_tui.load(renumbered, parameters={"p": 0.25})
    assert rule.initial.mix == renumbered.initial.mix


def test_a_restriction_keeps_the_quantities(ncca):
    result = ncca("check", "q2r", "--states", "0,1", "--json")
    assert (result.status, list(result.json["quantities"])) == (0, ["energy"])
    rule = ncca_tui.load("sand.yaml,boundary=periodic", states=["air", "rock"])
    assert rule.quantities["pairs"].sums(np.array([[1, 1, 1, 0]]), 0).tolist() == [2]


@pytest.mark.parametrize("weights", ["0,1", "1,0"])
def test_weights_that_were_given_are_checked_after_saving_too(ncca, weights):
    assert ncca("check", "q2r", "--weights", weights, "-o", "f.yaml").status == 1
    assert ncca("check", "f.yaml").status == 1
