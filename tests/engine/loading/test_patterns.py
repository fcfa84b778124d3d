"""Macrocell and MCell files, long RLE files, and where a pattern lands on its torus."""

import re
from pathlib import Path

import numpy as np
import pytest

from ncca_tui import NccaError, load, run
from ncca_tui.engine.loading.formats.patterns import run_lengths
from tests import golly

needs_golly = pytest.mark.skipif(not golly.INSTALLED, reason="needs Debian's golly package")
GLIDER = [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
MCELL = "#MCell 4.00\n#GAME Generations\n#RULE /2/3\n#BOARD 8x7\n#WRAP {}\n#D Text\n#L AB$\n#L 2.A"


def saved(name, text):
    Path(name).write_text(text)
    return name


def first_cells(name):
    return run(name, steps=0, last=True)


def warnings_of(name):
    return "\n".join(load(name).initial.warnings)


def corner_of(name):
    return np.argwhere(first_cells(name)).min(axis=0).tolist()


@pytest.mark.parametrize(
    ("header", "corner"),
    [
        ("x = 0, y = 0, rule = B3/S23:T8,7", [0, 0]),
        ("x = 3, y = 0, rule = B3/S23:T8,7", [0, 0]),
        ("x = 9, y = 3, rule = B3/S23:T8,7", [0, 0]),
        ("x = 3, y = 3, rule = B3/S23:T8,7", [2, 3]),
        ("x = 4, y = 4, rule = B3/S23:T8,7", [1, 2]),
        ("#CXRLE Pos=-3,1\nx = 0, y = 0, rule = B3/S23:T8,9", [5, 1]),
    ],
)
def test_a_pattern_lands_where_golly_puts_it(header, corner):
    name = saved("a.rle", f"{header}\nbo$2bo$3o!\n")
    assert corner_of(name) == corner
    if golly.INSTALLED:
        assert corner_of(golly.tree_after(name, 0, "HashLife")) == corner


def test_a_tube_places_the_pattern_along_its_bounded_axis():
    assert corner_of(saved("a.rle", "x = 0, y = 0, rule = B3/S23:T0,9\n3o!"))[0] == 0


def test_a_header_that_pushes_the_pattern_off_its_torus_warns():
    name = saved("a.rle", "x = 1, y = 1, rule = B3/S23:T6,6\n5o!")
    assert "so it goes in the middle" in warnings_of(name)


@pytest.mark.parametrize(("generation", "warns"), [(2, False), (3, True)])
def test_blocks_that_were_saved_on_an_odd_step_warn(generation, warns):
    rule = "M0,8,4,3,2,5,9,7,1,6,10,11,12,13,14,15:T8,8"
    name = saved("a.rle", f"#CXRLE Pos=0,0 Gen={generation}\nx = 1, y = 1, rule = {rule}\no!")
    assert ("due for phase 1" in warnings_of(name)) == warns


@pytest.mark.parametrize("piece", [1, 7, 2**16])
def test_runs_mean_the_same_wherever_lines_and_pieces_end(monkeypatch, piece):
    monkeypatch.setattr(run_lengths, "_PIECE", piece)
    states = np.random.default_rng(0).choice([0, 0, 1, 24, 25, 255], (9, 6))
    grid = np.repeat(states, [1, 12, 1, 2, 103, 1], axis=1)
    position, header, runs = golly.on_torus(grid, "/2/256").split("\n", 2)
    broken = [runs[at : at + 5] for at in range(0, len(runs), 5)]
    name = saved("a.rle", "\n".join([position, header, *broken]))
    assert np.array_equal(first_cells(name), grid)


def test_a_macrocell_file_repeats_its_squares():
    name = saved("a.mc", "[M2] (golly 3.3)\n#C Two gliders\n.*$..*$***$\n4 1 0 0 1\n")
    expected = np.zeros((11, 11), int)
    expected[:3, :3] = GLIDER
    expected[8:, 8:] = GLIDER
    assert golly.cropped(first_cells(name)) == expected.tolist()


def test_a_macrocell_file_with_more_states():
    name = saved("a.mc", "[M2]\n#R /2/3\n1 1 2 0 1\n1 0 0 2 0\n2 0 1 2 0\n")
    expected = [[0, 0, 1, 2], [0, 0, 0, 1], [0, 0, 0, 0], [2, 0, 0, 0]]
    assert golly.cropped(first_cells(name)) == expected


def test_a_small_pattern_in_a_vast_tree_opens():
    levels = [f"{level} 0 0 0 {level - 3}" for level in range(4, 900)]
    name = saved("a.mc", "\n".join(["[M2]", ".*$..*$***$", *levels]))
    assert golly.cropped(first_cells(name)) == GLIDER


def test_an_mcell_pattern_goes_in_the_middle_of_its_board():
    cells = first_cells(saved("a.mcl", MCELL.format(1)))
    expected = np.zeros((7, 8), int)
    expected[3:5, 3:6] = [[1, 2, 0], [0, 0, 1]]
    assert np.array_equal(cells, expected)


@pytest.mark.parametrize(
    ("lines", "cells"),
    [
        ("#GAME Generations\n#RULE /2/250\n#L aA2jA", [[25, 241, 241]]),
        ("#GAME Life\n#RULE 23/3\n#L A.CaB", [[1, 0, 1, 1]]),
    ],
)
def test_the_letters_of_mcell(lines, cells):
    assert golly.cropped(first_cells(saved("a.mcl", f"#MCell 4.00\n{lines}"))) == cells


@pytest.mark.parametrize(("wrap", "ends"), [(0, 4), (1, 0)])
def test_a_board_that_does_not_wrap_has_dead_edges(wrap, ends):
    assert len(load(saved("a.mcl", MCELL.format(wrap))).boundary) == ends


@needs_golly
@pytest.mark.parametrize(
    ("name", "algorithm"),
    [("Generations/Transers.mcl", "Generations"), ("WireWorld/gate-XOR.mcl", "RuleLoader")],
)
def test_gollys_boards_run_in_place_as_in_bgolly(name, algorithm):
    path = golly.PATTERNS / name
    theirs = golly.tree_after(path, 5, algorithm)
    theirs.write_text(theirs.read_text().replace(":P", ":T"))
    assert np.array_equal(run(path, steps=5, last=True), first_cells(theirs))


@needs_golly
@pytest.mark.parametrize(
    ("name", "algorithm"),
    [("HashLife/jagged.mc", "HashLife"), ("WireWorld/primes.mc", "RuleLoader")],
)
def test_gollys_trees_run_as_in_bgolly(name, algorithm):
    path = golly.PATTERNS / name
    theirs = golly.run_file(path, 2, algorithm, golly.RULES)
    assert golly.cropped(run(path, steps=2, last=True)) == theirs


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("a.rle", "x = 2, y = 2\no$\n0o!", "line 3: a run cannot have the count 0"),
        ("a.rle", "x = 2, y = 2\no$\n\nB!", "line 4: the pattern has the state 2"),
        ("a.rle", "x = 2, y = 2\no$\np2A!", "line 3: 'p' has no meaning"),
        ("a.rle", "x = 2, y = 2\no$\no12\n", "line 3: the pattern ends in the middle of a run"),
        ("a.rle", "9000o$\n9000$o!", "81,018,000 asked for"),
        ("a.rle", "9" * 30 + "o!", "a run with 30 digits"),
        ("a.mc", "[M2]\n*$\n4 1 2 0 0", "line 3: node 2 is not an earlier node of level 3"),
        ("a.mc", "[M2]\n*$\n5 1 0 0 0", "line 3: node 1 is not an earlier node of level 4"),
        ("a.mc", "[M2]\n*********$", "line 2: '*********$' is neither"),
        ("a.mc", "[M2]\n*$\n4 1 0 0 0\n.*$", "cut short"),
        ("a.mc", "[M2]\n1 0 2 0 0", "line 2: the pattern has the state 2"),
        ("a.mc", "[M2]\n#R B3/S23:S8\n*$", "line 2: the grid ':S8' is a sphere"),
        ("a.mc", "[M2]\n#FRAMES 2 0 2^0\n*$", "timeline"),
        ("a.txt", "#MCell 4.00\n", "there is no pattern here"),
        ("a.mcl", "#MCell 4.00\n#L A\n#L 2o", "line 3: 'o' has no meaning in an MCell"),
        ("a.mcl", "#MCell 4.00\n#BOARD 2x2\n#L 3A", "outside its 2x2 torus"),
        ("a.mcl", "#MCell 4.00\n#BOARD wide\n#L A", "#BOARD 'wide'"),
        ("a.mcl", "#MCell 4.00\n#GAME Vote for Life\n#RULE 46\n#L A", "game 'Vote for Life'"),
    ],
)
def test_refusals(name, text, cause):
    with pytest.raises(NccaError, match=re.escape(cause)):
        load(saved(name, text))
