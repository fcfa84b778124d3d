"""Every parser, on damaged input: a result that works and survives saving, or a clear error."""

import functools
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ncca_tui
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.cells import cells_text, parse_cells
from ncca_tui.engine.loading.formats.golly.rule_file import read_golly, write_golly
from ncca_tui.engine.loading.formats.patterns.rle import read_rle
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from ncca_tui.engine.loading.text import decode
from ncca_tui.engine.running.run import Run
from ncca_tui.storage import library
from ncca_tui.storage.start_files import read_start

YAML = [
    path.read_text()
    for path in sorted(library.bundled_folder().iterdir())
    if path.stem not in ("universal", "hpp-gas", "hpp-sites", "sandpile")
]
GOLLY = [
    "@RULE T\n@TABLE\nn_states:3\nneighborhood:vonNeumann\nsymmetries:rotate4\nvar a={1,2}\n"
    "0,a,0,0,0,a\n100002\n@NAMES\n1 car\n@COLORS\n1 2 3 4\n@NCCA\nvalues: 0 5 1\n",
    "@TABLE\nn_states:3\nneighborhood:Margolus\nsymmetries:rotate4\nvar a={0,2}\n1,a,0,0:0,a,0,1\n",
    "@RULE T\n@TREE\nnum_states=2\nnum_neighbors=4\nnum_nodes=5\n1 1 0\n2 0 0\n3 1 1\n4 2 2\n5 3 3",
]
PIECES = st.sampled_from(
    [*"0129-_:,[]{}#@&*'\"=/!$ox. \n\t", "99", "\n  ", ": ", "keep", "x[0]", "²", "٣", "\x1b", "−"]
) | st.text(max_size=2)


@st.composite
def damaged(draw, samples):
    text = draw(st.sampled_from(samples))
    for _ in range(draw(st.integers(0, 3))):
        at = len(text) - draw(st.integers(0, len(text)))
        text = text[:at] + draw(PIECES) + text[at + draw(st.sampled_from([0, 0, 1, 1, 4, 20])) :]
    return text


def outcome(read, *arguments):
    try:
        return read(*arguments)
    except ncca_tui.NccaError as error:
        cause = error.cause
    assert len(cause) > 10
    return None


@pytest.fixture
def attempt():
    """`outcome`, for a test that would check nothing if every input were refused."""
    accepted = []

    def run(read, *arguments):
        result = outcome(read, *arguments)
        accepted.append(result is not None)
        return result

    yield run
    assert any(accepted), "every input was refused"


def assert_same_after(rule, write, read):
    shape = np.multiply(rule.schedule.tile, 3)
    cells = Start().build_on(rule.states, tuple(shape))
    snapshot = Run(rule, cells).snapshot(cells, 1)
    again = read(write(rule))
    assert again.states == rule.states
    assert again.neighborhood == rule.neighborhood
    assert again.colors == rule.colors
    assert np.array_equal(
        outcome(again.schedule.step, snapshot), outcome(rule.schedule.step, snapshot)
    )


@settings(max_examples=200)
@given(damaged(YAML))
def test_yaml(attempt, text):
    if rule := attempt(read_yaml, text):
        assert_same_after(rule, write_yaml, read_yaml)


@settings(max_examples=200)
@given(damaged(GOLLY))
def test_golly(attempt, text):
    if rule := attempt(read_golly, text):
        assert_same_after(rule, write_yaml, read_yaml)
        if rule.uniform and all(map(str.isprintable, rule.states.labels)):
            assert_same_after(rule, lambda rule: write_golly(rule, "T"), read_golly)


@settings(max_examples=200)
@given(
    damaged(
        [
            "184",
            "W30",
            "43944,q=2,n=4,l=2",
            "lut:10111000,q=2",
            "B36/S23",
            "rule-30",
            "23/3",
            "B3/S23:T8,8",
            "/2/3",
            "B2/S/C3",
            "B2/S34H",
            "B13/S012V",
            "B2-a/S12",
            "MAPFmlplg",
            "totalistic:777,q=3",
            "hex:b8,order=low",
            "240,on=C.N.E",
            "nasch,vmax=1",
            "MS,D0;8;4;3;2;5;9;7;1;6;10;11;12;13;14;15",
        ]
    )
)
def test_rule_texts(attempt, text):
    if rule := attempt(ncca_tui.load, text):
        assert_same_after(rule, write_yaml, read_yaml)


