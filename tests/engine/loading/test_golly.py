import random
import re
from pathlib import Path

import numpy as np
import pytest

import ncca_tui
from ncca_tui.engine.loading.formats.golly.rule_file import read_golly
from ncca_tui.engine.loading.formats.golly.symmetries import ORDERS, SYMMETRIES
from ncca_tui.engine.running.runs import advance
from ncca_tui.storage import library
from ncca_tui.storage.start_files import read_start
from tests import golly, oracle

needs_golly = pytest.mark.skipif(not golly.INSTALLED, reason="the golly package is not installed")
HEAD = "@RULE T\n@TABLE\nn_states:3\nneighborhood:oneDimensional\nsymmetries:none\n"
TREE = "@RULE T\n@TREE\nnum_states=2\nnum_neighbors=4\nnum_nodes=5\n1 0 1\n2 0 0\n3 1 1\n4 2 2\n"


def soups(q, seed=0):
    """Patches that each favour a few states, so that rare transitions are met too."""
    chance = np.random.default_rng(seed)
    odds = [chance.dirichlet([1.0] + [0.15 + 1 / q] * (q - 1)) for _ in range(64)]
    patches = [chance.choice(q, (12, 12), p=p) for p in odds]
    return np.block([patches[row : row + 8] for row in range(0, 64, 8)]).astype(np.uint8)


def assert_steps_as_bgolly(rule, path, steps=3):
    grid = soups(rule.q)
    ours = advance(rule, grid, steps)
    assert golly.cropped(ours) == golly.step(path, grid, steps)
    return not np.array_equal(grid, ours)


@needs_golly
def test_every_installed_rule_steps_as_bgolly_steps_it_and_survives_saving():
    paths = sorted(golly.RULES.glob("*.rule"))
    idle = []
    assert len(paths) >= 51
    for path in paths:
        rule = ncca_tui.load(path)
        assert not rule.warnings
        if not assert_steps_as_bgolly(rule, path):
            idle.append(path.stem)
        for copy in ("Copy.rule", "copy.yaml"):
            ncca_tui.save(rule, copy, overwrite=True)
            again = ncca_tui.load(copy)
            grid = soups(rule.q, 1)
            assert again.states == rule.states
            assert again.colors == rule.colors
            assert np.array_equal(again.step(grid), rule.step(grid))
    assert idle == ["Worm-shared"]


@needs_golly
@pytest.mark.parametrize(
    ("shape", "symmetry"), [(shape, name) for shape in ORDERS for name in SYMMETRIES[shape]]
)
def test_every_symmetry_with_bound_variables(shape, symmetry):
    chance = random.Random(shape + symmetry)
    size = len(ORDERS[shape])
    lines = ["var b={2,1}", "var a={3,0,1}", "var c={b,3}"]
    lines += [f"var any{place}={{0,1,2,3}}" for place in range(size)]
    lines.append(",".join("0" * (size + 1)))
    for _ in range(10):
        row = [f"any{place}" for place in range(size)]
        for place in chance.sample(range(size), min(size, 4)):
            row[place] = chance.choice("aabbc0123")
        lines.append(",".join([*row, chance.choice([w for w in row if len(w) == 1])]))
    head = f"@RULE T\n@TABLE\nn_states:4\nneighborhood:{shape}\nsymmetries:{symmetry}\n"
    Path("T.rule").write_text(head + "\n".join(lines) + "\n")
    rule = ncca_tui.load("T.rule")
    assert assert_steps_as_bgolly(rule, "T.rule", steps=1)
    grid = soups(4)
    assert np.array_equal(rule.body.compute_step(grid, rule.neighborhood), rule.step(grid))


@needs_golly
def test_bgolly_runs_what_we_export():
    chance = random.Random(3)
    exported = 0
    rules = [ncca_tui.load(entry.path) for entry in library.all_entries()]
    for offsets in ([(0,), (1,)], [(1,), (-1,)], [(1, -1), (0, 0)], [(0, 1), (-1, 0), (1, 0)]):
        plain = oracle.random_plain(chance, [0, 1, 2], offsets)
        plain.f[(0,) * len(offsets)] = 0
        rules.append(plain.rule())
    Path("wide.yaml").write_text(
        "states: 12\nneighborhood: moore\ndefault: keep\ntable:\n"
        "  1 _ _ _ 0 _ _ _ _: 11\n  _ _ _ _ _ 2 _ _ _: keep\n  _ _ _ _ 3 _ _ 0 _: 1"
    )
    for rule in [*rules, ncca_tui.load("wide.yaml")]:
        if rule.uniform and rule.dimension <= 2 and np.abs(rule.neighborhood.offsets).max() <= 1:
            ncca_tui.save(rule, "Ours.rule", overwrite=True)
            again = ncca_tui.load("Ours.rule")
            exported = exported + 1
            assert assert_steps_as_bgolly(rule, "Ours.rule"), rule.name
            assert again.name == rule.name
            assert again.states == rule.states
            assert again.colors == rule.colors
            assert np.array_equal(again.step(soups(rule.q)), rule.step(soups(rule.q)))
    assert exported >= 20


