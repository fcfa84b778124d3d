from pathlib import Path

import ncca_tui
from ncca_tui import check, repair


def test_wishes_are_kept_or_the_fewest_give_way(ncca):
    Path("wish.yaml").write_text('states: 2\nradius: 1\ntable: {1 0 _: 1, _ 1 1: 1}\ndefault: "?"')
    assert ncca("repair", "wish.yaml", "--json").json == {
        "changes": 0,
        "smallest": True,
        "entries": [],
        "rule": "184",
    }
    for command in ("check", "run", "info", "relabel", "flow", "convert -o x.yaml"):
        refused = ncca(*command.split(), "wish.yaml")
        assert refused.status == 2
        assert "only repair takes it" in refused.err
    Path("greedy.yaml").write_text('states: 2\nradius: 1\ntable: {1 0 0: 1, 0 0 1: 1, _ _ _: "?"}')
    assert ncca("repair", "greedy.yaml", "-o", "a.yaml", "--json").json["changes"] == 1
    assert check("a.yaml")
    ncca_tui.save("greedy.yaml", "again.yaml")
    assert Path("again.yaml").read_text().startswith("format: 2")
    assert repair("again.yaml").changes == 1


def test_a_state_may_be_called_by_a_question_mark_and_a_bare_one_is_explained(ncca):
    Path("a.yaml").write_text('states: {"?": 0, a: 1}\nradius: 0\ntable: {a: a}\ndefault: "?"')
    assert check("a.yaml")
    Path("b.yaml").write_text("states: 2\nradius: 0\ntable: {}\ndefault: ?\n")
    assert "with the quotes" in ncca("repair", "b.yaml").err


def test_a_search_that_runs_out_of_time_says_so(ncca):
    said = " ".join(ncca("repair", "life", "--seconds", 0).out.split())
    assert "A nearer rule may exist: the solver's 0 s ran out" in said
