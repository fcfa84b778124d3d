"""Verdicts on named quantities and on means, against plain sums over all short rings."""

import itertools
import random
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from ncca_tui import InputError, check, load
from ncca_tui.engine.conservation import claim
from ncca_tui.engine.loading.formats.yaml.naming import with_quantity
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from tests import models

SHARES = {
    "x[0] * x[1]": lambda x, place, time: x * np.roll(x, -1, -1),
    "x[-1] > x[0]": lambda x, place, time: np.roll(x, 1, -1) > x,
    "x[0] * ((place + time) % 2)": lambda x, place, time: x * ((place + time) % 2),
    "x[0] != time % 2": lambda x, place, time: x != time % 2,
    "1000 * x[1] - 999 * x[-1]": lambda x, place, time: x,
}


@pytest.fixture(params=["table", "solver"])
def proof(request, monkeypatch):
    if request.param == "solver":
        monkeypatch.setattr(claim, "_QUICK_TABLE_OF_A_QUANTITY", 0)
        monkeypatch.setattr("ncca_tui.engine.conservation.deciders.quick_trials", lambda rule: ())
        monkeypatch.setattr("ncca_tui.engine.conservation.deciders._GLANCE_READS", 0)
    return request.param


def total(share, rings, time):
    return share(rings, np.arange(rings.shape[-1]), time).sum(axis=-1)


def rings_and_draws(model):
    for size in (2, 6):
        rings = np.array(list(itertools.product(range(model.q), repeat=size)))
        yield rings, list(map(np.array, itertools.product(range(1 + model.noisy), repeat=size)))


def test_verdicts_agree_with_all_short_rings_and_witnesses_replay(proof):
    answers = []
    chosen = [kind(random.Random(seed)) for kind in models.KINDS for seed in range(3)]
    chosen += [
        models.Model(f"radius: 1\nwolfram: {n}", lambda x, *_, n=n: load(n).step(x).astype(int))
        for n in (14, 51, 170)
    ]
    for model, (text, share) in itertools.product(chosen, SHARES.items()):
        verdict = check(model.rule(), quantity=text)
        kept = all(
            (
                total(share, model.step(rings, time % model.period, bits), time + 1)
                == total(share, rings, time)
            ).all()
            for rings, draws in rings_and_draws(model)
            for bits, time in itertools.product(draws, range(2 * model.period))
        )
        if witness := verdict.witness:
            after = model.rule().step(witness.cells, witness.phase, witness.noise).astype(int)
            assert total(share, after, witness.phase + 1) == witness.sum_after != witness.sum_before
        else:
            assert (kept, verdict.proof) == (True, proof)
        answers.append(verdict.conserving)
    assert 8 < sum(answers) < len(answers) - 8


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("noise: {a: 0.3}\nformula: x[-1] if a[0] else x[1]", True),
        ("noise: {a: [1, 2, 4]}\nformula: x[a[0] - 1]", True),
        ("noise: {a: exp(-1)}\nformula: (x[0] or x[1]) if a[0] else (x[0] and x[1])", False),
        ("noise: {a: 0.5}\nformula: (x[0] or x[1]) if a[0] else (x[0] and x[1])", True),
        ("noise: {a: 0.5}\nmarks: {m: place == 0}\nformula: x[m[0] * a[0]]", False),
    ],
)
def test_a_total_may_be_kept_on_average(proof, text, kept):
    rule = read_yaml(f"states: 2\n{text}")
    assert (check(rule).conserving, check(rule, on_average=True).conserving) == (False, kept)


def test_the_mean_change_of_a_witness_is_exact(ncca):
    Path("a.yaml").write_text("states: 2\nnoise: {a: 1/3}\nformula: x[0] and not a[0]")
    result = ncca("check", "a.yaml", "--on-average", "--json")
    assert (result.status, Fraction(result.json["witness"]["mean_change"])) == (1, Fraction(-1, 3))
    assert "The total is not kept on average (exact)" in ncca("check", "a.yaml").out
    assert ncca("check", "nasch", "--on-average", "--json").json["jumps"] is None


