"""Files as people save and paste them."""

import codecs
import sys
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.loading.formats.yaml.reading import read_yaml

CLEAN = """\
name: Café
states: [-1, 0, 1000]
neighborhood: [-1, 0]
colors: {0: "#102030"}
table:
  -1 _: -1
  1000 0: 1000
default: 0
"""
REWRITTEN = {
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace("\n  ", "\n\t"),
    "trailing spaces": CLEAN.replace("\n", "  \t\n"),
    "comments": "# mine\n---\n" + CLEAN.replace("\n", " # note\n") + "...\n",
    "code fence": f"```yaml\n{CLEAN}```\n",
    "letter case": CLEAN.replace("states", "STATES").replace("default", "Default"),
    "british": CLEAN.replace("neighborhood", "Neighbourhood").replace("colors", "colours"),
    "quoted numbers": CLEAN.replace("[-1, 0]", "['-1', \"0\"]").replace(": 0\n", ": '0'\n"),
    "unicode minus": CLEAN.replace("-1", "\u22121"),
    "curly quotes": CLEAN.replace('"#102030"', "“#102030”").replace(": 0\n", ": ‘0’\n"),
    "no-break spaces": CLEAN.replace(" ", "\u00a0"),
    "digit groups": CLEAN.replace("0, 1000]", "0, 1_000]"),
}
SAVED = {name: text.encode() for name, text in REWRITTEN.items()} | {
    "utf-8 mark": codecs.BOM_UTF8 + CLEAN.encode(),
    **{code: CLEAN.encode(code) for code in ("utf-16", "utf-16-be", "utf-32", "cp1252")},
}


def meaning(rule):
    return rule.name, rule.states, rule.neighborhood, rule.colors, rule.body.table().tolist()


@pytest.mark.parametrize("variant", SAVED)
def test_a_variant_means_what_the_clean_file_means(variant):
    Path("rule.yaml").write_bytes(SAVED[variant])
    assert meaning(ncca_tui.load("rule.yaml")) == meaning(read_yaml(CLEAN))


@pytest.mark.parametrize("variant", REWRITTEN)
def test_and_so_it_does_in_the_editor(variant):
    assert meaning(read_yaml(REWRITTEN[variant])) == meaning(read_yaml(CLEAN))


@pytest.mark.parametrize("text", ["43,944,n=4,l=2", "“43 944, N = 4, L=2”", "43\u202f944,n=4,l=2 "])
def test_pasted_rule_texts(text):
    assert rule_text(ncca_tui.load(text)) == "43944,n=4,l=2"


@pytest.mark.parametrize("code", ["utf-8-sig", "utf-16"])
def test_pasted_and_saved_starts(code):
    Path("start.txt").write_bytes("# mine\r\n\u22121,\u00a00;\t1 \r\n".encode(code))
    for init in ("@start.txt", "“\u22121\u00a00 1”"):
        assert ncca_tui.run(ncca_tui.load("annihilation"), init, 0).tolist() == [[-1, 0, 1]]


def test_the_traps_of_yaml():
    assert rule_text(read_yaml("states: 2\nradius: 1\nwolfram: 010")) == "10"
    assert rule_text(read_yaml("states: 2\nradius: 1\nwolfram: 0184")) == "184"
    rule = read_yaml("states: [on, off, no, y, null]\nradius: 0\ntable: {no: null, _: on}")
    assert ncca_tui.run(rule, "no y", 1, last=True).tolist() == ["null", "on"]
    with pytest.raises(ncca_tui.InputError, match="line 3: the key 'radius' is repeated"):
        read_yaml("states: 2\nradius: 1\nRadius: 2\nwolfram: 1")


def test_wolfram_numbers_longer_than_python_converts():
    number = "1234567890" * 900
    assert len(number) > sys.get_int_max_str_digits()
    ncca_tui.save(f"{number},n=15", "long.yaml")
    assert rule_text(ncca_tui.load("long.yaml")) == f"{number},n=15"
    assert ncca_tui.load("long.yaml").body.table()[:8].tolist() == [
        int(number[-8:]) >> bit & 1 for bit in range(8)
    ]


def test_a_row_that_can_never_match_warns():
    Path("dead.yaml").write_text("states: 2\nradius: 1\ntable:\n  _1_: 1\n  110: 0\ndefault: 0")
    assert "dead.yaml, line 5: this row can never match" in ncca_tui.load("dead.yaml").warnings[0]


def test_a_grid_from_a_spreadsheet_or_from_numpy():
    np.savetxt("saved.txt", [[0, 1], [1, 1]])
    Path("sheet.csv").write_text('"0","1"\n,\n1.0,1,\n')
    for name in ("@saved.txt", "@sheet.csv"):
        assert ncca_tui.run(ncca_tui.load("life"), name, 0).tolist() == [[[0, 1], [1, 1]]]
    for row, cause in (("#DIV/0!,1", "'#DIV' is not one"), ("1,,1", "a cell is missing")):
        Path("bad.csv").write_text(f"# mine\n0,1\n{row}\n")
        with pytest.raises(ncca_tui.InputError, match=f"bad.csv, line 3: {cause}"):
            ncca_tui.run("life", "@bad.csv")
