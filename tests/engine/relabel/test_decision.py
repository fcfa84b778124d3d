import itertools
import math
import random

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import check, load, relabel, simulate
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.relabel.integer_solutions import dense, echelon, impose, solved_for_last
from ncca_tui.engine.relabel.smallest import smallest_labelling
from tests import oracle


def test_example_1():
    for values in itertools.permutations(range(3)):
        assert (
            check(load("moreira-example", values=dict(zip("abc", values, strict=True)))).conserving
            is False
        )
    result = relabel(load("moreira-example"))
    assert result.labels == {"a": 0, "b": 3, "c": 1}
    assert result.smallest is True
    assert result.laws == [{"a": 0, "b": 3, "c": 1}]
    assert result.reduced_equations == [{2: 3, 1: -1, 0: -2}]
    assert check(result.rule)


@pytest.mark.parametrize(
    ("name", "laws", "equal"),
    [
        ("hpp-sites", 3, [["ns", "ew"]]),
        ("slow-to-start", 1, [["moving", "stopped"]]),
        ("rock-paper-scissors", 0, [["rock", "paper", "scissors"]]),
        ("life", 0, [[0, 1]]),
    ],
)
def test_a_no_names_the_states_forced_equal(name, laws, equal):
    result = relabel(load(name))
    assert result.relabelable is False
    assert result.labels is None
    assert not result
    assert len(result.laws) == laws
    assert result.forced_equal == equal


def ring_equations(plain, longest):
    changes = set()
    for length in range(1, longest + 1):
        for ring in plain.tori((length,)):
            after = plain.step(ring)
            changes.add(tuple(after.count(state) - ring.count(state) for state in plain.values))
    return sympy.Matrix(sorted(changes))


def test_laws_and_labels_agree_with_brute_force():
    rng = random.Random(5)
    answers = []
    sources = oracle.conserving_rules((0, 1, 2, 3), 2, 0) + oracle.conserving_rules((0, 1, 3), 3, 1)
    for plain in sources:
        plain.values = tuple(rng.sample(plain.values, len(plain.values)))
        if rng.random() < 0.4:
            plain.f[rng.choice(list(plain.f))] = rng.choice(plain.values)
        q = len(plain.values)
        result = relabel(plain.rule())
        equations = ring_equations(plain, 2 * len(plain.offsets) - 1)
        assert len(result.laws) == q - 1 - equations.rank()
        rows = equations.tolist()
        working = [
            labels
            for labels in itertools.permutations(range(7), q)
            if not any(sum(map(int.__mul__, labels, map(int, row))) for row in rows)
        ]
        best = min(working, key=lambda labels: (max(labels), labels), default=None)
        assert (result.labels and tuple(result.labels.values())) == best
        answers.append(result.relabelable)
    assert set(answers) == {True, False}


@given(st.lists(st.lists(st.integers(-3, 3), min_size=4, max_size=4), max_size=2))
def test_the_search_covers_the_whole_integer_lattice(rows):
    rows = [[-sum(row), *row] for row in rows]
    basis = [{state: 1} for state in range(1, 5)]
    for row in rows:
        basis = impose(basis, dict(enumerate(row)))
    laws = [dense(law, 5) for law in echelon(basis)]
    if len(set(zip(*laws, strict=True))) < 5:
        return
    labels, proved = smallest_labelling(laws, 5)
    assert proved
    assert not any(sum(map(int.__mul__, labels, row)) for row in rows)
    rivals = itertools.permutations(range(min(max(labels), 8) + 1), 5)
    solutions = [r for r in rivals if not any(sum(map(int.__mul__, r, row)) for row in rows)]
    assert min([labels, *solutions], key=lambda found: (max(found), found)) == labels


@given(st.lists(st.lists(st.integers(-4, 4), min_size=6, max_size=6), min_size=1, max_size=5))
def test_reduced_equations_are_those_of_sympy(rows):
    assume(sympy.Matrix(rows).rank() == len(rows))
    found = solved_for_last({at: entry for at, entry in enumerate(row) if entry} for row in rows)
    backwards, _ = sympy.Matrix(rows)[:, ::-1].rref()
    expected = [
        tuple(entry * math.lcm(*(other.q for other in row)) for entry in row)
        for row in backwards[::-1, ::-1].tolist()
    ]
    assert [dense(row, 6) for row in found] == expected


def test_a_spent_budget_still_gives_distinct_labels_but_claims_no_more():
    laws = [tuple(state >> bit & 1 for state in range(15, 0, -2)) for bit in range(1, 4)]
    labels, proved = smallest_labelling(laws, 8, budget=2)
    assert len(set(labels)) == 8
    assert min(labels) == 0
    assert proved is False


@pytest.mark.parametrize("result", [0, 1])
def test_a_law_broken_only_by_a_long_pattern_is_dropped(result):
    rule = read_yaml(f"states: 3\nradius: 5\ntable:\n  '12011202101': {result}\ndefault: keep")
    assert relabel(rule).forced_equal == [[result, 2]]


def test_rules_too_large_to_tabulate():
    shift = read_yaml("states: 2\nradius: 20\nformula: x[20]")
    assert relabel(shift).relabelable is True
    assert relabel(shift).method == "exact"
    assert ncca_tui.relabel(shift, seconds=0).relabelable is None
    assert relabel(read_yaml("states: 2\nradius: 20\nformula: 1 - x[20]")).relabelable is False
    host = simulate(read_yaml("states: 2\nradius: 4\nformula: (x[-4] + x[1]) % 2")).host
    result = relabel(host)
    assert result.relabelable is True
    assert result.method == "construction"
    assert check(result.rule)


def test_laws_are_not_claimed_when_the_construction_proves_only_some():
    result = relabel(simulate(read_yaml("states: 2\nradius: 4\nformula: x[4]")).host)
    assert result.relabelable is True
    assert result.laws is None
