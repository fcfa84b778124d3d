from dataclasses import replace

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui import check, complete, load, relabel, simulate
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.bodies.patterns import Patterns
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from ncca_tui.engine.loading.text import tidy
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.storage import library


def assert_survives_saving(rule):
    text = write_yaml(rule)
    again = read_yaml(text)
    is_model = (rule.model and rule.model.document) or not rule.uniform or rule.states.own_weights
    stated = rule.model.format if rule.model else 1
    assert text.startswith(f"format: {max(stated, 2 if is_model else 1)}\n")
    assert write_yaml(again) == text
    for part in ("states", "neighborhood", "name", "description", "source", "colors"):
        assert getattr(again, part) == getattr(rule, part)
    for options in ({}, {"seed": 5, "width": 30}):
        assert np.array_equal(*(ncca_tui.run(each, steps=3, **options) for each in (rule, again)))
    return again


@pytest.mark.parametrize(
    "entry", library.entries_in(library.bundled_folder(), "library"), ids=lambda e: e.id
)
def test_bundled_rules(entry):
    rule = load(entry.id)
    assert_survives_saving(rule)
    assert yaml.safe_load(write_yaml(rule))["name"] == rule.name


def test_each_result_feeds_the_next_construction():
    rule = relabel(load("moreira-example")).rule
    for construct in (
        lambda rule: complete(rule, "surplus").rule,
        lambda rule: simulate(rule).host,
        lambda rule: rule.with_values(range(0, 2 * rule.q, 2)),
    ):
        rule = assert_survives_saving(construct(rule))
        verdict = check(rule)
        assert verdict.conserving
        assert verdict.method == "construction"


def test_a_formula_keeps_its_meaning_under_new_values():
    for radius in (1, 20):
        rule = read_yaml(f"states: 3\nradius: {radius}\nformula: (x[-1] + x[1]) % 3")
        assert_survives_saving(rule.with_values([7, -2, 0]))


def test_a_large_flux_completion_and_restriction_are_saved_as_recipes():
    completed = complete(load("184", values={0: 0, 1: 70})).rule
    ncca_tui.save(completed, "wide.yaml")
    restricted = load("wide.yaml", states="0..70")
    assert all(
        len(write_yaml(assert_survives_saving(rule))) < 2000 for rule in (completed, restricted)
    )


prose = st.text(max_size=120).map(str.strip)
awkward = st.sampled_from(
    ["on", "No", "null", "~", "-", "[/]", "a b", "#", "=1", "1e3", "a,b", "x:", "@", "*", ".", "é"]
)
names = st.lists(
    awkward | st.text(min_size=1, max_size=4), min_size=1, max_size=4, unique=True
).filter(
    lambda items: all(
        (tidy(name) == name and name not in ("", "_") and not name[-1].isdigit())
        or name in ("=1", "1e3")
        for name in items
    )
)


@settings(max_examples=150)
@given(names, st.booleans(), prose, prose, st.randoms(use_true_random=False))
def test_save_then_load_changes_nothing(names, numbered, name, description, rng):
    q = len(names)
    dimension = rng.randint(1, 3)
    states = States(tuple(names), tuple(rng.sample(range(-20, 20), q)) if numbered else None)
    offsets = {
        tuple(rng.randint(-2, 2) for _ in range(dimension)) for _ in range(rng.randint(1, 3))
    }
    neighborhood = Neighborhood(tuple(offsets))
    n = len(offsets)
    rows = {tuple(rng.randrange(-1, q) for _ in range(n)): rng.randrange(q) for _ in range(3)}
    body = rng.choice(
        [Lookup(q, n, np.array(rng.choices(range(q), k=q**n))), Patterns(q, neighborhood, rows, 0)]
    )
    cells = np.array(rng.choices(range(q), k=2**dimension), np.uint8).reshape((2,) * dimension)
    start = rng.choice(
        [
            Start(cells, snug=True),
            Start(cells, 5, 4),
            Start(density=1e-5, seed=3),
            Start(cells[..., :1], snug=True),
        ]
    )
    rule = Rule(states, neighborhood, body, name or "x", description, initial=start)
    again = assert_survives_saving(replace(rule, colors=("#102030",) + (None,) * (q - 1)))
    assert (again.body.table() == body.table()).all()
