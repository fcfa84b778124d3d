"""Python as a notebook user meets it."""

import inspect
import pickle
import re
from html import unescape
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import ncca_tui
from ncca_tui import Census, InputError, from_function, from_table, load
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.storage import library
from tests import oracle

BUNDLED = [entry.id for entry in library.entries_in(library.bundled_folder(), "library")]
WIDE = "states: 2\nradius: 20\nformula: x[20]"


def test_rules_are_equal_when_they_do_the_same():
    assert len({ncca_tui.canonical(rule) for rule in Census(3, 3)}) == 48
    assert len({hash(load(number)) for number in range(256)}) == 256
    backwards = from_function(lambda r, c, left: r if c else left, [1, 0], [1, 0, -1])
    assert len({load(184), load("rule-184"), load("lut:10111000"), backwards}) == 1
    others = [load(226), load("184,l=0"), load(184, values={0: 0, 1: 2}), load("convoys"), 184]
    assert load(184) not in others


def test_one_entry_tells_large_rules_apart_and_larger_ones_go_by_their_definition():
    table = np.zeros((2,) * 22, np.uint8)
    first = from_table(table)
    table.flat[-1] = 1
    assert first != from_table(table)
    assert len({read_yaml(WIDE), read_yaml("name: Other\n" + WIDE)}) == 1
    assert read_yaml(WIDE) != read_yaml(WIDE.replace("[20]", "[19]"))


@pytest.mark.parametrize("name", BUNDLED)
def test_rules_survive_pickling(name):
    rule = load(name)
    again = pickle.loads(pickle.dumps(rule))
    assert again == rule
    assert hash(again) == hash(rule)
    assert again.name == rule.name
    assert np.array_equal(ncca_tui.run(again, steps=2), ncca_tui.run(rule, steps=2))


def test_results_and_errors_survive_pickling():
    assert pickle.loads(pickle.dumps(ncca_tui.check(30))).witness.before == [1]
    assert pickle.loads(pickle.dumps(ncca_tui.motion(184))) == ncca_tui.motion(184)
    with pytest.raises(ncca_tui.NotApplicableError) as caught:
        ncca_tui.check("moreira-example")
    assert pickle.loads(pickle.dumps(caught.value)).cause == caught.value.cause


@given(st.integers(1, 4), st.integers(1, 4), st.randoms(use_true_random=False))
def test_tables_functions_and_numbers_agree(q, n, rng):
    plain = oracle.random_plain(
        rng, rng.sample(range(-5, 9), q), oracle.window(n, rng.randrange(n))
    )
    rule = from_function(lambda *word: plain.f[word], plain.values, plain.offsets)
    digits = [plain.values.index(result) for result in plain.f.values()]
    assert rule.table.shape == (q,) * n
    assert rule.table.ravel().tolist() == digits
    assert rule.number == sum(digit * q**place for place, digit in enumerate(digits))
    assert not rule.table.flags.writeable
    assert rule == plain.rule() == from_table(rule.table, rule.states, rule.neighborhood)
    assert rule == from_table(digits, plain.values, plain.offsets)


def test_a_table_is_copied_and_a_flat_one_is_not_guessed_at():
    table = load(184).table.copy()
    rule = from_table(table)
    table[...] = 0
    assert rule.number == from_table([0, 0, 0, 1, 1, 1, 0, 1], states=2).number == 184
    with pytest.warns(UserWarning, match="8 states on 1 input"):
        from_table([0, 0, 0, 1, 1, 1, 0, 1])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ncca_tui.check(1.5), "not float"),
        (lambda: ncca_tui.check(10**5000), "too large"),
        (lambda: ncca_tui.run(184, steps="3"), "steps must be a whole number"),
        (lambda: ncca_tui.run(184, [0, 2]), "'2' is not one"),
        (lambda: load(184).step([0, 2, 1]), "from 0 to 1"),
        (lambda: load(184).step(np.array([0, -1, 1])), "from 0 to 1"),
        (lambda: load("life").step([0, 1]), "2 axes"),
        (lambda: from_table([[0, 1], [2, 0]]), "from 0 to 1"),
        (lambda: from_table([[0, 0.5], [1, 0]]), "from 0 to 1"),
        (lambda: from_table(np.zeros((2, 3))), "not (2, 3)"),
        (lambda: from_function(lambda a, b: a + b, 2, [0, 1]), "f(1, 1) gives 2"),
        (lambda: ncca_tui.picture([[0, 1], [1]]), "full grid"),
        (lambda: Census(2.5, 3), "at least one state"),
    ],
)
def test_bad_arguments_raise_our_own_errors(call, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        call()


def shown(value):
    return unescape(re.sub("<[^>]*>", "", value._repr_html_())).split()


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        ("check", [184]),
        ("check", [232]),
        ("relabel", ["moreira-example"]),
        ("complete", ["convoys"]),
        ("simulate", [110]),
        ("embed", [90, 146]),
    ],
)
def test_a_result_shows_the_words_of_its_command(ncca, function, arguments):
    assert shown(getattr(ncca_tui, function)(*arguments)) == ncca(function, *arguments).out.split()


def test_every_other_result_shows_itself():
    for value, words in [
        (load(184), "1 1 1 → 1"),
        (read_yaml(WIDE), "first 64 of 2^41"),
        (ncca_tui.check(30).witness, "Counterexample"),
        (ncca_tui.check(184).flux, "1 | 0 → +1"),
        (ncca_tui.check_theorem(184), "holds"),
        (ncca_tui.trend(128), "never increases"),
        (ncca_tui.flow(184, 20), "peak 0.5"),
        (ncca_tui.motion(184), "one cell right"),
        (ncca_tui.invariants(12, 2), "range 2 #10"),
        (ncca_tui.invariants(12, 2)[0], "#10"),
        (ncca_tui.embed(90, 146).simulation, "1 → 0 1"),
        (ncca_tui.check_embedding(90, 90, {0: 0, 1: 1}), "sub-automaton"),
        (ncca_tui.check_reversible(184), "same successor"),
    ]:
        assert words in " ".join(shown(value))


def test_users_text_stays_text_in_html():
    rule = read_yaml("name: <script>\nstates: {<img>: 0, '&': 1}\nradius: 1\nwolfram: 30")
    for value in (rule, ncca_tui.check(rule), ncca_tui.relabel(rule)):
        assert set(re.findall(r"</?(\w+)", value._repr_html_())) == {"pre", "span"}
        assert "<img>" in " ".join(shown(value))


@pytest.mark.parametrize("name", ["burgers", "falling-sand", "drift-3d", "two-lanes"])
def test_a_picture_is_what_the_command_exports(ncca, name):
    ncca("run", name, "--steps", 5, "--scale", 2, "-o", Path("run.png"))
    drawn = ncca_tui.picture(ncca_tui.run(name, steps=5), name, scale=2)
    assert np.array_equal(drawn.convert("RGB"), Image.open("run.png").convert("RGB"))
    assert np.array(ncca_tui.picture([[0, 1]], scale=1).convert("L")).tolist() == [[255, 0]]


def test_every_public_function_documents_each_parameter_and_has_an_example():
    functions = list(filter(inspect.isfunction, map(ncca_tui.__getattr__, ncca_tui.__all__)))
    assert len(functions) > 20
    for function in functions:
        listed = re.findall(r"(?m)^([\w, ]+) : ", inspect.getdoc(function))
        assert set(", ".join(listed).split(", ")) == set(inspect.signature(function).parameters)
        assert ">>>" in function.__doc__
