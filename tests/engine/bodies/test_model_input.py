"""What people type into a model: mistakes get a place and a cause, and older files still hold."""

import random
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from tests.random_models import random_model, random_snapshot

CARS = "fields: {car: 2, v: 3}"
BITS = "states: 2"
STILL = f"{BITS}\nformula: x[0]"
MISTAKES = [
    (CARS, "formula: {w: 1}", "no field 'w'; the fields are car, v"),
    (CARS, "move: {by: v, becomes: {speed: 1}}", "no field 'speed'"),
    (
        CARS,
        "move: {by: v, becomes: {v: v + 1}}",
        "v=2 at [0] and all else empty, the move gives v = 3",
    ),
    (CARS, "move: {by: v, becomes: 9}", "gives 9, which is not a state"),
    (CARS, "weights: car[1]\nformula: x[0]", "a weight cannot read car[1]"),
    (f"{CARS}\nmove: {{by: v}}", "initial: {mix: {v=1: 1}}", "not a particle"),
    ("formula: x[0]", "fields: {a: 1000, b: 1000}", "the sizes of the fields multiply"),
    ("formula: x[0]", "fields: {a: 0}", "at least 1"),
    (BITS, "formula: '[0, 1][x[0] + x[1]]'", "'1 1' the formula has a look-up out of range"),
    (BITS, "formula: '[0, 1][x[0] - 1]'", "look-up out of range"),
    (BITS, "formula: range(0)[x[0]]", "empty list"),
    (BITS, "formula: x[10 ** 9 * x[0]]", "bound it with min and max"),
    (BITS, "formula: x[place]", "'marks'"),
    (BITS, "formula: place == 3", "'marks'"),
    (BITS, "formula: place // 2 % 2", "'marks'"),
    (BITS, "formula: place % width", "'marks'"),
    (BITS, "move: {by: time}", "'marks'"),
    (BITS, "move: {by: 'sum(2 ** j * x[j] for j in range(40))'}", "bound 'by'"),
    (BITS, "move: {by: 10 ** 30}", "distance to a neighbour"),
    (BITS, "move: {by: '1 // x[1]'}", "divides by zero"),
    (BITS, "move: {by: 1, clash: first}", "'stay' or go at 'random'"),
    (BITS, "move: 1", "as in 'move: {by: 1}'"),
    ("states: {left: -1, empty: 0, right: 1}", "move: {by: 'x[0]'}", "make 'empty' the lowest"),
    ("states: [car, empty]", "move: {by: 1}", "make 'empty' the first"),
    (BITS, "substeps: []", "no substeps"),
    (BITS, "substeps: [{formula: 'x[0]'}, {life: B3/S23}]", "same dimension"),
    (STILL, "initial: {mix: {2: 1}}", "not one of the states"),
    (STILL, "initial: {mix: {1: 0}}", "above 0 at least once"),
    (STILL, "initial: {mix: {1: -1e400}}", "0 or more, not about -10^400"),
    (STILL, "initial: {mix: {0: 1, 1: 1}, density: 0.3}", "keep one"),
    (STILL, "noise: {way: []}", "above 0 at least once"),
    (STILL, "noise: {way: [1, -1]}", "0 or more, not -1"),
    (STILL, "noise: {way: [[1], 2]}", "single value"),
    (STILL, "noise: {hop: exp(1000)}", "between 0 and 1, not exp(1000) = about 10^434"),
    (STILL, "parameters: {a: a + 1}", "a uses itself"),
    (STILL, "parameters: {a: b, b: a}", "a uses b, which is given later"),
    (STILL, "parameters: {a: log(0)}", "not a real number"),
    (STILL, "parameters: {a: 1 % 0}", "divides by zero"),
    (STILL, "parameters: {a: 9 ** 9 ** 9}", "over 1,000 digits"),
    (STILL, "parameters: {a: nan}", "must be a number"),
    (f"{BITS}\nparameters: {{a: 10 ** 400 / 3}}", "formula: a", "only a probability"),
    (STILL, "marks: {m: 'x[0]'}", "cannot read x"),
    (STILL, "marks: {m: plce == 1}", "did you mean 'place'"),
    (STILL, "marks: {m: 1 // 0}", "the mark m divides by zero"),
    (f"{BITS}\nformula: m[0]", "marks: {m: 1 // place}", "at t=0 the mark m divides by zero"),
]


@pytest.mark.parametrize(("sound", "wrong", "cause"), MISTAKES)
def test_a_mistake_gets_its_place_and_cause(ncca, sound, wrong, cause):
    Path("model.yaml").write_text(f"{sound}\n{wrong}\n")
    result = ncca("run", "model.yaml", "--steps", 2)
    message = " ".join(result.err.split())
    assert result.status in (2, 3)
    assert f"model.yaml, line {len(sound.splitlines()) + 1}:" in message
    assert cause in message


def test_a_move_warns_when_0_is_a_particle():
    assert "0 is a particle" in read_yaml("states: [-1, 0, 1]\nmove: {by: 1}").warnings[0]
    assert not read_yaml("states: [1, 0]\nmove: {by: 1}").warnings


def test_a_parameter_may_be_too_large_for_a_float(ncca):
    Path("model.yaml").write_text(f"parameters: {{a: 1e999, b: 10 ** 400 / 3}}\n{STILL}")
    assert ncca("info", "model.yaml", "--json").status == 0


OLDER_FILES = [
    "parameters: {WORD: 1}\nformula: x[-WORD]",
    "parameters: {WORD: 1}\nnoise: {no: 1 - WORD, yes: WORD}\nformula: x[-1] * yes[0] + no[0]",
    "define: {WORD: 'x[-1]'}\nformula: WORD",
    "define: {'WORD(i)': 'x[i]'}\nformula: WORD(-1)",
    "define: {'at(WORD)': 'x[WORD]'}\nformula: at(-1)",
    "noise: {WORD: 1}\nformula: x[-1] * WORD[0]",
    "formula: sum(x[-WORD] for WORD in range(1, 2))",
]


@pytest.mark.parametrize("word", ["time", "place", "row", "column", "width", "exp", "car", "empty"])
def test_an_older_file_keeps_its_own_meaning_of_a_new_word(word):
    for number, text in enumerate(OLDER_FILES):
        rule = read_yaml(f"format: 2\nstates: {{empty: 0, car: 1}}\n{text.replace('WORD', word)}")
        assert rule.step([1, 1, 0, 1, 0]).tolist() == [0, 1, 1, 0, 1]
        ncca_tui.save(rule, f"{number}.yaml")
        assert "format: 3" not in Path(f"{number}.yaml").read_text()


@pytest.mark.parametrize("seed", range(20))
def test_a_saved_model_opens_as_it_was(seed):
    model = random_model(random.Random(seed), 1 + seed % 2)
    rule = model.rule()
    numbers = np.random.default_rng(seed)
    counted = range(rule.q)
    variants = (rule, rule.with_weights(counted), rule.with_values(counted[::-1]))
    for variant in variants:
        ncca_tui.save(variant, "saved.yaml", overwrite=True)
        opened = ncca_tui.load("saved.yaml")
        snapshot = random_snapshot(model, rule, numbers, (6,) * rule.dimension)
        assert opened.states == variant.states
        assert (opened.schedule.step(snapshot) == rule.schedule.step(snapshot)).all()