@pytest.mark.parametrize("chances", ["a: exp(-1), b: exp(-2)", "a: sqrt(0.5), b: 0.5"])
def test_an_error_of_rounding_is_no_counterexample(ncca, chances):
    body = "formula: 1 + a[0] * a[1] - b[0] if x[0] == 1 else x[0]"
    Path("a.yaml").write_text(f"states: 3\nnoise: {{{chances}}}\n{body}")
    result = ncca("check", "a.yaml", "--on-average")
    assert (result.status, "the probabilities are rounded" in result.err) == (3, True)
    assert "on average" not in ncca("check", "a.yaml").out


def test_a_yes_on_average_says_that_its_probabilities_are_rounded(ncca):
    Path("a.yaml").write_text("states: 2\nnoise: {a: exp(-1)}\nformula: x[-1] if a[0] else x[1]")
    assert "Not exact: it was proved for the" in ncca("check", "a.yaml", "--on-average").out


@pytest.mark.parametrize("chance", ["exp(-1e-70)", "sqrt(1 - 1e-70)", "log(1 + 1e-70)"])
def test_rounding_makes_no_draw_certain(ncca, chance):
    Path("a.yaml").write_text(f"states: 2\nnoise:\n  a: {chance}\nformula: x[0] * a[0]")
    result = ncca("check", "a.yaml")
    assert (result.status, "more than 60 significant digits" in result.err) == (2, True)


def test_a_file_is_checked_for_its_quantities_and_only_for_weights_that_it_states(ncca):
    found = ncca("check", "q2r", "--json").json
    assert (found["conserving"], found["jumps"]) == (True, None)
    assert found["quantities"] == {
        "energy": {"conserving": True, "method": "exact", "proof": "table", "witness": None}
    }
    assert ncca("check", "q2r", "--weights", "0,1").status == 1
    assert list(check("hpp-sites").quantities) == ["mass", "momentum east", "momentum north"]
    asked = ncca("check", "q2r", "--quantity", "energy", "--quantity", "x[0, 0]", "--json")
    assert [each["conserving"] for each in asked.json["quantities"].values()] == [True, False]
    assert asked.json["witness"] == asked.json["quantities"]["x[0, 0]"]["witness"]
    assert (asked.status, asked.json["conserving"]) == (1, False)


def test_a_run_gives_each_sum_at_each_time(ncca):
    found = ncca("run", 14, "--init", "0110", "--steps", 2, "--quantity", "x[0] > x[1]", "--json")
    assert found.json["quantities"] == {"x[0] > x[1]": [1, 1, 1]}
    line = ("run", "204,boundary=1", "--init", "01", "--quantity", "x[3]", "--last", "--json")
    assert ncca(*line).json["quantities"] == {"x[3]": [2]}
    assert "energy: " in ncca("run", "q2r", "--steps", 2).out


def test_a_no_leads_on_to_a_sum_that_alternates(ncca):
    assert "#1 where time % 2 == 0" in ncca("check", "critters").out
    assert ncca("relabel", "nasch").out.startswith("✓ It conserves 1 weighted count")


@pytest.mark.parametrize("name", ["14", "q2r", "hpp-sites", "critters", "open-tasep"])
def test_a_quantity_that_is_taken_up_is_saved_with_the_others(name):
    rule = load(name)
    cell = "x[0]" if rule.dimension == 1 else "x[0, 0]"
    named = read_yaml(write_yaml(with_quantity(rule, "a: [b]", f"{cell} == 1")))
    assert list(named.quantities) == [*rule.quantities, "a: [b]"]
    assert named == rule
    assert write_yaml(named).startswith("format: 3")
    with pytest.raises(InputError, match="is taken"):
        with_quantity(named, "a: [b]", "1")
