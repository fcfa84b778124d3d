import io
import json
import subprocess
import sys
from pathlib import Path

import pytest

VALUES = ("--values", "a=0,b=3,c=1")


def test_list(ncca):
    rules = ncca("list", "--json").json["rules"]
    assert {"id": "moreira-example", "name": "Moreira's example"}.items() <= rules[1].items()
    assert len(rules) >= 20
    assert "Conway's Life" in ncca("list").out


def test_info(ncca):
    info = ncca("info", "43944,n=4,l=2", "--json").json
    assert [info[key] for key in ("dimension", "states", "neighborhood", "wolfram")] == [
        1,
        [0, 1],
        [-2, -1, 0, 1],
        "43944",
    ]
    assert ncca("info", "moreira-example", "--json").json["states"] == ["a", "b", "c"]
    assert ncca("info", "hpp-gas", "--json").json["wolfram"] is None
    assert "3 inputs: 1 left, 1 right" in ncca("info", "184").out


def test_run(ncca):
    rows = [[0, 1, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
    Path("start.txt").write_text("# two cars\n0 1 1 0\n")
    for init in ("0110", "0 1 1 0", "0,1,1,0", "[0, 1, 1, 0]", "@start.txt"):
        result = ncca("run", "184", "--init", init, "--steps", 2, "--json")
        assert result.json == {"rows": rows, "totals": [2, 2, 2]}
    last = ncca("run", "184", "--init", "0110", "--steps", 2, "--last", "--json")
    assert last.json == {"rows": rows[2:], "totals": [2]}
    assert ncca("run", "184", "--init", "0110", "--steps", 2).out.startswith(".##.\n.#.#\n#.#.\n")


def test_run_with_names_negative_states_and_grids(ncca):
    named = ncca("run", "moreira-example", "--init", "aabaa", "--steps", 1, "--json").json
    assert named == {"rows": [list("aabaa"), list("accca")], "totals": None}
    numbered = ncca(
        "run", "moreira-example", *VALUES, "--init", "aabaa", "--steps", 1, "--json"
    ).json
    assert numbered["rows"][1] == [0, 1, 1, 1, 0]
    assert ncca("run", "annihilation", "--init", "-1,1", "--steps", 1, "--json").json["rows"][
        1
    ] == [0, 0]
    grid = ncca("run", "life", "--width", 7, "--height", 3, "--density", 1, "--steps", 1, "--json")
    assert grid.json["totals"] == [21, 0]
    cube = ncca("run", "drift-3d", "--init", "10/00//00/00", "--steps", 1, "--json").json
    assert cube["rows"][1] == [[[0, 1], [0, 0]], [[0, 0], [0, 0]]]
    assert "slice" in ncca("run", "drift-3d").out


def test_check(ncca):
    yes = ncca("check", "184", "--json")
    no = ncca("check", "110", "--json")
    assert yes.status == 0
    assert yes.json["conserving"] is True
    assert yes.json["witness"] is None
    assert yes.json["flux"] == {"left": 1, "right": 1, "table": [0, 0, 1, 0]}
    assert no.status == 1
    assert no.json["method"] == "exact"
    assert no.json["witness"] == {
        "before": [1],
        "after": [0],
        "sum_before": 1,
        "sum_after": 0,
        "shortest": True,
    }
    Path("wide.yaml").write_text("states: 2\nradius: 20\nformula: x[1]")
    unsure = ncca("check", "wide.yaml", "--seconds", 0)
    assert unsure.status == 3
    assert "This is not a yes" in unsure.out
    assert "Theorem 1 of the paper, with a = 1" in ncca("check", "184", "--background", 1).out


def test_check_reads_lines_and_exits_with_the_highest_status(ncca, monkeypatch):
    def feed(text, *options):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text)))
        return ncca("check", "-", *options)

    assert feed(b"184\n\n226\n").status == 0
    assert feed("184\r\n30\r\n".encode("utf-16")).status == 1
    result = feed(b"30\n999\n184\n", "--json")
    assert [json.loads(line)["conserving"] for line in result.out.splitlines()] == [
        False,
        None,
        True,
    ]
    assert result.status == 2
    assert "line 2" in result.err


