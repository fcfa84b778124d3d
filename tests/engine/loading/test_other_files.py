"""Older Golly files, patterns that open by themselves, and our own exports as starts."""

import gzip
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui import load, run
from ncca_tui.storage import library
from tests import golly

needs_golly = pytest.mark.skipif(not golly.INSTALLED, reason="needs Debian's golly package")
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
    assert (rule.description, rule.colors) == ("Sparks", (None, None, "#ff0010"))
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
    assert (load("sub/p.rle").q, run("sub/p.rle", steps=0).shape) == (3, (1, 4, 5))


def test_margolus_tables_become_block_rules():
    Path("b.table").write_text(
        "n_states:2\nneighborhood:Margolus\nsymmetries:rotate4\n1,0,0,0 : 0,0,0,1\n01101001\n"
    )
    assert load("b.table") == load("billiard-balls")
    Path("s.rule").write_text(
        "@RULE s\n@TABLE\nn_states:3\nneighborhood:Margolus\nsymmetries:reflect_horizontal\n"
        "var a={0,1,2}\nvar b={a}\n"
        "1,1,0,0:0,0,1,1\n1,a,0,b:0,a,1,b\n1,0,a,0:0,0,a,1\n@NAMES\n1 sand\n"
    )
    ncca_tui.save("s.rule", "s.yaml")
    start = run("block-sand", steps=0, last=True, density=0.5)
    assert np.array_equal(run("s.yaml", start, steps=6), run("block-sand", start, steps=6))


@pytest.mark.parametrize(
    ("name", "data", "status", "cause"),
    [
        (
            "a.table",
            b"n_states:2\nneighborhood:square4_cyclic\n",
            2,
            "line 2: ncca cannot run the neighborhood 'square4_cyclic'",
        ),
        ("a.zip", b"PK\x03\x04\0\0", 2, "zip archive"),
        ("a.cells", b"!Name: a\n.O\nO?\n", 2, "line 3: '?'"),
        ("a.rle.gz", gzip.compress(b"x = 1, y = 1\no!")[:-9], 2, "damaged"),
        ("a.rle.gz", gzip.compress(b"b" * 2**25), 3, "once unpacked"),
        ("a.yaml", b"boundary: open\nlife: B3/S23", 2, "line 1: there is no boundary 'open'"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(ncca, name, data, status, cause):
    Path(name).write_bytes(data)
    result = ncca("info", name)
    assert (result.status, cause in result.err) == (status, True), result.err


ODD_NAMES = 'states: ["=a", "b c", "d,e"]\nneighborhood: %s\ntable: {}\ndefault: keep'


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".npy"])
@pytest.mark.parametrize(
    "name",
    [
        "184",
        "burgers,lanes=14",
        "burgers,lanes=120",
        "annihilation",
        "moreira-example",
        "life",
        "falling-sand",
        "bml",
        "line.yaml",
        "grid.yaml",
    ],
)
def test_a_run_is_resumed_from_its_export(ncca, name, suffix):
    Path("line.yaml").write_text(ODD_NAMES % "[0]")
    Path("grid.yaml").write_text(ODD_NAMES % "moore")
    options = ("--width", 12, "--height", 6, "--seed", 1)
    whole = ncca("run", name, *options, "--steps", 7, "--json").json["rows"]
    ncca("run", name, *options, "--steps", 4, "-o", f"r{suffix}")
    resumed = ncca("run", name, "--init", f"@r{suffix}", "--steps", 3, "--json")
    assert resumed.json["rows"] == whole[4:]
    assert "(row 5)" in resumed.err or "(t=4)" in resumed.err


def test_resuming_says_what_it_cannot_do(ncca):
    ncca("run", "bml", "--steps", 3, "-o", "r.csv")
    assert "due for phase 1" in ncca("run", "bml", "--init", "@r.csv").err
    Path("cut.csv").write_text("".join(Path("r.csv").read_text().splitlines(keepends=True)[:-3]))
    assert "cut short" in ncca("run", "bml", "--init", "@cut.csv").err


class Trap:
    def __reduce__(self):
        return Path("unpickled").touch, ()


def test_an_array_is_never_unpickled(ncca):
    np.save("a.npy", np.array([Trap()], object))
    Path("b.npy.gz").write_bytes(gzip.compress(Path("a.npy").read_bytes()))
    for name in ("@a.npy", "@b.npy.gz"):
        assert "never read" in ncca("run", 184, "--init", name).err
    assert not Path("unpickled").exists()


@pytest.mark.parametrize(
    ("name", "algorithm"),
    [
        ("life", "QuickLife"),
        ("B2/S34H", "QuickLife"),
        ("240,on=toom", "QuickLife"),
        ("/2/3", "Generations"),
        ("falling-sand", "RuleLoader"),
        ("convoys.yaml", "RuleLoader"),
    ],
)
def test_an_exported_pattern_opens_here_and_in_golly(ncca, name, algorithm):
    Path("convoys.yaml").write_text(
        "states: [0, 3, -1]\nneighborhood: [[0, 0], [0, 1]]\nformula: x[0, 1]"
    )
    options = ("--width", 15, "--height", 10, "--seed", 2)
    rows = ncca("run", name, *options, "--steps", 3, "--json").json["rows"]
    assert ncca("run", name, *options, "--steps", 1, "-o", "p.rle").status == 0
    assert run("p.rle", steps=2).tolist() == rows[1:]
    assert ncca("run", name, "--init", "@p.rle", "--steps", 2, "--json").json["rows"] == rows[1:]
    if golly.INSTALLED:
        positions = np.vectorize(load(name).states.position)(rows[-1])
        assert golly.run_file("p.rle", 2, algorithm) == golly.cropped(positions)


@needs_golly
def test_installed_rules_go_by_their_names(ncca):
    assert load("WireWorld") == load("wireworld") == load(golly.RULES / "WireWorld.rule")
    ncca("run", "WireWorld:T9,9", "-o", "w.rle")
    assert "rule = WireWorld:T9,9" in Path("w.rle").read_text()
    assert [path.name for path in Path().iterdir()] == ["w.rle"]


@pytest.mark.parametrize("stem", ["s1", "B3", "life", "184", "a,b c"])
def test_a_patterns_file_name_never_changes_its_rule(ncca, stem):
    ncca("run", 184, "--init", "0110100", "--steps", 0, "-o", f"{stem}.rle")
    assert run(Path(f"{stem}.rle"), steps=1, last=True).tolist() == [0, 1, 0, 1, 0, 1, 0]


def test_a_rule_file_beside_a_pattern_is_used_or_left_alone(ncca):
    text = f"@RULE Mine\n@TABLE\n{TABLE}@ICONS\ncircles\n"
    Path("Mine.rule").write_text(text)
    assert ncca("run", "Mine.rule", "-o", "Mine.rle").status == 0
    assert "rule = Mine:" in Path("Mine.rle").read_text()
    ncca("run", 184, "-o", "Mine.rle", "--force")
    assert (Path("Mine.rule").read_text(), load("Mine.rle")) == (text, load(184))


def test_two_states_keep_their_numbers_through_a_pattern(ncca):
    Path("o.yaml").write_text("states: [3, 7]\nformula: x[0, 1]")
    ncca("run", "o.yaml", "--init", "773/333", "--steps", 0, "-o", "o.rle")
    assert run("o.rle", steps=0).tolist() == [[[7, 7, 3], [3, 3, 3]]]
