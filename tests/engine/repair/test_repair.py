"""The nearest conserving rule."""

import random
import threading
from pathlib import Path

import pytest

import ncca_tui
from ncca_tui import check, from_function, load, repair
from ncca_tui.engine.base import limits
from ncca_tui.engine.solving import programming
from tests import oracle


def gkl(*x):
    return int(x[3] + (x[4] + x[6] if x[3] else x[2] + x[0]) > 1)


def test_known_distances():
    assert [
        repair(rule).changes for rule in (184, 110, 30, from_function(gkl, 2, range(-3, 4)))
    ] == [0, 3, 4, 12]


@pytest.mark.parametrize(
    ("values", "n"), [((0, 1), 4), ((0, 1, 2), 3), ((0, 1, 3), 3), ((2, -1, 0), 2)]
)
def test_no_conserving_rule_is_nearer(values, n):
    chance = random.Random(n)
    family = oracle.conserving_rules(values, n, 1)
    for _ in range(4):
        plain = oracle.random_plain(chance, values, oracle.window(n, 1))
        result = repair(plain.rule())
        least = min(sum(other.f[word] != plain.f[word] for word in plain.f) for other in family)
        assert (result.changes, result.smallest) == (least, True)
        mended = plain.f | {tuple(entry["cells"]): entry["after"] for entry in result.entries}
        assert mended in [other.f for other in family]
        assert all(plain.f[tuple(entry["cells"])] == entry["before"] for entry in result.entries)


def test_in_two_dimensions_and_with_weights_that_repeat():
    plain = oracle.random_plain(
        random.Random(0), (0, 1), load("0,on=von-neumann").neighborhood.offsets
    )
    nearest = min(
        (rule.table != plain.rule().table).sum() for rule in ncca_tui.Census(2, on="von-neumann")
    )
    assert repair(plain.rule()).changes == nearest
    table = load("slow-to-start").table.copy()
    table[0, 0, 0] = 2
    result = repair(load(ncca_tui.from_table(table), weights=[0, 1, 1]))
    assert result.entries == [{"cells": [0, 0, 0], "before": 2, "after": 0}]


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
        assert (refused.status, "only repair takes it" in refused.err) == (2, True)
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


def test_without_time_the_result_conserves_but_is_not_called_nearest():
    result = repair("life", seconds=0)
    assert (bool(check(result.rule)), result.smallest) == (True, False)


def hard_rule():
    return oracle.random_plain(random.Random(1), range(5), oracle.window(4, 1)).rule()


def test_a_search_that_runs_out_of_memory_says_so_and_keeps_its_best(ncca, monkeypatch):
    found = []
    note = programming.IntegerProgram._note

    def note_and_grow(program, status, values):
        note(program, status, values)
        found.append(values)

    monkeypatch.setattr(programming, "_SMALL_PROGRAM", 0)
    monkeypatch.setattr(programming.IntegerProgram, "_note", note_and_grow)
    best_shift = repair(hard_rule(), seconds=0).changes
    monkeypatch.setattr(programming, "resident_bytes", lambda _: 2 * 10**9 * (len(found) > 2))
    result = repair(hard_rule())
    assert "1 GB of memory" in result.obstacle
    assert not result.smallest
    assert result.changes < best_shift
    assert check(result.rule)


def test_the_memory_of_other_work_does_not_stop_a_search(monkeypatch):
    monkeypatch.setattr(programming, "_SMALL_PROGRAM", 0)
    monkeypatch.setattr(limits, "SOLVER_BYTES", limits.Limit("bytes", 2 * 10**8))
    other_work = []

    def grow_while_it_searches(stage, done):
        if threading.active_count() > threads and not other_work:
            other_work.append(b"x" * (3 * 10**8))

    threads = threading.active_count()
    assert repair(110, grow_while_it_searches).smallest
    assert other_work


def test_a_search_that_runs_out_of_time_says_so(ncca):
    said = " ".join(ncca("repair", "life", "--seconds", 0).out.split())
    assert "A nearer rule may exist: the solver's 0 s ran out" in said
