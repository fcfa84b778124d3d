import itertools
import random

import pytest
import sympy

import ncca_tui
from ncca_tui import load
from ncca_tui.engine.invariants import modular, search
from tests import oracle


def count(pattern, ring):
    around = ring * (len(pattern) + 1)
    return sum(tuple(around[at : at + len(pattern)]) == pattern for at in range(len(ring)))


def value(law, ring):
    return sum(factor * count(pattern, ring) for factor, pattern in law.terms)


def test_wolframs_totals_and_that_every_invariant_is_constant():
    chance = random.Random(0)
    smallest = []
    for number in range(256):
        basis = ncca_tui.invariants(load(number), 6)
        assert [law.range for law in basis] == sorted(law.range for law in basis)
        smallest += [law.range for law in basis[:1]]
        rows = ncca_tui.run(load(number), chance.choices((0, 1), k=23), 4).tolist()
        for law in basis:
            assert {value(law, row) for row in rows} == {law(rows[0])}
    assert [sum(r <= reach for r in smallest) for reach in range(1, 7)] == [5, 38, 66, 88, 102, 108]


def rank(rows):
    return sympy.polys.matrices.DomainMatrix.from_list(list(set(rows)), sympy.QQ).rank()


@pytest.mark.parametrize(("values", "reach", "longest"), [((0, 1), 3, 8), ((4, -1, 0), 2, 5)])
def test_the_dimension_and_independence_against_all_short_rings(values, reach, longest):
    chance = random.Random(2)
    dimensions = set()
    blocks = list(itertools.product(values, repeat=reach))
    offsets = oracle.window(5 - len(values), 1)
    for _ in range(12):
        plain = oracle.tabulated(values, offsets, lambda w: chance.choice([w[1]] * 4 + [*values]))
        rings = [ring for size in range(1, longest + 1) for ring in plain.tori((size,))]
        counts = [tuple(count(block, ring) for block in blocks) for ring in rings]
        changes = [
            tuple(count(block, after) - old for block, old in zip(blocks, before, strict=True))
            for after, before in zip(map(plain.step, rings), counts, strict=True)
        ]
        basis = ncca_tui.invariants(plain.rule(), reach)
        assert len(basis) == rank(counts) - rank(changes) - 1
        with_length = [(len(ring), *(value(law, ring) for law in basis)) for ring in rings]
        assert rank(with_length) == len(basis) + 1
        dimensions.add(len(basis))
    assert len(dimensions) > 2


def test_unlucky_and_small_primes_cannot_give_a_wrong_basis(monkeypatch):
    rule = load("moreira-example")
    monkeypatch.setattr(search, "primes", lambda: iter(sympy.primerange(3, 100)))
    assert [law.terms for law in ncca_tui.invariants(rule)] == [[(3, ("b",)), (1, ("c",))]]
    assert all(map(sympy.isprime, itertools.islice(modular.primes(), 5)))
