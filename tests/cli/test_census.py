import subprocess
import sys

import ncca_tui
from ncca_tui import Census, check, load

NCCA = f"'{sys.executable}' -m ncca_tui"


def shell(line):
    return subprocess.run(line, shell=True, capture_output=True, text=True, check=False)


def test_counts_and_refusals(ncca):
    assert ncca("census", 5, 3, "--json").json == {"count": 1_876_088_314}
    assert "48 classes of conserving rules" in ncca("census", 3, 3, "--classes").out
    assert ncca("census", 2, 5, "--classes", "--reversible", "--json").json == {"count": 3}
    assert ncca("census", 4, 5).status == ncca("census", 8, 3, "--memory", "0.01").status == 3
    assert "must be from 0 to 4, not -1" in ncca("census", 2, 3, "--index", -1).err
    assert ncca("census", 0, 3).status == ncca("census", 2, 3, "--index", 5).status == 2


def test_every_way_of_printing_rules_gives_texts_that_load(ncca):
    listed = ncca("census", 3, 3, "--list").out.split()
    assert len({ncca_tui.load(text).name for text in listed}) == 144
    assert ncca("census", 3, 3, "--list", "--json").json == {"rules": listed}
    assert ncca("census", 3, 3, "--index", 100).out.split() == listed[100:101]
    assert ncca("census", 3, 3, "--sample", 0, "--json").json == {"rules": []}
    for shape in ((3, 3), (10, 3)):
        few, many = (ncca("census", *shape, "--sample", k, "--seed", 3).out.split() for k in (2, 9))
        assert few == many[:2]
        assert len(many) == 9
        assert all(ncca_tui.check(ncca_tui.load(text)) for text in many)


def test_lists_pipe_into_check_and_into_head():
    checked = shell(f"{NCCA} census 2 4 --list | {NCCA} check -")
    assert checked.returncode == 0
    assert checked.stdout.count("conserves (exact)") == 22
    cut = shell(f"{NCCA} census 5 3 --list | head -n 3")
    assert len(cut.stdout.split()) == 3
    assert cut.stderr == ""


def test_info_tells_how_a_rule_behaves(ncca):
    keys = ("reversible", "never_increases", "never_decreases")
    for name, wanted in {
        "170": [True, True, True],
        "128": [False, True, False],
        "30": [False, False, False],
        "moreira-example": [False, None, None],
        "life": [None, None, None],
    }.items():
        assert [ncca("info", name, "--json").json[key] for key in keys] == wanted
    assert "1 0   one particle, one cell right" in ncca("info", 184).out


def test_listed_texts_load_again_differ_and_conserve(ncca):
    texts = ncca("census", 3, "--on", "von-neumann", "--list").out.split()
    assert len(set(texts)) == 1327
    assert all(check(text) for text in texts[::7])
    assert load(texts[700]) == Census(3, on="von-neumann").rule(700)
