"""What came in and what left through the ends of one run."""

from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.measuring.meter import Meter
from ncca_tui.engine.running.frame import Frame
from ncca_tui.engine.running.history import History
from ncca_tui.engine.running.run import Run


class Balance(NamedTuple):
    """Each end counts once, by its net: what went out and came back through it is in neither."""

    came_in: int
    left: int


def keeps_ledger(rule: Rule) -> bool:
    """Tell whether the rule has ends, and a total that counts something."""
    weights = rule.weights
    return bool(
        rule.boundary and weights and min(weights) == 0 < max(weights) <= limits.PARTICLES.most
    )


class Ledger:
    def __init__(self, rule: Rule, start: Cells) -> None:
        self._rule = rule
        self._frame = Frame(rule)
        self._meter = Meter(rule, Total(rule.states.weights()), start.shape)
        self._open_axes = sorted({end.axis for end in rule.boundary})
        self._inward = np.zeros((2, len(self._open_axes)), np.int64)
        self._first_total = rule.states.total(start)
        self._latest = start

    def note(self, before: Snapshot) -> None:
        """Take the next step, with the margins of the rule's frame."""
        after = self._rule.schedule.step(before)
        self._meter.note(before, after)
        self._latest = self._frame.inside(after)

    def balance(self) -> Balance | None:
        """Account for the change of the total so far. Give None if the rule changed it."""
        reading = self._meter.read()
        if self._meter.leaks:
            return None
        self._inward += [reading.entered[self._open_axes], -reading.left[self._open_axes]]
        gain = self._rule.states.total(self._latest) - self._first_total
        came_in = max(int(self._inward.clip(0).sum()), gain)
        return Balance(came_in, came_in - gain)


def balance_of(rule: Rule, rows: Cells, seed: int) -> Balance | None:
    """Account for a whole run, from its first row on."""
    if not keeps_ledger(rule):
        return None
    run = Run(rule, rows[0], seed)
    ledger = Ledger(rule, rows[0])
    for time, cells in enumerate(rows[:-1]):
        ledger.note(run.snapshot(cells, time))
    return ledger.balance()


def balances_of(history: History) -> dict[int, Balance | None]:
    """Keep the balance at each time that a history holds, from now on. It must be at its start."""
    balances: dict[int, Balance | None] = {}
    ledger = Ledger(history.rule, history.start)

    def note() -> None:
        if balances and balances[next(reversed(balances))] is None:
            return
        ledger.note(history.snapshot(history.last - 1))
        balances[history.last] = ledger.balance()
        balances.pop(history.first - 1, None)

    history.watchers.append(note)
    return balances
