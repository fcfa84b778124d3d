"""Invariants in any dimension, with noise, schedules and staggering."""

import itertools
import random

import numpy as np
import pytest
from sympy import GF
from sympy.polys.matrices import DomainMatrix

import ncca_tui
from ncca_tui import InputError, LimitError, check, invariants, load
from ncca_tui.engine.invariants import modular, search
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.running.samples import random_snapshots
from ncca_tui.storage import library
from tests import models


def head_on_only():
    text = (library.bundled_folder() / "fhp.yaml").read_text()
    return read_yaml(text.replace("(9, 18, 36, 21, 42)", "(9, 18, 36)"))


@pytest.mark.parametrize(
    ("rule", "window", "stagger", "dimension"),
    [
        *(("rule-54-staggered", at + 1, {}, size) for at, size in enumerate([0, 1, 2, 4, 4, 6])),
        (164, 12, {}, 0),
        (164, 13, {}, 1),
        ("q2r", 1, {}, 0),
        ("q2r", 2, {}, 1),
        ("critters", 1, {}, 1),
        ("critters", 1, {"period": 1}, 0),
        ("fhp", 1, {}, 3),
        ("fhp", 1, {"tile": 2, "period": 2}, 6),
        (head_on_only, 1, {}, 4),
        ("life", "3x4", {}, 0),
        ("nasch,vmax=2", 2, {}, 1),
    ],
)
def test_known_dimensions_and_that_each_formula_is_proved_and_stays(
    rule, window, stagger, dimension
):
    rule = rule() if callable(rule) else load(rule)
    basis = invariants(rule, window, **stagger)
    assert len(basis) == dimension
    rows = ncca_tui.run(
        rule, steps=3, width=12, height=6 if rule.dimension > 1 else None, density=0.4
    )
    for law in basis[-2:]:
        assert len({law(cells, time) for time, cells in enumerate(rows)}) == 1
        assert check(rule, quantity=law.formula)


def rank(rows):
    return DomainMatrix.from_list([list(row) for row in set(map(tuple, rows))], GF(10007)).rank()


def block_counts(rings, time, size):
    """Count each block at even and odd places, in the columns of an even or an odd time."""
    counts = np.zeros((len(rings), 2, 2, 2**size), int)
    for place in range(rings.shape[1]):
        blocks = sum(rings[:, (place + at) % rings.shape[1]] << at for at in range(size))
        counts[np.arange(len(rings)), time % 2, place % 2, blocks] += 1
    return counts.reshape(len(rings), -1)


@pytest.mark.parametrize("kind", [models.phased, models.tiled, models.noisy])
def test_staggered_dimensions_against_all_short_rings(kind):
    dimensions = set()
    chosen = (kind(random.Random(seed)) for seed in range(40))
    for model in itertools.islice((each for each in chosen if each.q == 2), 5):
        if 2 % model.tile or 2 % model.period:
            continue
        values, changes = [], []
        for size, time in itertools.product((2, 4, 6, 8), (0, 1)):
            rings = np.array(list(itertools.product((0, 1), repeat=size)))
            for bits in np.random.default_rng(0).integers(2, size=(12 if model.noisy else 1, size)):
                before = block_counts(rings, time, 2)
                values += before.tolist()
                changes += (
                    block_counts(model.step(rings, time, bits), time + 1, 2) - before
                ).tolist()
        found = len(invariants(model.rule(), 2, tile=2, period=2))
        assert found == rank(values) - rank(changes) - 1
        dimensions.add(found)
    assert dimensions


def test_the_exact_test_removes_what_too_few_equations_leave(monkeypatch):
    wanted = [law.formula for law in invariants("rule-54-staggered", 3)]

    def one_torus(self, *_):
        return self._windows.alone(self._windows.words[:1], self._random)

    monkeypatch.setattr(search._Search, "_first_tori", one_torus)
    monkeypatch.setattr(search._Search, "_random_tori", one_torus)
    monkeypatch.setattr(search, "quick_trials", lambda rule: random_snapshots(rule, 1, 1))
    assert [law.formula for law in invariants("rule-54-staggered", 3)] == wanted


def test_the_echelon_form_is_the_reduced_one():
    generator = np.random.default_rng(0)
    prime = next(modular.primes())
    rows = generator.integers(-3, 4, (30, 12)) @ generator.integers(-3, 4, (12, 20))
    rows[:, 1] = rows[:, 0]
    wanted, wanted_pivots = DomainMatrix.from_list(rows.tolist(), GF(prime)).rref()
    found = rows.astype(float)
    pivots = modular.echelon(found, prime, lambda: None)
    assert tuple(sorted(pivots)) == wanted_pivots
    wanted = [[int(entry) % prime for entry in row] for row in wanted.to_list()[:12]]
    assert (found[np.argsort(pivots)] % prime).tolist() == wanted


def test_patterns_are_drawn_and_fields_named(ncca):
    assert "- #[up]\n" in ncca("invariants", "q2r").out
    assert "#10 counts the places where the cells read 1 0" in ncca("invariants", 14).out
    (law,) = ncca("invariants", "critters", "--range", 1, "--json").json["basis"]
    assert law["terms"][0] == {"coefficient": 1, "pattern": [[1]], "where": "time % 2 == 0"}
    assert "ne + nw - sw - se" in [law.formula for law in invariants("fhp")]


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        ((30, 40), LimitError, "the largest range that fits is 21"),
        (("life", 9), LimitError, "the largest range that fits is 4x5"),
        ((30, (2, 2)), InputError, "does not fit a 1D rule"),
        (("life", "2x0"), InputError, "at least 1"),
    ],
)
def test_a_bad_scope_is_refused_at_once(arguments, error, cause):
    with pytest.raises(error, match=cause):
        invariants(*arguments)
