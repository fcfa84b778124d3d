"""Independent runs that step in one array. What each gives depends on nothing but its own seed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.memory import keep_freed_blocks
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import holds_on_table
from ncca_tui.engine.measuring.current_zero import zero_for
from ncca_tui.engine.measuring.meter import Meter
from ncca_tui.engine.measuring.points.setups import Setup
from ncca_tui.engine.running.chance import Chance, Luck
from ncca_tui.engine.running.run import Run

_STEPS_BETWEEN_REPORTS = 16
_MOST_PROVED_ENTRIES = 2**14


class Trial(NamedTuple):
    setup: Setup
    seed: int

    def first_cells(self) -> Cells:
        rule = self.setup.rule
        start = replace(self.setup.start, seed=self.seed)
        return start.build_on(rule.states, self.setup.shape, rule.schedule.tile)


class Span(NamedTuple):
    warmup: int
    steps: int

    def halves(self, period: int) -> tuple[int, int]:
        first = self.steps // 2 // period * period
        return first, self.steps - first


class Outcome(NamedTuple):
    values: Array
    """By half of the run and by quantity: its mean, and then its current along each axis.

    The total comes first. What is not defined, such as the current after a leak, is not a number.
    """
    profile: Array | None
    leak: Snapshot | None
    """A torus on which the total changes."""


def outcomes_of(
    trials: Sequence[Trial], span: Span, profile: bool, progress: Progress = silent
) -> list[Outcome]:
    """Run trials that share their rule, their quantities and their shape."""
    keep_freed_blocks()
    setup = trials[0].setup
    rule = setup.rule
    cells = np.stack([trial.first_cells() for trial in trials])
    run = Run(rule, cells, Chance(rule, [Luck(each.seed, each.setup.sources) for each in trials]))
    quantities = [Total(rule.weights or (0,) * rule.q), *setup.quantities.values()]
    meters = [
        Meter(
            rule,
            quantity,
            cells.shape,
            proved=_is_quickly_proved(rule, quantity),
            keeps_shares=True,
        )
        for quantity in quantities
    ]

    def advance(steps: int, only_watching: bool = False) -> None:
        for meter in meters:
            meter.only_watches = only_watching
        for _ in range(steps):
            if run.time % _STEPS_BETWEEN_REPORTS == 0:
                progress("Running", run.time / sum(span))
            before = run.step()
            for meter in meters:
                meter.note(before, run.stepped)

    # A leak may be over before the measuring begins, as when all cars that can crash have done so.
    advance(span.warmup, only_watching=True)
    for meter in meters:
        meter.read()
    values = np.full((len(trials), 2, len(meters), 1 + rule.dimension), np.nan)
    held = np.zeros(cells.shape)
    for half, steps in enumerate(span.halves(rule.schedule.period)):
        advance(steps)
        for at, meter in enumerate(meters if steps else ()):
            reading = meter.read()
            values[:, half, at, 0] = reading.held.reshape(len(trials), -1).mean(axis=1) / steps
            values[:, half, at, 1:] = meter.currents(reading.moved, steps)
            held += reading.held if not at else 0
    for at, (meter, quantity) in enumerate(zip(meters, quantities, strict=True)):
        values[:, :, at, 1:] -= _zeros(rule, quantity, cells)[:, None]
        values[[member for (member,) in meter.leaks], :, at, 1:] = np.nan
    if rule.weights is None:
        values[:, :, 0] = np.nan
    return [
        Outcome(own, held[at] / span.steps if profile else None, meters[0].leaks.get((at,)))
        for at, own in enumerate(values)
    ]


def _is_quickly_proved(rule: Rule, quantity: Quantity) -> bool:
    """On a small table, a proof costs less than watching every step for a leak."""
    is_small = bool(quantity.weights) and rule.schedule.entries <= _MOST_PROVED_ENTRIES
    return is_small and holds_on_table(Claim.about(rule, quantity))


def _zeros(rule: Rule, quantity: Quantity, cells: Cells) -> Array:
    """Give each member the current that counts as 0, which walls among its cells may decide."""
    held = [tuple(np.unique(own).tolist()) for own in cells]
    zeros = {states: zero_for(rule, quantity, states) for states in set(held)}
    return np.array([zeros[states] for states in held], float)
