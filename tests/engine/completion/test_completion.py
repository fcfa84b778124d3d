import itertools
import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check, complete, load
from ncca_tui.engine.base.arrays import all_words
from ncca_tui.engine.completion.completion import completed_rule
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests import oracle

EXAMPLE = {"a": 0, "b": 3, "c": 1}


def assert_completes(plain, method, rings):
    rule = completed_rule(plain.rule(), method)
    offset = -min(plain.values)
    top = max(plain.values) - min(plain.values)
    assert list(rule.states) == list(range(top + 1))
    after = rule.body.compute_step(rings, rule.neighborhood)
    assert after.max() <= top
    assert (after.sum(axis=1) == rings.sum(axis=1)).all()
    # A de Bruijn ring would do; this longer one also holds every word, and is plainer.
    old = [cell for word in plain.f for cell in word]
    size = len(old)
    expected = [plain.f[tuple(old[(i + o) % size] for (o,) in plain.offsets)] for i in range(size)]
    stepped = rule.body.compute_step((np.array(old) + offset).astype(np.uint8), rule.neighborhood)
    assert (stepped.astype(int) - offset).tolist() == expected
    return rule


@pytest.mark.parametrize("method", ["flux", "surplus"])
def test_all_887_rules_on_0_1_2_4(method):
    rules = oracle.conserving_rules((0, 1, 2, 4), 3, 1)
    assert len(rules) == 887
    rings = all_words(5, 5)
    for plain in rules:
        rule = assert_completes(plain, method, rings)
        assert method == "surplus" or (rule.n == 3 and check(rule).conserving)


@pytest.mark.parametrize("method", ["flux", "surplus"])
@pytest.mark.parametrize(
    ("values", "n"), [((1, -2, 0), 3), ((-3, 2), 4), ((5, 8, 9), 2), ((0, 4), 1)]
)
def test_negative_states_and_every_centre(method, values, n):
    rings = np.random.default_rng(1).integers(max(values) - min(values) + 1, size=(200, 13))
    for left in range(n):
        for plain in oracle.conserving_rules(values, n, left):
            assert_completes(plain, method, rings.astype(np.uint8))


@pytest.mark.parametrize("method", ["flux", "surplus"])
def test_a_sparse_neighbourhood_without_the_centre(method):
    plain = oracle.tabulated((0, 2), [(2,), (-1,)], lambda word: word[0])
    assert check(assert_completes(plain, method, all_words(3, 7))).conserving


def test_example_1_keeps_its_seven_inputs():
    result = complete(load("moreira-example", values=EXAMPLE))
    assert result.rule.n == 7
    assert result.gaps == (2,)
    assert result.verdict.method == "exact"


def test_convoys_complete_to_a_known_table():
    table = complete(load("convoys")).rule.body.table()
    assert "".join(map(str, table[::-1])) == "220111222220111000220111000"


def test_the_identity_completes_to_the_identity():
    rule = complete(load("204", values={0: -1, 1: 3})).rule
    assert rule.body.table().tolist() == all_words(5, 3)[:, 1].tolist()


def pushes(rule, ring):
    stages = complete(rule, "surplus").rule.body.stages(np.array(ring, np.uint8))
    return [stage.values.tolist() for stage in stages if stage.action in ("put back", "push")]


def test_r_rounds_of_pushing_are_not_enough():
    assert pushes(load("heavy-shift"), [2, 2, 3]) == [[2, 5, 0], [4, 3, 0], [3, 3, 1]]
    assert (
        len(pushes(load("moreira-example", values=EXAMPLE), [2, 2, 2, 2, 3, 2, 3, 3, 3])) == 1 + 7
    )


def test_the_surplus_rule_reads_only_its_stated_window():
    rng = np.random.default_rng(0)
    families = [((0, 2), 3), ((0, 3), 2), ((0, 1, 3), 3), ((0, 5), 2), ((0, 2), 4)]
    for (values, n), left in itertools.product(families, range(2)):
        for plain in oracle.conserving_rules(values, n, left):
            rule = completed_rule(plain.rule(), "surplus")
            # Nearly full rings push the furthest.
            rings = (rule.q - 1 - (rng.random((100, 60)) < 0.6)).astype(np.uint8)
            whole = rule.body.compute_step(rings, rule.neighborhood)
            window = list(rings[:, : rule.n].T)
            assert (rule.body.compute(window) == whole[:, left]).all()


def test_the_surplus_proof_holds_only_for_evenly_spaced_values():
    rule = complete(load("moreira-example", values=EXAMPLE), "surplus").rule
    assert check(rule.with_values([7, 5, 3, 1])).method == "construction"
    for values in ([0, 2, 3, 4], [0, 1, 3, 4], [0, 1, 2, 4]):
        assert check(rule.with_values(values)).conserving is False


@pytest.mark.parametrize(
    ("name", "cause"),
    [("110", "does not conserve"), ("bml", "phases"), ("two-lanes", "no numbers")],
)
def test_where_it_does_not_apply(name, cause):
    with pytest.raises(ncca_tui.NotApplicableError, match=cause):
        complete(load(name))


def test_a_rule_that_only_passed_trials_is_not_completed():
    with pytest.raises(ncca_tui.LimitError, match="known to conserve"):
        ncca_tui.complete(
            read_yaml("states: [0, 2]\nradius: 20\nformula: x[20]"), "surplus", seconds=0
        )


def test_a_wide_gap_is_refused_by_flux_but_not_by_surplus():
    rule = load("184", values={0: 0, 1: 1000})
    with pytest.raises(ncca_tui.LimitError, match="surplus"):
        complete(rule)
    ring = random.Random(0).choices(range(1001), k=30)
    assert ncca_tui.run(complete(rule, "surplus").rule, ring, 5, last=True).sum() == sum(ring)
