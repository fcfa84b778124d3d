"""Lattices with ends: how they step, are stated, saved and accounted for."""

import itertools
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui import InputError, load, run
from ncca_tui.engine.automaton.written import Change
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml
from ncca_tui.engine.loading.formats.yaml.writing import write_yaml
from ncca_tui.engine.rewriting.editing import with_entry
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.orbits import OrbitWatch
from tests import golly

ROAD = "states: 2\nnoise: {enter: 0.5}\nflux: x[0] and not x[1]\n"


@pytest.mark.parametrize(
    "name", ["30", "nasch,p=0", "hybrid-136-252", "rule-54-staggered", "bml", "critters", "life"]
)
def test_a_lattice_with_ends_steps_as_the_middle_of_a_wide_torus(name):
    plain = load(name)
    rule = load(name, boundary=1)
    shape = (6,) * rule.dimension
    rows = run(rule, np.random.default_rng(0).integers(rule.q, size=shape), 5)
    middle = (slice(12, 18),) * rule.dimension
    for time, (before, after) in enumerate(itertools.pairwise(rows)):
        wide = np.pad(before, 12, constant_values=1)
        assert (plain.step(wide, time)[middle] == after).all()


def test_an_axis_without_ends_wraps():
    text = "states: 3\nformula: x[-1, -1]\nboundary: {top: 2, bottom: 0}"
    assert run(read_yaml(text), "001/000", 1, last=True).tolist() == [[2, 2, 2], [1, 0, 0]]


def test_an_end_is_drawn_afresh_for_each_cell_and_step():
    text = "states: 2\nnoise: {a: 0.3}\nformula: x[-2]\nboundary: {left: 'a[0]', right: 0}"
    entering = run(read_yaml(text), "0000", 4000)[1:, :2]
    assert entering.mean() == pytest.approx(0.3, abs=0.02)
    assert entering.prod(axis=1).mean() == pytest.approx(0.09, abs=0.02)
    assert (entering[1:] * entering[:-1]).mean() == pytest.approx(0.09, abs=0.02)


def test_a_body_and_an_end_see_the_same_draw():
    text = "states: 2\nnoise: {a: 0.5}\nformula: x[-1] != a[-1]\nboundary: {left: 'a[0]', right: 0}"
    rows = run(read_yaml(text), "000", 50)
    assert not rows[:, 0].any()
    assert rows[:, 1].any()


def test_an_end_reads_marks_and_sets_fields():
    text = """fields: {car: 2, v: 3}
marks: {due: place == -1 and time % 3 == 0}
move: {by: v}
boundary: {left: {car: "due[0]", v: 2}, right: 0}"""
    assert run(read_yaml(text), [0] * 8, 4, last=True).tolist() == [0, 5, 0, 0, 0, 0, 0, 5]


def test_a_verdict_is_about_the_torus():
    assert ncca_tui.check("open-tasep")
    assert load("184,boundary=0") != load(184) == load("184,boundary=periodic")


def test_an_orbit_with_ends_has_no_shift():
    history = History(load("240,boundary=0"), np.array([1, 0, 0, 0], np.uint8))
    watch = OrbitWatch(history)
    for _ in range(8):
        history.extend()
    assert watch.closure == (4, 1, 1, (0,))


@pytest.mark.parametrize(
    "make",
    [
        lambda: load("open-tasep"),
        lambda: load("open-tasep,alpha=1"),
        lambda: load("open-tasep", boundary="periodic"),
        lambda: load("open-tasep,boundary=1,p=0.5"),
        lambda: load("open-tasep", values="empty=5,particle=7"),
        lambda: load("184", boundary={"left": 1, "right": 0}),
        lambda: load("falling-sand", boundary="top=0,bottom=rock"),
        lambda: load("block-sand", states="0,1", boundary=1),
        lambda: load("B3/S23:P8,6"),
        lambda: with_entry(load("open-tasep,p=1"), Change(0, (0, 0, 0), 1)),
        lambda: with_entry(load("open-tasep"), Change(0, (0, 0, 0, 0, 0), 1)).on_torus(),
    ],
)
def test_a_boundary_survives_saving(make):
    rule = make()
    for again in (read_yaml(write_yaml(rule)), pickle.loads(pickle.dumps(rule))):
        assert (again, again.boundary) == (rule, rule.boundary)
        assert (run(again, steps=9, seed=3) == run(rule, steps=9, seed=3)).all()
    assert write_yaml(rule).startswith("format: 3")


@pytest.mark.parametrize(
    ("boundary", "cause"),
    [
        ("{left: 1}", "needs a right end too"),
        ("{left: 1, rihgt: 0}", "did you mean 'right'"),
        ("{top: 1, bottom: 0}", "in 1D they are left, right"),
        ("{left: 'x[0]', right: 0}", "not from cells"),
        ("{left: '2 * enter[0]', right: 0}", "gives 2, which is not a state"),
        ("{left: time % 2, right: 0}", "only through 'marks'"),
        ("{left: enter, right: 0}", r"write enter\[0\]"),
        ("open", "there is no boundary 'open'"),
        ("[1, 0]", "line 4"),
    ],
)
def test_a_bad_boundary_is_named(boundary, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read_yaml(f"{ROAD}boundary: {boundary}")
    assert caught.value.line == 4


def test_a_restriction_must_keep_the_states_of_the_ends():
    with pytest.raises(InputError, match="lack rock, which the boundary has"):
        load(load("falling-sand", boundary="rock"), states="air,sand")


def test_the_total_is_accounted_for(ncca):
    found = ncca("run", "open-tasep,p=1", "--steps", 300, "--width", 9, "--json").json
    rows = np.array(found["rows"])
    assert found["came_in"] == (rows[1:, 0] > rows[:-1, 0]).sum() > 20
    assert found["left"] == (rows[1:, -1] < rows[:-1, -1]).sum() > 20
    words = " ".join(ncca("run", "240,boundary=0", "--init", "0111", "--steps", 2).out.split())
    assert "net 0 in, 2 out" in words
    assert "net " not in ncca("run", "30,boundary=0", "--init", "0111").out


@pytest.mark.skipif(not golly.INSTALLED, reason="needs Golly")
@pytest.mark.parametrize("text", ["B3/S23:P12,9", "B2/S34H:P9,9", "B3/S23:P0,7"])
def test_a_bounded_plane_steps_as_in_golly(text):
    grid = np.random.default_rng(1).integers(2, size=(7, 9))
    Path("in.rle").write_text(golly.rle(grid, text, (-3, -4)))
    ours = run("in.rle", steps=6, last=True)
    assert golly.cropped(ours) == golly.run_file("in.rle", 6, "QuickLife") != []


def test_a_plane_is_exported_as_one(ncca):
    assert ncca("run", "B3/S23:P8,6", "--seed", 1, "--steps", 2, "-o", "a.rle").status == 0
    assert replace(load("a.rle"), name="") == load("B3/S23:P8,6")
    assert "dead edges, which are joined" in ncca("run", "life", "--init", "@a.rle").err
    assert "cannot hold this boundary" in ncca("run", "life,boundary=1", "-o", "b.rle").err
