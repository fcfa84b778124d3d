"""The field on which the current counts as 0.

A current is fixed only up to a constant. Nothing can cross a field of the lightest state, so
crossings are measured from there. Where weights are signed, users think of the empty state as
being at rest instead, and its current is then taken off.
"""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Draws, Snapshot
from ncca_tui.engine.base.arrays import cell_type
from ncca_tui.engine.particles.crossing import crossing

_MOST_DRAWS = 64


class CurrentZero(NamedTuple):
    state: int
    current: tuple[Fraction, ...]
    """Along each axis, what a field of that state carries if measured from the lightest."""


def current_zero(rule: Rule) -> CurrentZero:
    """Choose the empty state if it weighs 0 and can stay weightless, or else the lightest."""
    states = rule.states
    schedule = rule.schedule
    if states.empty != states.lightest and states.weights()[states.empty] == 0:
        choices = itertools.product((0, 1), repeat=len(schedule.noise))
        for bits in itertools.islice(choices, _MOST_DRAWS):
            layers = (np.full(schedule.tile, bit, np.uint8) for bit in bits)
            current = _current_of_empty_field(rule, dict(zip(schedule.noise, layers, strict=True)))
            if current is not None:
                return CurrentZero(states.empty, current)
    return CurrentZero(states.lightest, (Fraction(0),) * rule.dimension)


def _current_of_empty_field(rule: Rule, draws: Draws) -> tuple[Fraction, ...] | None:
    """Follow one empty tile until it repeats. Give None if pairs of opposite weight are born."""
    schedule = rule.schedule
    axes = range(-rule.dimension, 0)
    weighs_something = np.array([weight != 0 for weight in rule.states.weights()])
    cells = np.full(schedule.tile, rule.states.empty, cell_type(rule.q))
    seen: dict[tuple[int, bytes], int] = {}
    crossed = []
    for time in itertools.count():
        first_time = seen.setdefault((time % schedule.period, cells.tobytes()), time)
        if first_time < time:
            break
        snapshot = Snapshot(cells, time, draws)
        crossed.append([int(crossing(rule, snapshot, axis)) * schedule.tile[axis] for axis in axes])
        cells = schedule.step(snapshot)
        if weighs_something[cells].any():
            return None
    cycle = crossed[first_time:]
    size = len(cycle) * math.prod(schedule.tile)
    return tuple(Fraction(sum(amounts), size) for amounts in zip(*cycle, strict=True))
