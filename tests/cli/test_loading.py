"""What the commands say about the rules and starts that they read."""

import io
import json
import sys
from pathlib import Path

import pytest

from ncca_tui import load
from ncca_tui.engine.base import limits
from tests import golly

needs_golly = pytest.mark.skipif(not golly.INSTALLED, reason="needs Debian's golly package")
LIFE = "MAPARYXfhZofugWaH7oaIDogBZofuhogOiAaIDogIAAgAAWaH7oaIDogGiA6ICAAIAAaIDogIAAgACAAIAAAAAAAA"


@needs_golly
def test_the_gas_states_of_hpp_have_three_laws(ncca):
    result = ncca("relabel", golly.RULES / "HPP.rule", "--states", "0..15", "--json")
    assert result.status == 1
    assert len(result.json["laws"]) == 3
    assert result.json["forced_equal"] == [[5, 10]]


def test_a_rule_that_does_not_fit_is_refused_and_a_restless_background_warns(ncca):
    for name, cause in (("quick-start", "one cell each way"), ("drift-3d", "two dimensions")):
        result = ncca("convert", name, "-o", "No.rule")
        assert result.status == 2
        assert cause in result.err
        assert not Path("No.rule").exists()
    assert "warning: Golly takes a field" in ncca("convert", 1, "-o", "One.rule").err


@pytest.mark.parametrize(
    "words", [["a.rle"], ["B0/S", "--init", "@a.rle"], ["a.yaml", "--init", "@a.rle"], ["a.table"]]
)
def test_a_file_with_b0_warns_once(ncca, words):
    Path("a.rle").write_text("x = 1, y = 1, rule = B0/S\no!")
    Path("a.yaml").write_text("life: B0/S")
    Path("a.table").write_text("n_states:2\nneighborhood:vonNeumann\nsymmetries:none\n000001")
    assert ncca("run", *words, "--steps", 1).err.count("(B0)") == 1


def test_info_gives_the_map_string(ncca):
    assert ncca("info", "life", "--json").json["map"] == LIFE
    assert LIFE in ncca("info", "life").out
    assert load(ncca("info", "240,on=toom", "--json").json["map"]).table[0, 1].all()


@pytest.mark.parametrize(("command", "key"), [("info", "reversible"), ("relabel", "relabelable")])
def test_lists_of_rules(ncca, monkeypatch, command, key):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"170\n# note\n30\nnonsense\n")))
    result = ncca(command, "-", "--json")
    rows = list(map(json.loads, result.out.splitlines()))
    assert [(row["rule"], row.get(key)) for row in rows] == [
        ("170", True),
        ("30", False),
        ("nonsense", None),
    ]
    assert result.status == 2
    assert "line 4" in result.err


@pytest.mark.parametrize("last", [[], ["--last"]])
def test_past_the_limits_it_says_when_the_pattern_reaches_the_seam(ncca, monkeypatch, last):
    def warnings(rule, *more):
        return ncca("run", rule, "--init", "@a.rle", "--steps", 100, "--json", *more, *last).err

    Path("a.rle").write_text("o!")
    monkeypatch.setattr(limits, "MARGIN_UPDATES", limits.MARGIN_UPDATES._replace(most=100 * 101))
    assert "seam of its 101 cells at t=50" in warnings("90")
    assert warnings("204") == ""
    assert warnings("90", "--width", 9) == ""


def test_the_boundary_option_needs_a_state(ncca):
    result = ncca("run", 184, "--boundary", "open")
    assert result.status == 2
    assert "give one of the states 0, 1" in result.err


def test_a_warning_about_a_file_is_printed(ncca):
    Path("dead.yaml").write_text("states: 2\nradius: 1\ntable:\n  _1_: 1\n  110: 0\ndefault: 0")
    assert "dead.yaml, line 5: this row can never match" in ncca("check", "dead.yaml").err


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".npy", ".rle"])
def test_a_run_goes_on_from_its_output(ncca, suffix):
    options = ("--width", 12, "--height", 6, "--seed", 1)
    whole = ncca("run", "life", *options, "--steps", 7, "--json").json["rows"]
    assert ncca("run", "life", *options, "--steps", 4, "-o", f"r{suffix}").status == 0
    resumed = ncca("run", "life", "--init", f"@r{suffix}", "--steps", 3, "--json")
    assert resumed.json["rows"] == whole[4:]
