"""Finding a rule by its name, opening its file however that was saved, and saving it."""

import gzip
import re
from pathlib import Path

import pytest

import ncca_tui
from ncca_tui import InputError, LimitError, load, run
from ncca_tui.storage import library
from tests import golly

TABLE = "# Sparks\nn_states:3\nneighborhood:vonNeumann\nsymmetries:rotate4\n0,1,0,0,0,2\n"
GLIDERS = {
    "g.rle": "x = 3, y = 3\nbo$2bo$3o!\n",
    "g.cells": "!Name: Glider\n!\n.O\n..O\nOOO\n",
    "g.lif": "#Life 1.05\n#N\n#P -1 -1\n.*\n#P -1 0\n..*\n***\n",
    "g.life": "#Life 1.06\n0 -1\n1 0\n-1 1\n0 1\n1 1\n",
}
SAVED_AS = {
    "plain": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r").encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", GLIDERS)
@pytest.mark.parametrize("how", SAVED_AS)
def test_a_pattern_opens_by_itself_or_as_a_start(name, how):
    path = Path(name.upper() + ".gz" * (how == "gzip"))
    path.write_bytes(SAVED_AS[how](GLIDERS[name]))
    assert load(path) == load("life")
    for rows in (run(path, steps=4), run("life", f"@{path}", steps=4)):
        assert golly.cropped(rows[-1]) == [[0, 1, 0], [0, 0, 1], [1, 1, 1]]


@pytest.mark.parametrize("how", SAVED_AS)
def test_a_table_and_a_tree_with_colours_beside_them(how):
    Path("Sparks.table").write_bytes(SAVED_AS[how](TABLE))
    Path("Sparks.colors").write_bytes(SAVED_AS[how]("# note\ncolor = 2 255 0 16  HEAD\n"))
    rule = load("Sparks")
    assert rule.description == "Sparks"
    assert rule.colors == (None, None, "#ff0010")
    assert run(rule, "000/010/000", steps=1, last=True).sum() == 9
    ncca_tui.save("life", "L.rule")
    tree = Path("L.rule").read_text().partition("@TREE")[2].partition("@")[0]
    Path("L.tree").write_bytes(SAVED_AS[how](tree))
    assert load("L.tree") == load("life")


def test_a_named_rule_is_looked_for_beside_the_pattern_and_in_the_users_folder():
    Path("sub").mkdir()
    Path("sub/p.rle").write_text("x = 1, y = 1, rule = Sparks:T5,4\nA!")
    with pytest.raises(ncca_tui.InputError, match="'Sparks' is not beside the pattern"):
        load("sub/p.rle")
    library.user_folder().mkdir(parents=True)
    (library.user_folder() / "sparks.table").write_text(TABLE.replace(":3", ":4"))
    assert load("sub/p.rle").q == 4
    Path("sub/Sparks.table").write_text(TABLE)
    assert load("sub/p.rle").q == 3
    assert run("sub/p.rle", steps=0).shape == (1, 4, 5)


@pytest.mark.parametrize(
    ("name", "data", "error", "cause"),
    [
        (
            "a.table",
            b"n_states:2\nneighborhood:square4_cyclic\n",
            InputError,
            "line 2: ncca cannot run the neighborhood 'square4_cyclic'",
        ),
        ("a.zip", b"PK\x03\x04\0\0", InputError, "zip archive"),
        ("a.cells", b"!Name: a\n.O\nO?\n", InputError, "line 3: '?'"),
        ("a.rle.gz", gzip.compress(b"x = 1, y = 1\no!")[:-9], InputError, "damaged"),
        ("a.rle.gz", gzip.compress(b"b" * 2**25), LimitError, "once unpacked"),
        (
            "a.yaml",
            b"boundary: open\nlife: B3/S23",
            InputError,
            "line 1: there is no boundary 'open'",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(name, data, error, cause):
    Path(name).write_bytes(data)
    with pytest.raises(error, match=re.escape(cause)):
        load(name)


def test_a_rule_of_your_own_comes_before_a_string_of_one_part():
    library.user_folder().mkdir(parents=True)
    (library.user_folder() / "s1.yaml").write_text("parameters: {k: 1}\nstates: 2\nformula: x[k]")
    assert load("s1").dimension == 1
    assert load("s1,k=2").neighborhood.as_list() == [0, 2]


def test_a_save_never_replaces_a_file_unasked():
    Path("mine.yaml").write_text("precious")
    with pytest.raises(ncca_tui.InputError, match="already exists"):
        ncca_tui.save(load("184"), "mine.yaml")
    assert Path("mine.yaml").read_text() == "precious"
    ncca_tui.save(load("184"), "mine.yaml", overwrite=True)
    assert [path.name for path in Path().iterdir()] == ["mine.yaml"]
    assert load("mine.yaml").name == "Rule 184"
