"""A saved pattern opens again with its rule, here and in Golly."""

from pathlib import Path

import numpy as np
import pytest

from ncca_tui import load, run
from ncca_tui.engine.base.progress import silent
from ncca_tui.storage.pattern_files import save_pattern
from tests import golly

needs_golly = pytest.mark.skipif(not golly.INSTALLED, reason="needs Debian's golly package")
TABLE = "# Sparks\nn_states:3\nneighborhood:vonNeumann\nsymmetries:rotate4\n0,1,0,0,0,2\n"


def save(name, cells, path, overwrite=False):
    rule = load(name)
    save_pattern(np.vectorize(rule.states.position)(cells), rule, Path(path), overwrite, silent)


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
@pytest.mark.filterwarnings("ignore:.*made for the rule")
def test_an_exported_pattern_opens_here_and_in_golly(name, algorithm):
    Path("convoys.yaml").write_text(
        "states: [0, 3, -1]\nneighborhood: [[0, 0], [0, 1]]\nformula: x[0, 1]"
    )
    rows = run(name, steps=3, width=15, height=10, seed=2).tolist()
    save(name, rows[1], "p.rle")
    assert run("p.rle", steps=2).tolist() == rows[1:]
    assert run(name, "@p.rle", steps=2).tolist() == rows[1:]
    if golly.INSTALLED:
        positions = np.vectorize(load(name).states.position)(rows[-1])
        assert golly.run_file("p.rle", 2, algorithm) == golly.cropped(positions)


@needs_golly
def test_installed_rules_go_by_their_names():
    assert load("WireWorld") == load("wireworld") == load(golly.RULES / "WireWorld.rule")
    save("WireWorld", run("WireWorld:T9,9", last=True), "w.rle")
    assert "rule = WireWorld:T9,9" in Path("w.rle").read_text()
    assert [path.name for path in Path().iterdir()] == ["w.rle"]


@pytest.mark.parametrize("stem", ["s1", "B3", "life", "184", "a,b c"])
def test_a_patterns_file_name_never_changes_its_rule(stem):
    save(184, [0, 1, 1, 0, 1, 0, 0], f"{stem}.rle")
    assert run(Path(f"{stem}.rle"), steps=1, last=True).tolist() == [0, 1, 0, 1, 0, 1, 0]


def test_a_rule_file_beside_a_pattern_is_used_or_left_alone():
    text = f"@RULE Mine\n@TABLE\n{TABLE}@ICONS\ncircles\n"
    Path("Mine.rule").write_text(text)
    save("Mine.rule", [[0, 1], [2, 0]], "Mine.rle")
    assert "rule = Mine:" in Path("Mine.rle").read_text()
    save(184, [0, 1, 1], "Mine.rle", overwrite=True)
    assert Path("Mine.rule").read_text() == text
    assert load("Mine.rle") == load(184)


def test_two_states_keep_their_numbers_through_a_pattern():
    Path("o.yaml").write_text("states: [3, 7]\nformula: x[0, 1]")
    save("o.yaml", [[7, 7, 3], [3, 3, 3]], "o.rle")
    assert run("o.rle", steps=0).tolist() == [[[7, 7, 3], [3, 3, 3]]]
