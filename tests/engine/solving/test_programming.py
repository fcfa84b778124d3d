"""The budgets of an integer program, as a repair meets them."""

import random
import threading

from ncca_tui import check, repair
from ncca_tui.engine.base import limits
from ncca_tui.engine.solving import programming
from tests import oracle


def hard_rule():
    return oracle.random_plain(random.Random(1), range(5), oracle.window(4, 1)).rule()


def test_a_search_that_runs_out_of_memory_says_so_and_keeps_its_best(monkeypatch):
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
