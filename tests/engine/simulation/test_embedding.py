import itertools
import random

import numpy as np
import pytest

import ncca_tui
from ncca_tui import check_embedding, complete, embed, load, rescale, run, simulate
from ncca_tui.engine.base import limits
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests import oracle


def host_steps(plain, cells, m, n, k):
    for _ in range(n):
        cells = plain.step(cells)
    return np.roll(cells, -k * m).tolist()


@pytest.mark.parametrize(("m", "n", "k"), [(1, 1, 0), (2, 3, 1), (3, 2, -2), (1, 2, 5), (4, 1, 0)])
def test_rescaling_is_the_definition(m, n, k):
    rng = random.Random(m)
    plain = oracle.random_plain(rng, (0, 1), oracle.window(4, 1))
    ring = rng.choices((0, 1), k=7 * m)

    def packed(cells):
        return ["|".join(map(str, cells[i : i + m])) for i in range(0, len(cells), m)]

    ncca_tui.save(rescale(plain.rule(), m, n, k), "rescaled.yaml")
    for rule in (rescale(plain.rule(), m, n, k), load("rescaled.yaml")):
        after = run(rule, packed(ring), 1, last=True)
        assert list(map(str, after)) == packed(host_steps(plain, ring, m, n, k))


def test_rule_146_runs_rule_90():
    found = embed(load("90"), load("146")).simulation
    assert found.m == 2
    assert found.n == 2
    assert found.k == 0
    ring = random.Random(0).choices((0, 1), k=20)
    after = host_steps(oracle.numbered(146), found.encode(ring), 2, 2, 0)
    assert after == found.encode(oracle.numbered(90).step(ring))
    names = {state: "|".join(map(str, block)) for state, block in found.encoding.items()}
    assert check_embedding(load("90"), rescale(load("146"), 2, 2), names)


def brute_force(guest, host):
    rings = list(guest.tori((3,))) + [random.Random(s).choices((0, 1), k=23) for s in range(8)]
    for m, n in itertools.product((1, 2), repeat=2):
        for k, blocks in itertools.product(
            range(-4, 5), itertools.permutations(itertools.product((0, 1), repeat=m), 2)
        ):

            def encode(ring, blocks=blocks):
                return [cell for state in ring for cell in blocks[state]]

            if all(host_steps(host, encode(r), m, n, k) == encode(guest.step(r)) for r in rings):
                return m, n
    return None


def test_the_search_agrees_with_brute_force():
    outcomes = set()
    for guest, host in itertools.product(
        (0, 90, 170, 204, 128, 184, 60), (146, 18, 184, 110, 240, 102)
    ):
        found = embed(load(guest), load(host), 2, 2).simulation
        outcome = found and (found.m, found.n)
        outcomes.add(outcome)
        assert outcome == brute_force(oracle.numbered(guest), oracle.numbered(host))
    assert {None, (1, 1), (1, 2), (2, 2)} <= outcomes


def test_the_constructions_are_embeddings():
    guest = load("burgers")
    assert embed(guest, simulate(guest).host, 2, 1).simulation.m == 2
    completed = complete(load("charges"))
    assert check_embedding(completed.original, completed.rule, {-2: 0, 0: 2, 1: 3})
    assert check_embedding(
        load("falling-sand", states="air,sand"), load("falling-sand"), {"air": 0, "sand": 1}
    )


def test_a_wrong_encoding_gets_a_counterexample_that_replays():
    test = check_embedding(load("90"), load("146"), {0: [0, 0], 1: [1, 1]}, n=2)
    example = test.counterexample
    encoded = [cell for state in example["guest"] for cell in (state, state)]
    assert not test
    assert (
        example["found"]
        == host_steps(oracle.numbered(146), encoded, 2, 2, 0)
        != example["expected"]
    )
    assert not check_embedding(load("B3/S23"), load("B36/S23"), {0: 0, 1: 1})


def test_one_wrong_entry_anywhere_in_either_rule_is_found():
    identity = oracle.tabulated((0, 1), [(0,)], lambda word: word[0]).rule()
    wide = oracle.tabulated((0, 1), oracle.window(5, 2), lambda word: word[2])
    same = {0: 0, 1: 1}
    assert check_embedding(identity, wide.rule(), same)
    for word, result in wide.f.items():
        wrong = oracle.Plain(wide.values, wide.offsets, wide.f | {word: 1 - result}).rule()
        assert not check_embedding(identity, wrong, same)
        assert not check_embedding(wrong, identity, same)
    assert not check_embedding(identity, identity, same, k=1)


def test_the_search_does_not_trust_its_trial_rings():
    host = read_yaml("states: 2\nradius: 7\ntable:\n  '110100011101100': 0\ndefault: keep")
    assert embed(load("204"), host, 1, 1).found is False


def test_an_encoding_must_be_an_injection():
    with pytest.raises(ncca_tui.InputError, match="not injective"):
        check_embedding(load("90"), load("0"), {0: 0, 1: 0})


def test_a_spent_budget_is_not_a_no(monkeypatch):
    monkeypatch.setattr(limits, "EMBEDDING_READS", limits.Limit("reads", 300_000))
    result = embed(load("110"), load("30"))
    assert result.found is None
    assert not result
