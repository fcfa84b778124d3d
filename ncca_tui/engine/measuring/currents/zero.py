"""The field on which the current counts as 0.

A current is fixed only up to a constant. Nothing can cross a field of the lightest state, so
crossings are measured from there. Where weights are signed, users think of the empty state as
being at rest instead, and its current is then taken off. But a wall overrules that: it is at rest
if the lightest is, since it could not draw on a field of that.
"""

import itertools
import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Draws, Snapshot
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.particles.crossing import crossing
from ncca_tui.engine.particles.state_classes import state_classes

_MOST_DRAWS = 64


class CurrentZero(NamedTuple):
    state: int
    current: tuple[Fraction, ...]
    """Along each axis, what a field of that state carries if measured from the lightest."""
    weightless: tuple[int, tuple[Fraction, ...]] | None = None
    """A state of weight 0 that users may take to be at rest instead, and what its field carries."""


def zero_for(rule: Rule, quantity: Quantity, held: Sequence[int]) -> Sequence[float]:
    """Give the current of any quantity that counts as 0, in a run that holds these states."""
    if quantity.weights:
        at_ends = [state for end in rule.boundary for state in end.states]
        zero = current_zero(rule.with_weights(quantity.weights), np.array([*held, *at_ends]))
        return list(map(float, zero.current))
    # Others are measured from the empty field, which must then stay as it is.
    schedule = rule.schedule
    field = np.full(schedule.tile, rule.states.empty, cell_type(rule.q))
    draws = dict.fromkeys(schedule.noise, np.zeros(schedule.tile, np.uint8))
    steps = (schedule.step(Snapshot(field, time, draws)) for time in range(schedule.period))
    return [0 if all((cells == field).all() for cells in steps) else math.nan] * rule.dimension


def current_zero(rule: Rule, tori: Cells) -> CurrentZero:
    """Choose a wall of these tori, the empty state if it stays weightless, or else the lightest."""
    states = rule.states
    at_rest = (Fraction(0),) * rule.dimension
    current = None if states.empty == states.lightest else weightless_current(rule, states.empty)
    if current is None:
        others = (state for state, weight in enumerate(states.weights()) if weight == 0)
        other = next(others, states.lightest)
        carried = None if other == states.lightest else weightless_current(rule, other)
        return CurrentZero(states.lightest, at_rest, (other, carried) if carried else None)
    if any(current):
        classes = state_classes(rule, silent)
        walls = np.intersect1d(np.flatnonzero(np.bincount(classes) == 1), tori)
        if walls.size:
            return CurrentZero(int(walls[0]), at_rest)
    return CurrentZero(states.empty, current)


def weightless_current(rule: Rule, state: int) -> tuple[Fraction, ...] | None:
    """Measure a field of this state from the lightest, if it weighs 0 and can stay weightless."""
    schedule = rule.schedule
    choices = itertools.product((0, 1), repeat=len(schedule.noise))
    for bits in itertools.islice(choices, 0 if rule.states.weights()[state] else _MOST_DRAWS):
        layers = (np.full(schedule.tile, bit, np.uint8) for bit in bits)
        current = _current_of_field(rule, state, dict(zip(schedule.noise, layers, strict=True)))
        if current is not None:
            return current
    return None


def _current_of_field(rule: Rule, state: int, draws: Draws) -> tuple[Fraction, ...] | None:
    """Follow one tile until it repeats. Give None if pairs of opposite weight are born."""
    schedule = rule.schedule
    axes = range(-rule.dimension, 0)
    weighs_something = np.array([weight != 0 for weight in rule.states.weights()])
    cells = np.full(schedule.tile, state, cell_type(rule.q))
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