def test_the_papers_example_from_end_to_end(ncca):
    refused = ncca("check", "moreira-example")
    assert refused.status == 2
    assert "ncca relabel" in refused.err
    found = ncca("relabel", "moreira-example", "--json", "-o", "numbers.yaml").json
    assert found["labels"] == {"a": 0, "b": 3, "c": 1}
    assert found["smallest"] is True
    assert found["forced_equal"] == []
    done = ncca("complete", "numbers.yaml", "--json", "-o", "full.yaml").json
    assert done["states"] == [0, 1, 2, 3]
    assert done["offset"] == 0
    assert done["neighborhood"] == list(range(-3, 4))
    host = ncca("simulate", "full.yaml", "--json", "-o", "host.yaml").json
    assert host == {"m": 2, "n": 1, "k": 0, "encoding": {str(s): [5 + s, 3 - s] for s in range(4)}}
    assert ncca("check", "host.yaml", "--json").json["method"] == "construction"


def test_relabel_says_no_with_status_1(ncca):
    result = ncca("relabel", "slow-to-start", "-o", "none.yaml")
    assert result.status == 1
    assert not Path("none.yaml").exists()
    assert "forced equal: moving and stopped" in result.out
    assert "#moving + #stopped" in result.out


def test_output_needs_force_to_replace(ncca):
    Path("old.yaml").write_text("precious")
    refused = ncca("complete", "charges", "-o", "old.yaml")
    assert refused.status == 2
    assert "--force" in refused.err
    assert Path("old.yaml").read_text() == "precious"
    assert ncca("complete", "charges", "-o", "old.yaml", "--force", "--json").json["offset"] == 2


@pytest.mark.parametrize(
    ("arguments", "status", "cause"),
    [
        ("complete 110", 2, "does not conserve"),
        ("simulate life --host universal", 2, "one-dimensional"),
        ("run 184 --init 012", 2, "--init: '2' is not one of the states"),
        ("run 184 --init 01/10", 2, "one-dimensional"),
        ("run life --init 01/1", 2, "same length"),
        ("run 184 --steps -1", 2, "0 or more"),
        ("run 184 --density 2", 2, "between 0 and 1"),
        ("run 184 --width x", 2, "whole number"),
        ("check moreira-example --values a=0,b=0,c=1", 2, "two states have the number 0"),
        ("check moreira-example --values a=0,b=1", 2, "'c' is given no number"),
        ("check 184 --states 0,2", 2, "--states: '2' is not one"),
        ("chek 184", 2, "did you mean 'check'"),
        ("184", 2, "needs a terminal"),
        ("check 1,q=5000", 3, "limit on states: 5,000 asked for"),
    ],
)
def test_refusals(ncca, arguments, status, cause):
    result = ncca(*arguments.split())
    assert result.status == status
    assert result.out == ""
    assert cause in result.err


def test_the_api_and_the_commands_do_not_import_the_heavy_libraries():
    script = (
        "import sys, ncca_tui; from ncca_tui.cli.main import main;"
        "[getattr(ncca_tui, name) for name in ncca_tui.__all__]; main(['check', '184']);"
        "main(['relabel', 'moreira-example']);"
        "assert not {'textual', 'sympy', 'rich', 'PIL'} & set(sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_numpy_is_not_loaded_before_main_has_limited_its_threads():
    script = "import sys, ncca_tui.cli.main; assert 'numpy' not in sys.modules"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_laws_that_are_not_proved_are_null_and_never_an_empty_basis(ncca):
    Path("wide.yaml").write_text("states: 4\nradius: 9\nformula: min(x[9], 2)")
    found = ncca("relabel", "wide.yaml", "--json", "--seconds", 0).json
    assert found["relabelable"] is False
    assert found["laws"] is None
    assert found["forced_equal"] == [[2, 3]]


def test_a_host_too_large_for_a_table_can_be_relabelled_and_completed(ncca):
    assert ncca("simulate", "moreira-example", "-o", "host.yaml").status == 0
    found = ncca("relabel", "host.yaml", "--json").json
    assert list(found["labels"].values()) == list(range(7))
    assert found["method"] == "construction"
    assert ncca("complete", "host.yaml", "--json").json["gaps"] == []


def test_an_undecodable_line_hides_no_other(ncca, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"184\n\x81\n30\n")))
    result = ncca("check", "-")
    assert result.status == 2
    assert len(result.out.splitlines()) == 3
    assert "line 2" in result.err