@settings(max_examples=150)
@given(
    damaged(["x[0] + min(x[-1], 1 - x[0]) - min(x[0], 1 - x[1])", "1 if x[0] < x[1] ** 2 else 0"])
)
def test_formulas(attempt, text):
    if rule := attempt(read_yaml, f"states: 2\nradius: 1\nformula: |\n  {text}"):
        assert_same_after(rule, write_yaml, read_yaml)


CELLS = {
    "life": ["010/011", "[[0, 1], [1, 1]]"],
    "annihilation": ["-1 0 1", "[-1, 0, 1]"],
    "slow-to-start": ["empty, moving", '["stopped", "empty"]'],
}


loaded = functools.cache(ncca_tui.load)


@pytest.mark.parametrize("name", CELLS)
@settings(max_examples=150)
@given(data=st.data())
def test_cells(attempt, name, data):
    rule = loaded(name)
    text = data.draw(damaged(CELLS[name]))
    if (cells := attempt(parse_cells, text, rule.states, rule.dimension)) is not None:
        again = parse_cells(cells_text(cells, rule.states), rule.states, rule.dimension)
        assert np.array_equal(again, cells)


@settings(max_examples=150)
@given(damaged(["#C note\nx = 3, y = 3, rule = B3/S23:T9,9\nbo$2b\no2$3o!"]))
def test_rle(attempt, text):
    if start := attempt(read_rle, text, loaded("B3/S23")):
        assert start.cells.ndim == 2
        assert start.cells.max() <= 1


FILES = {
    "a.cells": "!Name: a\n.O\n..O\nOOO\n",
    "a.lif": "#Life 1.05\n#R 23/36\n#P -1 2\n.*\n**\n#P 4 4\n*\n",
    "b.lif": "#Life 1.06\n0 -1\n1 0\n",
    "a.rle": "#CXRLE Pos=-1,-1\n#C ncca states: 1 0\nx = 2, y = 2, rule = B3/S23:T4,4\nbo$2o!\n",
    "a.mc": "[M2]\n#R B3/S23\n$$..*$.**$\n4 0 1 1 0\n5 2 0 0 2\n",
    "a.mcl": "#MCell 4.00\n#GAME Life\n#RULE 23/3\n#BOARD 9x8\n#WRAP 1\n#L .A$2.A\n#L $3A\n",
    "a.txt": "t=0\n.#\n#.\n\nt=1\n##\n..\n",
    "a.csv": "t,row,0,1\n0,0,1,0\n0,1,0,1\n",
}


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=80)
@given(data=st.data())
def test_pattern_files(attempt, name, data):
    Path(name).write_text(data.draw(damaged([FILES[name]])), errors="replace")
    if start := attempt(read_start, f"@{name}", loaded("B3/S23")):
        assert start.cells.ndim == 2
        assert start.cells.max() <= 1
    rule = outcome(ncca_tui.load, name)
    if rule and outcome(rule.initial.build, rule.states, rule.dimension) is not None:
        assert_same_after(rule, write_yaml, read_yaml)


def test_a_pattern_too_large_for_its_torus_is_not_saved():
    Path("a.rle").write_text("x = 6, y = 1, rule = B3/S23:T4,4\n6o!\n")
    with pytest.raises(ncca_tui.InputError, match="does not fit in 4x4"):
        write_yaml(ncca_tui.load("a.rle"))


@settings(max_examples=200)
@given(st.integers(0, 140), st.binary(max_size=2))
def test_arrays(attempt, at, junk):
    np.save("a.npy", np.eye(3, dtype=np.int8))
    whole = Path("a.npy").read_bytes()
    Path("a.npy").write_bytes(whole[:at] + junk + whole[at + len(junk) :])
    if start := attempt(read_start, "@a.npy", ncca_tui.load(184)):
        assert start.cells.ndim == 1
        assert start.cells.max() <= 1


@given(st.binary(max_size=12))
def test_bytes(attempt, data):
    assert "\0" not in (attempt(decode, data) or "")
