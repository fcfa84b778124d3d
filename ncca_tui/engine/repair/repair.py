"""The conserving rule that changes the fewest entries of a table, as an integer program.

The unknowns are the exchanges between cells, and for each entry whether its weight changes. Open
entries are free, but keep the cell as it is where they can. The result gets the exact test.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.automaton.rule import Rule, with_body
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Array, spell
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import holds_on_table
from ncca_tui.engine.conservation.exchanges import Exchanges, exchanges
from ncca_tui.engine.solving.programming import IntegerProgram
from ncca_tui.engine.solving.watching import BudgetError


@dataclass(frozen=True, eq=False)
class Repair(Result):
    JSON_KEYS = ("changes", "smallest", "entries")

    original: Rule
    rule: Rule
    changed: Array
    """The numbers of the given entries that differ."""
    obstacle: str | None = None
    """What stopped the search for a nearer rule."""

    @property
    def smallest(self) -> bool:
        """Tell whether it is proved that no conserving rule changes fewer entries."""
        if self.obstacle is None:
            return True  # The solver finished, and so proved it.
        # A search that was cut short may still have reached the floor. That is one change for a
        # whole table, which was found not to conserve, and none for a table with open entries.
        return self.changes <= (0 if self.original.body.has_open_entries else 1)

    @property
    def changes(self) -> int:
        return len(self.changed)

    @property
    def entries(self) -> list[dict[str, Any]]:
        rule = self.rule
        before = self.original.body.given_entries(silent)
        return [
            {
                "cells": [rule.states[cell] for cell in spell(entry, rule.q, rule.n)],
                "before": rule.states[before[entry]],
                "after": rule.states[rule.body.table()[entry]],
            }
            for entry in self.changed.tolist()
        ]

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | {"rule": rule_text(self.rule)}


def repair(rule: Rule, progress: Progress = silent) -> Repair:
    rule.require_uniform("repair")
    heights = np.array(rule.states.heights())
    limits.PARTICLES.enforce(int(heights.max()))
    limits.PROGRAM_ENTRIES.enforce(rule.body.entries)
    if not rule.body.has_open_entries and holds_on_table(Claim.of(rule), progress):
        return Repair(rule, rule, np.zeros(0, int))
    given = rule.body.given_entries(progress)
    form = exchanges(rule.q, rule.neighborhood)
    wanted = np.where(given < 0, form.centres, given)
    # The shifts conserve, so there is an answer even if the program finds none in time.
    tables = [_with_heights(heights[cells], heights, [wanted, cells]) for cells in form.words.T]
    try:
        with budget.one_answer():
            found, obstacle = _nearest(form, heights, wanted, given < 0, progress)
        tables.insert(0, _with_heights(found, heights, [wanted, form.centres]))
    except BudgetError as error:
        obstacle = error.cause
    candidates = ((table, np.flatnonzero((table != given) & (given >= 0))) for table in tables)
    table, changed = min(candidates, key=lambda candidate: len(candidate[1]))
    repaired = with_body(rule, Lookup(rule.q, rule.n, table), f"{rule.name}, repaired")
    if not holds_on_table(Claim.of(repaired), progress):
        cause = "the solver's table failed the exact test"
        raise LimitError(f"{cause}; the weights are too large for it")
    return Repair(rule, repaired, changed, obstacle)


def _nearest(
    form: Exchanges, heights: Array, wanted: Array, is_open: Array, progress: Progress
) -> tuple[Array, str | None]:
    """Find the height of each entry, and say what kept them from being proved the nearest."""
    top = heights.max()
    count = len(wanted)
    program = IntegerProgram()
    amounts = program.add_unknowns(form.count, -np.inf, np.inf)
    # No number of open entries outweighs one that was given.
    changes = program.add_unknowns(count, 0, 1, cost=np.where(is_open, 1, is_open.sum() + 1))
    unknowns = np.column_stack((amounts[form.unknowns], changes))
    aim = heights[wanted]
    gain = aim - heights[form.centres]
    # An entry has the wanted height unless its change is 1, which lets it range over 0…top.
    program.add_rows(unknowns, np.column_stack((form.factors, aim - top)), -np.inf, gain)
    program.add_rows(unknowns, np.column_stack((form.factors, aim)), gain, np.inf)
    levels = np.unique(heights)
    if len(levels) <= top:
        # The heights have gaps, so each entry must also pick one that a state has.
        picks = program.add_unknowns(count * len(levels), 0, 1).reshape(count, -1)
        program.add_rows(picks, 1, 1, 1)
        factors = np.hstack((-form.factors, np.broadcast_to(levels, picks.shape)))
        own = heights[form.centres]
        program.add_rows(np.hstack((amounts[form.unknowns], picks)), factors, own, own)
    solution = program.minimise("Looking for the nearest rule", progress)
    if solution is None:
        raise BudgetError("the solver lost even the identity")
    return heights[form.centres] + form.gains(solution.values[amounts]), solution.obstacle


def _with_heights(needed: Array, heights: Array, preferred: list[Array]) -> Array:
    """Choose for each entry a state of the needed height: a preferred one, or else the first."""
    order = np.argsort(heights, kind="stable")
    table = order.take(np.searchsorted(heights[order], needed), mode="clip")
    for states in reversed(preferred):
        table = np.where(heights[states] == needed, states, table)
    return np.asarray(table)
