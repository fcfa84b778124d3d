"""Starts from files: the right cells, or a message that names the cause."""

import re
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.base import limits
from tests import golly
from tests.ui.driving import using

GLIDER = "bo$2bo$3o!"


@pytest.fixture
def run(ncca):
    def run_file(rule, name, text, *more, steps=0):
        Path(name).write_text(text)
        return ncca("run", rule, "--init", f"@{name}", "--steps", steps, "--json", *more)

    return run_file


def test_a_pattern_gets_room_for_its_steps(run):
    result = run("life", "ends.rle", "x = 64, y = 1\n2o61bo!", steps=2)
    assert (result.json["totals"], result.err) == ([3, 0, 0], "")
    result = run("90", "one.rle", "x = 1, y = 1\no!", "--last", steps=127)
    assert (result.json["totals"], result.err) == ([128], "")


@pytest.mark.parametrize("last", [[], ["--last"]])
def test_past_the_limits_it_says_when_the_pattern_reaches_the_seam(run, monkeypatch, last):
    monkeypatch.setattr(limits, "MARGIN_UPDATES", limits.MARGIN_UPDATES._replace(most=100 * 101))
    assert "seam of its 101 cells at t=50" in run("90", "a.rle", "o!", *last, steps=100).err
    assert run("204", "a.rle", "o!", *last, steps=100).err == ""
    assert run("90", "a.rle", "o!", "--width", 9, *last, steps=100).err == ""


async def test_the_app_leaves_room_and_says_when_it_is_used_up():
    Path("ends.rle").write_text("x = 80, y = 1\no78bo!")
    async with using("90") as user:
        await user.answer("i", "@ends.rle")
        assert "144 cells" in user.text
        assert "reached the seam at t=32" in user.text


def test_letters_are_the_numbers_of_states(run):
    Path("cars.yaml").write_text("states: {car: 1, empty: 0}\nradius: 1\nformula: x[-1]")
    assert run("cars.yaml", "a.rle", "o3b!", "--width", 8).json["rows"] == [
        [0, 0, 1, 0, 0, 0, 0, 0]
    ]
    assert run("annihilation", "a.rle", "obo!", "--width", 5).json["rows"] == [[0, 1, 0, 1, 0]]
    some = run("burgers", "a.rle", "BCD!", "--states", "2..4", "--width", 5)
    assert (some.json["rows"], "no state 0" in some.err) == ([[2, 2, 3, 4, 2]], True)
    assert "the pattern has the state 1" in run("convoys", "a.rle", "obo!").err


def test_a_golly_rule_keeps_gollys_numbering(run, ncca):
    Path("cars.yaml").write_text("states: {car: 1, empty: 0}\nradius: 1\nformula: x[-1]")
    ncca("convert", "cars.yaml", "-o", "Road.rule")
    result = run("Road.rule", "a.rle", "x = 3, y = 1, rule = Road:T3,1\nbob!")
    assert (result.json["rows"], result.err) == ([[1, 0, 1]], "")


@pytest.mark.parametrize(
    ("suffix", "shape"),
    [("T8", (8, 8)), ("t9,5", (5, 9)), ("T9, 5", (5, 9)), ("T0,5", (5, 64)), ("T8+0,8", (8, 8))],
)
def test_plain_tori(run, suffix, shape):
    result = run("life", "a.rle", f"x = 3, y = 3, rule = B3/S23:{suffix}\n{GLIDER}")
    assert (np.shape(result.json["rows"][0]), result.err) == (shape, "")


@pytest.mark.parametrize(
    ("suffix", "name"),
    [
        ("P3,3", "plane"),
        ("T8+2,8", "shifted"),
        ("T8,8-1", "shifted"),
        ("K8*,8", "Klein bottle"),
        ("C8,8", "cross-surface"),
        ("S8", "sphere"),
        ("Z8", "not one of Golly's grids"),
    ],
)
def test_other_grids_are_refused_by_name(run, suffix, name):
    result = run("life", "a.rle", f"#N x\nx = 3, y = 3, rule = B3/S23:{suffix}\n{GLIDER}")
    assert (result.status, name in result.err, "a.rle, line 2" in result.err) == (2, True, True)


def test_a_position_counts_from_the_middle_of_the_torus(run):
    text = "#CXRLE Pos={} Gen=4\nx = 3, y = 3, rule = B3/S23:T8,7\n" + GLIDER
    cells = np.array(run("life", "a.rle", text.format("-4,1")).json["rows"][0])
    assert np.argwhere(cells).tolist() == [[4, 1], [5, 2], [6, 0], [6, 1], [6, 2]]
    assert "outside its 7x8 torus" in run("life", "a.rle", text.format("2,0")).err


@pytest.mark.parametrize(
    ("name", "warns"),
    [("B3/S23", False), ("23/3", False), ("Life", False), ("B36/S23", True), ("WireWorld", True)],
)
def test_a_header_that_names_another_rule_warns(run, name, warns):
    result = run("life", "a.rle", f"x = 3, y = 3, rule = {name}\n{GLIDER}")
    assert (result.status, f"made for the rule '{name}'" in result.err) == (0, warns)


