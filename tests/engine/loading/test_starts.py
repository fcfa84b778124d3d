"""Starts from files: the right cells, or a message that names the cause."""

import re
import warnings
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import ncca_tui
from tests import golly

GLIDER = "bo$2bo$3o!"


def run(rule, name, text, steps=0, **options):
    """Run from a file with this text, and give the rows and all warnings."""
    Path(name).write_text(text)
    with warnings.catch_warnings(record=True, action="always") as caught:
        rows = ncca_tui.run(rule, f"@{name}", steps, **options)
    return SimpleNamespace(
        rows=rows.tolist(), warnings="".join(str(each.message) for each in caught)
    )


def refusal(rule, name, text):
    with pytest.raises(ncca_tui.InputError) as caught:
        run(rule, name, text)
    return str(caught.value)


def test_a_pattern_gets_room_for_its_steps():
    result = run("life", "ends.rle", "x = 64, y = 1\n2o61bo!", steps=2)
    assert np.sum(result.rows, (1, 2)).tolist() == [3, 0, 0]
    assert result.warnings == ""
    result = run("90", "one.rle", "x = 1, y = 1\no!", last=True, steps=127)
    assert sum(result.rows) == 128
    assert result.warnings == ""


def test_letters_are_the_numbers_of_states():
    Path("cars.yaml").write_text("states: {car: 1, empty: 0}\nradius: 1\nformula: x[-1]")
    assert run("cars.yaml", "a.rle", "o3b!", width=8).rows == [[0, 0, 1, 0, 0, 0, 0, 0]]
    assert run("annihilation", "a.rle", "obo!", width=5).rows == [[0, 1, 0, 1, 0]]
    some = run(ncca_tui.load("burgers", states="2..4"), "a.rle", "BCD!", width=5)
    assert some.rows == [[2, 2, 3, 4, 2]]
    assert "no state 0" in some.warnings
    assert "the pattern has the state 1" in refusal("convoys", "a.rle", "obo!")


def test_a_golly_rule_keeps_gollys_numbering():
    Path("cars.yaml").write_text("states: {car: 1, empty: 0}\nradius: 1\nformula: x[-1]")
    ncca_tui.save("cars.yaml", "Road.rule")
    result = run("Road.rule", "a.rle", "x = 3, y = 1, rule = Road:T3,1\nbob!")
    assert result.rows == [[1, 0, 1]]
    assert result.warnings == ""


@pytest.mark.parametrize(
    ("suffix", "shape"),
    [("T8", (8, 8)), ("t9,5", (5, 9)), ("T9, 5", (5, 9)), ("T0,5", (5, 64)), ("T8+0,8", (8, 8))],
)
def test_plain_tori(suffix, shape):
    result = run("life", "a.rle", f"x = 3, y = 3, rule = B3/S23:{suffix}\n{GLIDER}")
    assert np.shape(result.rows[0]) == shape
    assert result.warnings == ""


@pytest.mark.parametrize(
    ("suffix", "name"),
    [
        ("T8+2,8", "shifted"),
        ("T8,8-1", "shifted"),
        ("K8*,8", "Klein bottle"),
        ("C8,8", "cross-surface"),
        ("S8", "sphere"),
        ("Z8", "not one of Golly's grids"),
    ],
)
def test_other_grids_are_refused_by_name(suffix, name):
    message = refusal("life", "a.rle", f"#N x\nx = 3, y = 3, rule = B3/S23:{suffix}\n{GLIDER}")
    assert name in message
    assert "a.rle, line 2" in message


def test_a_position_counts_from_the_middle_of_the_torus():
    text = "#CXRLE Pos={} Gen=4\nx = 3, y = 3, rule = B3/S23:T8,7\n" + GLIDER
    cells = np.array(run("life", "a.rle", text.format("-4,1")).rows[0])
    assert np.argwhere(cells).tolist() == [[4, 1], [5, 2], [6, 0], [6, 1], [6, 2]]
    assert "outside its 7x8 torus" in refusal("life", "a.rle", text.format("2,0"))


@pytest.mark.parametrize(
    ("name", "warns"),
    [("B3/S23", False), ("23/3", False), ("Life", False), ("B36/S23", True), ("WireWorld", True)],
)
def test_a_header_that_names_another_rule_warns(name, warns):
    result = run("life", "a.rle", f"x = 3, y = 3, rule = {name}\n{GLIDER}")
    assert (f"made for the rule '{name}'" in result.warnings) == warns


def test_life_106_is_coordinates():
    result = run("life", "a.txt", "#Life 1.06\n0 -1\n1 0\n-1 1\n0 1\n1 1\n")
    assert golly.cropped(np.array(result.rows[0])) == [[0, 1, 0], [0, 0, 1], [1, 1, 1]]


def test_several_rows_are_never_joined_in_silence():
    rows = ncca_tui.run(184, "0110100", 2).tolist()
    np.savetxt("run.csv", rows, "%d", ",")
    with pytest.warns(UserWarning, match="3 rows, like a run, and the last is the start"):
        assert ncca_tui.run(ncca_tui.load(184), "@run.csv", 0).tolist() == rows[2:]
    column = run(184, "a.csv", "0\n1\n1\n")
    assert column.rows == [[0, 1, 1]]
    assert column.warnings == ""
    assert "line 2: this row has 2 cells" in refusal(184, "a.csv", "0,1,1\n0,1\n")
    wrapped = run(184, "a.txt", "0110\n01\n")
    assert wrapped.rows == [[0, 1, 1, 0, 0, 1]]
    assert "joined into one ring of 6" in wrapped.warnings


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
def test_spreadsheets(text, note):
    result = run("life", "a.csv", text)
    assert result.rows == [[[0, 1, 1], [1, 0, 0]]]
    assert note in result.warnings if note else result.warnings == ""


@pytest.mark.parametrize(
    ("text", "cause"), [("0,x,1\n1,0,0", "line 1: 'x' is not one"), ("1,0;0,0\n", "decimal comma")]
)
def test_a_doubtful_sheet_is_refused(text, cause):
    assert cause in refusal("life", "a.csv", text)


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
def test_the_run_of_a_grid_saved_again(how):
    assert run("falling-sand", "a.csv", SAVED_AGAIN[how]).rows == [[[0, 1, 2], [2, 0, 0]]]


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
def test_a_damaged_run_is_refused_with_its_cause(old, new, cause):
    assert cause in refusal("falling-sand", "a.csv", RUN.replace(old, new))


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
def test_a_number_among_separate_cells_is_never_split(rule, cells):
    with pytest.raises(ncca_tui.InputError, match=re.escape("'10' is not one of the states 0..7")):
        ncca_tui.run(rule, cells)


@pytest.mark.parametrize("cells", ["110101", "110 101", "11 01 0 1"])
def test_cells_may_run_together_in_groups(cells):
    assert ncca_tui.run(184, cells, steps=0, last=True).tolist() == [1, 1, 0, 1, 0, 1]
