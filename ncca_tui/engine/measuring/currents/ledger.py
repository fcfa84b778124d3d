"""What came in and what left through the ends of one run."""

from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.measuring.currents.meter import meter_for
from ncca_tui.engine.measuring.steps import Recorder, Steps, Surroundings
from ncca_tui.engine.running.history import History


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
    """It watches one run, as one of its watchers."""

    def __init__(self, rule: Rule, seed: int) -> None:
        axes = sorted({end.axis for end in rule.boundary})
        self._meter = meter_for(rule, Total(rule.states.weights()), axes=axes)
        self.note = Recorder(Surroundings(rule, seed, [self._meter.reach]), self._take)
        self._inward = np.zeros((rule.dimension, 2), np.int64)
        self._adds_up = True

    def _take(self, steps: Steps) -> None:
        if self._adds_up:
            motion = self._meter.read(steps)
            self._inward += motion.inward
            self._adds_up = not (motion.made.any() or motion.is_unknown)

    def balance(self) -> Balance | None:
        """Account for the change of the total so far. Give None if the rule changed it."""
        self.note.flush()
        if not self._adds_up:
            return None
        return Balance(int(self._inward.clip(0).sum()), -int(self._inward.clip(None, 0).sum()))


def balances_of(history: History) -> dict[int, Balance | None]:
    """Keep the balance at each time that a history holds, from now on. It must be at its start."""
    balances: dict[int, Balance | None] = {}
    # The seed only fills cells beyond the reach of a step, which no account depends on.
    ledger = Ledger(history.rule, 0)

    def note() -> None:
        if balances and balances[next(reversed(balances))] is None:
            return
        ledger.note(history.snapshot(history.last - 1), history[history.last])
        balances[history.last] = ledger.balance()
        balances.pop(history.first - 1, None)

    history.watchers.append(note)
    return balances
