"""Rule strings as people paste them, against bgolly and against their definitions."""

import base64
import re
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui import load, run
from ncca_tui.engine.loading.formats.notations.isotropic import LETTERS
from ncca_tui.engine.loading.formats.notations.map_strings import map_text
from tests import golly

needs_golly = pytest.mark.skipif(not golly.INSTALLED, reason="needs Debian's golly package")
LIFE = "MAPARYXfhZofugWaH7oaIDogBZofuhogOiAaIDogIAAgAAWaH7oaIDogGiA6ICAAIAAaIDogIAAgACAAIAAAAAAAA"


def assert_as_bgolly(text, steps=3):
    rule = load(text)
    is_generations = rule.q > 2 or (text.startswith("MAP") and text.endswith("/2"))
    odds = np.linspace(0.05, 0.95, 60)
    grid = (np.random.default_rng(0).random((60, 60)) < odds).astype(int)
    Path("in.rle").write_text(golly.on_torus(grid, text))
    theirs = golly.run_file("in.rle", steps, "Generations" if is_generations else "QuickLife")
    assert golly.cropped(run(rule, grid, steps=steps, last=True)) == theirs, text


@needs_golly
@pytest.mark.parametrize(
    "text",
    [
        "23/3",
        "B2/S34H",
        "B13/S012V",
        "B2-a/S12",
        "B2cek3i_S12cei",
        "/2/3",
        "345/2/4",
        "12/13/5V",
        "34/2/4H",
        "1e2-a/2-k3/7",
        "234/34678/24",
        LIFE,
        LIFE + "/4",
        "B2-a2-e/S12",
        "B2a32e/S1c21e",
        "12/2-a2-e/3",
        "B3",
        "S23",
        "B2H",
        "B2-a",
        "B3/23",
        "23/B3",
        "3/S23",
        "S23/3",
        "B2/3/4",
        "MAPFmlplg",
        "MAPFgFoF2gXgH5oF4B+gH4A6A==",
    ],
)
def test_golly_strings(text):
    assert_as_bgolly(text)


@needs_golly
def test_every_letter_and_any_map_string():
    for index, letter in enumerate(LETTERS):
        counts = [count for count, kinds in enumerate((0, 2, 6, 10, 13, 10, 6, 2)) if index < kinds]
        assert_as_bgolly(
            "B{0}/S{0}".format("".join(f"{count}{letter}" for count in counts)), steps=1
        )
    table = np.random.default_rng(1).integers(2, size=(2,) * 9)
    table.flat[0] = 0
    text = map_text(ncca_tui.from_table(table, neighborhood="moore"))
    assert np.array_equal(load(text).table, table)
    assert_as_bgolly(text)


@needs_golly
@pytest.mark.parametrize("states", ["", "/2", "/3"])
@pytest.mark.parametrize("inputs", [5, 7, 9])
def test_a_map_string_without_symmetry(inputs, states):
    bits = np.random.default_rng(2).integers(2, size=2**inputs)
    bits[0] = 0
    digits = base64.b64encode(np.packbits(bits).tobytes()).decode().rstrip("=")
    assert_as_bgolly(f"MAP{digits}{states}")


def test_a_hexagonal_map_string_is_not_mirrored():
    last = run("MAPAP8A/wD/AP///////////w", "0000/0000/0110/0000", steps=1, last=True)
    assert golly.cropped(last) == [[1, 1], [1, 1]]


@pytest.mark.parametrize(
    "text", ["B03/S23", "B02a/S", "MAPlmlplg", "M15,14,13,3,11,5,6,1,7,9,10,2,12,4,8,0"]
)
def test_a_string_with_b0_warns(text):
    assert "".join(load(text).warnings).count("(B0)") == 1


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("B3/23", "life"),
        ("B3", "B3/S"),
        ("s23", "B/S23"),
        ("B2-a2-e/S12", "B2-ae/S12"),
        ("M0,8,4,3,2,5,9,7,1,6,10,11,12,13,14,15", "billiard-balls"),
        ("m0;8;4;3;2;5;9;7;1;6;10;11;12;13;14;15:T8,8", "billiard-balls"),
        ("23/3", "life"),
        ("s23/b3", "life"),
        (LIFE, "life"),
        ("23/3/2", "life"),
        ("B2/S/C3", "/2/3"),
        ("b2/s/3", "/2/3"),
        ("B2cekin/S12", "b2-A/s12"),
        ("B2-3/S", "B23/S"),
        ("hex:b8", "184"),
        ("HEX: 0xB8", "184"),
        ("lut:00011101,order=low", "184"),
        ("hex:1d,order=low", "184"),
        ("totalistic:10", "150"),
        ("240,on=N.C.E", "204,on=c.n.e"),
        ("life,boundary=periodic", "life"),
    ],
)
def test_other_spellings(text, same):
    assert load(text) == load(same)


def test_the_gkl_rule_as_papers_print_it():
    def gkl(*x):
        return int(x[3] + (x[4] + x[6] if x[3] else x[2] + x[0]) > 1)

    assert load("hex:005f005f005f005f005fff5f005fff5f,order=low") == ncca_tui.from_function(
        gkl, 2, range(-3, 4)
    )


def test_a_totalistic_code():
    assert load("totalistic:777,q=3") == ncca_tui.from_function(
        lambda *x: int("1001210"[6 - sum(x)]), 3, [-1, 0, 1]
    )


def test_margolus_strings():
    assert load("MS,D0;8;4;3;2;5;9;7;1;6;10;11;12;13;14;15") == load("billiard-balls")
    right = "MS,D0;2;1;3;4;5;6;7;8;9;10;11;12;13;14;15"
    assert run(right, "10/00", steps=1, last=True).tolist() == [[0, 1], [0, 0]]


def test_a_grid_suffix_sets_the_torus():
    assert run("B3/S23:T8,6", steps=0, last=True).shape == (6, 8)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("R5,C0,M1,S34..58,B34..45,NM", "Larger than Life"),
        ("B2a2-e/S", "'2a' and '2-e' disagree"),
        ("B22a/S", "give the count 2 once"),
        ("M0,8,4", "16 blocks"),
        ("B1a/S", "'1a'"),
        ("B2a/SH", "H or V"),
        ("B5/SV", "has 4"),
        ("/2/300", "256"),
        (LIFE[:-3], "86, 22 or 6"),
        ("hex:b8,q=3", "two states"),
        ("hex:b8a", "12 digits"),
        ("lut:0110,order=up", "high or low"),
        ("184,order=low", "unknown option"),
        ("totalistic:16", "too large"),
        ("MS,D0;1", "16 blocks"),
        ("1,on=N.N", "twice"),
        ("1,on=moore,n=3", "fixes"),
        ("B3/S23:K8,8", "only plain tori and planes"),
        ("184,boundary=fixed", "there is no boundary"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ncca_tui.InputError, match=re.escape(cause)):
        load(text)