def test_life_106_is_coordinates(run):
    result = run("life", "a.txt", "#Life 1.06\n0 -1\n1 0\n-1 1\n0 1\n1 1\n")
    assert golly.cropped(np.array(result.json["rows"][0])) == [[0, 1, 0], [0, 0, 1], [1, 1, 1]]


def test_several_rows_are_never_joined_in_silence(run, ncca):
    rows = ncca("run", 184, "--init", "0110100", "--steps", 2, "-o", "run.csv", "--json").json[
        "rows"
    ]
    with pytest.warns(UserWarning, match="3 rows, like a run, and the last is the start"):
        assert ncca_tui.run(ncca_tui.load(184), "@run.csv", 0).tolist() == rows[2:]
    column = run(184, "a.csv", "0\n1\n1\n")
    assert (column.json["rows"], column.err) == ([[0, 1, 1]], "")
    assert "line 2: this row has 2 cells" in run(184, "a.csv", "0,1,1\n0,1\n").err
    wrapped = run(184, "a.txt", "0110\n01\n")
    assert (wrapped.json["totals"], "joined into one ring of 6" in wrapped.err) == ([3], True)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("Start of run 2,,\n0,1,1\n1,0,0", "is taken for a title"),
        ("c1,c2,c3\n0,1,1\n1,0,0", "is taken for a title"),
        ("sep=;\n0;1;1\n1;0;0", ""),
        ("sep=;\n0,0;1,0;1,00E+00\n1;0;0", ""),
        ("sep=|\n0|1|1\n1|0|0", ""),
        ("0E+00,1E+00,1.000000\n1e0,0,0", ""),
    ],
)
def test_spreadsheets(run, text, note):
    result = run("life", "a.csv", text)
    assert result.json["rows"] == [[[0, 1, 1], [1, 0, 0]]]
    assert note in result.err if note else result.err == ""


@pytest.mark.parametrize(
    ("text", "cause"), [("0,x,1\n1,0,0", "line 1: 'x' is not one"), ("1,0;0,0\n", "decimal comma")]
)
def test_a_doubtful_sheet_is_refused(run, text, cause):
    assert cause in run("life", "a.csv", text).err


RUN = "t,row,0,1,2\n0,0,0,0,0\n0,1,0,0,0\n1,0,0,1,2\n1,1,2,0,0\n"
SAVED_AGAIN = {
    "tabs": RUN.replace(",", "\t"),
    "spaces": RUN.replace(",", "  "),
    "trailing commas": RUN.replace("\n", ",,\n"),
    "trailing commas below the header": RUN.replace("\n", ",\n").replace(",\n", "\n", 1),
    "decimals": re.sub(r"\d", r"\g<0>.0", RUN),
    "decimal commas": re.sub(r"\d", r"\g<0>,00", RUN.replace(",", ";")),
    "quotes": re.sub(r"\w+", r'"\g<0>"', RUN),
    "a title": f"Sand,,\n,,\n{RUN}",
    "an index": ",t,row,0,1,2\n0,1,0,0,1,2\n1,1,1,2,0,0\n",
    "sorted downwards": "\n".join(sorted(RUN.split(), reverse=True)),
}


@pytest.mark.parametrize("how", SAVED_AGAIN)
def test_the_run_of_a_grid_saved_again(run, how):
    assert run("falling-sand", "a.csv", SAVED_AGAIN[how]).json["rows"] == [[[0, 1, 2], [2, 0, 0]]]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1,0,0,1,2", "1,0,0,,2", "line 4: the cell in column 1 is missing"),
        ("1,0,0,1,2", "1,0,0,1.5,2", "line 4: '1.5' is not one of the states"),
        ("1,0,0,1,2", "1,0,0,1", "line 4: this row has 4 fields, and the header has 5"),
        ("1,1,2", "1,0,2", "line 5: this row has the time and place of an earlier one"),
        ("1,1,2", "Total,1,2", "line 5: the time must be a whole number"),
        ("row,0,1", "row,1,0", "line 1: the header has '1' where the column 0 should be"),
        ("row", "Zeile", "should begin with t and row"),
    ],
)
def test_a_damaged_run_is_refused_with_its_cause(run, old, new, cause):
    assert cause in run("falling-sand", "a.csv", RUN.replace(old, new)).err


@pytest.mark.parametrize(
    ("rule", "cells"),
    [
        ("/2/8", "0 0 0/0 10 0/0 0 0"),
        ("/2/8", "0 0/10 10"),
        ("/2/8", "[0 10 0, 0 0 0 0]"),
        ("burgers,lanes=7", "0 10 0"),
        ("burgers,lanes=7", "10,12"),
    ],
)
def test_a_number_among_separate_cells_is_never_split(ncca, rule, cells):
    assert "'10' is not one of the states 0..7" in ncca("run", rule, "--init", cells).err


@pytest.mark.parametrize("cells", ["110101", "110 101", "11 01 0 1"])
def test_cells_may_run_together_in_groups(cells):
    assert ncca_tui.run(184, cells, steps=0, last=True).tolist() == [1, 1, 0, 1, 0, 1]