def test_names_colours_and_the_first_body():
    rule = read_golly(
        "@RULE T\nNotes.\n@COLORS\n0 1 2 3 dark\n0 0 255 255 0 0\n9 1 1 1\n"
        + "@NAMES\n1 a car\n2 a car\n"
        + HEAD[8:]
        + "0102 # no commas\n"
        + TREE[8:]
    )
    assert rule.name == "T"
    assert rule.description == "Notes."
    assert rule.dimension == 1
    assert rule.colors == ("#010203", "#0000ff", "#ff0000")
    assert rule.states.labels == ("0", "a car (1)", "a car (2)")
    assert ncca_tui.run(rule, "1 0 0", 1, last=True).tolist() == [1, 2, 0]


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("@RULE T\n@COLORS", 1, "no @TABLE or @TREE"),
        (HEAD.replace("oneDimensional", "Moor"), 4, "did you mean 'Moore'"),
        (HEAD.replace("none", "rotate4"), 5, "unknown symmetry"),
        (HEAD.replace("n_states:3\n", "") + "0,0,0,1", 5, "n_states:"),
        (HEAD + "0,1,3,1", 6, "'3' is not a variable or a state 0..2"),
        (HEAD + "0,1,1", 6, "has 3 entries"),
        (HEAD + "var a={0,1}\n0,1,1,a", 7, "no input uses"),
        (TREE, 2, "num_nodes is 5, but the tree has 4"),
        (TREE + "5 3 0", 10, "node 0 is not an earlier node of depth 4"),
    ],
)
def test_errors_name_the_line(text, line, cause):
    with pytest.raises(ncca_tui.InputError, match=re.escape(cause)) as caught:
        read_golly(text, "T.rule")
    assert caught.value.place == "T.rule"
    assert caught.value.line == line


def test_a_glider_in_rle_flies():
    Path("glider.rle").write_bytes(b"#N Glider\r\nx = 3, y = 3, rule = B3/S23\r\nbo$2\r\nbo$3o!end")
    rows = ncca_tui.run("life", "@glider.rle", steps=4, width=7, height=7).tolist()
    assert golly.cropped(np.array(rows[0])) == [[0, 1, 0], [0, 0, 1], [1, 1, 1]]
    assert np.roll(rows[0], (1, 1), (0, 1)).tolist() == rows[4]


def test_rle_with_many_states_and_a_torus():
    Path("many.yaml").write_text("states: 256\nneighborhood: [[0, 0]]\nformula: x[0, 0]")
    grid = np.random.default_rng(0).integers(256, size=(9, 40))
    Path("many.rle").write_text(golly.on_torus(grid, "Many"))
    start = read_start("@many.rle", ncca_tui.load("many.yaml"))
    assert start.cells.tolist() == grid.tolist()
    assert start.width == 40
    assert start.height == 9
    with pytest.raises(ncca_tui.InputError, match=r"many.rle, line 3: .* only 2 states"):
        read_start("@many.rle", ncca_tui.load("life"))


@pytest.mark.parametrize(
    "text",
    [
        HEAD.replace("n_states:3", "n_states:3 (empty, car, bus)") + "0,1,0,2\n@MY_NOTES\nmine",
        TREE.replace("=2", "=2 states").replace("=5", "=5;") + "5 3 3\n@NOTES2\n1 2 3",
    ],
)
def test_unknown_sections_and_text_after_a_number_are_passed_over(text):
    Path("T.rule").write_text(text + "\n")
    rule = ncca_tui.load("T.rule")
    assert rule.q == (3 if "TABLE" in text else 2)
    assert rule.warnings == ()
    if golly.INSTALLED:
        assert_steps_as_bgolly(rule, "T.rule")


def test_margolus_tables_become_block_rules():
    Path("b.table").write_text(
        "n_states:2\nneighborhood:Margolus\nsymmetries:rotate4\n1,0,0,0 : 0,0,0,1\n01101001\n"
    )
    assert ncca_tui.load("b.table") == ncca_tui.load("billiard-balls")
    Path("s.rule").write_text(
        "@RULE s\n@TABLE\nn_states:3\nneighborhood:Margolus\nsymmetries:reflect_horizontal\n"
        "var a={0,1,2}\nvar b={a}\n"
        "1,1,0,0:0,0,1,1\n1,a,0,b:0,a,1,b\n1,0,a,0:0,0,a,1\n@NAMES\n1 sand\n"
    )
    ncca_tui.save("s.rule", "s.yaml")
    start = ncca_tui.run("block-sand", steps=0, last=True, density=0.5)
    assert np.array_equal(
        ncca_tui.run("s.yaml", start, steps=6), ncca_tui.run("block-sand", start, steps=6)
    )
