"""The one meter: it chooses how to count the motion of a quantity, and counts it in a run."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

import numpy as np

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import holds_on_table
from ncca_tui.engine.measuring.currents.cuts import Cuts
from ncca_tui.engine.measuring.currents.gauge import Gauge, Motion, inner_cuts
from ncca_tui.engine.measuring.steps import Reach, Steps, require_fit
from ncca_tui.engine.particles.crossing import Step
from ncca_tui.engine.particles.stated import states_what_moves
from ncca_tui.engine.space.lattice import inside

_MOST_PROVED_ENTRIES = 2**14

Judge = Callable[[Rule], bool | None]
"""It tells whether a rule keeps its total, or gives None where that would take long."""


class Meter:
    def __init__(
        self, rule: Rule, quantity: Quantity, gauges: Sequence[Sequence[Gauge]], proved: bool
    ) -> None:
        """Take the gauges of each phase: one for each substep, or one for the whole step."""
        limits.FLOW_VALUES.enforce(quantity.largest)
        weights = quantity.weights or (0, quantity.largest)
        limits.PARTICLES.enforce(max(weights) - min(weights))
        self.quantity = quantity
        self.proved = proved
        self._gauges = gauges
        self._period = math.lcm(rule.schedule.period, quantity.period)
        # The cells beyond an end change too, and some quantities read those.
        self._steps_again = bool(rule.boundary and quantity.offsets)
        every = [gauge for own in gauges for gauge in own]
        self.is_stated = any(gauge.is_stated for gauge in every)
        self.is_all_stated = all(gauge.is_stated for gauge in every)
        far = max(gauge.reach for gauge in every)
        corners = [(-far,) * rule.dimension, (far,) * rule.dimension]
        self.reach = Reach(corners, quantity.tile)

    @classmethod
    def by_cuts(
        cls, rule: Rule, quantity: Quantity, proved: bool, step: Step | None = None
    ) -> "Meter":
        """Make the meter for a torus on which the rule should conserve."""
        axes = range(-rule.dimension, 0)
        return cls(rule, quantity, [[Cuts(rule, quantity, axes, proved, step)]], proved)

    def read(self, steps: Steps) -> Motion:
        quantity = self.quantity
        require_fit(quantity, steps.shape)
        total = Motion.none((*steps.batch, len(steps.times)), len(steps.shape))
        for own, index in steps.phases(self._period):
            before = steps.snapshot(own, index)
            gauges = self._gauges[before.time % len(self._gauges)]
            held = inside(quantity.shares(before.cells, before.time), steps.margins)
            for turn, gauge in enumerate(gauges, start=1):
                if turn == len(gauges) and not self._steps_again:
                    cells = steps.next_cells[index]
                    left = quantity.shares(cells, before.time + 1)
                else:
                    cells = gauge.rule.schedule.step(before)
                    left = inside(quantity.shares(cells, before.time + 1), steps.margins)
                motion = gauge.read(before, held - left, steps.margins)
                total.moved[...] += motion.moved
                total.inward[...] += motion.inward
                total.made[..., own] += motion.made
                total.is_unknown[...] |= motion.is_unknown
                before = before._replace(cells=cells)
                held = left
        return total


def places_crossed(steps: Steps) -> Array:
    """Count, for each axis, the cells of all the cuts whose crossings `moved` adds up."""
    cells = math.prod(steps.shape)
    pairs = zip(steps.shape, steps.margins, strict=True)
    return np.array([cells // size * inner_cuts(size, any(own)) for size, own in pairs])


def meter_for(
    rule: Rule,
    quantity: Quantity,
    judge: Judge = lambda _: None,
    axes: Sequence[int] | None = None,
) -> Meter:
    """Choose how to count the motion along some axes, by default along all."""
    axes = axes or range(-rule.dimension, 0)
    # Cuts cannot tell what moves inside from what moves beyond the ends of another axis.
    has_sides = any(end.axis != axis for end in rule.boundary for axis in axes)
    torus = rule.on_torus()
    if quantity.weights is None:
        gauge = _inferred(torus, quantity, axes, has_sides, proved=False)
        return Meter(rule, quantity, [[gauge]], proved=False)
    torus = torus.with_weights(quantity.weights)
    proved = _is_quickly_proved(torus, quantity)
    gauges = None
    if has_sides or not proved:
        stages = _stages_by_phase(torus)
        stated = {id(each) for own in stages for each in own if states_what_moves(each, silent)}
        proved = proved or bool(stated and judge(torus))
        if has_sides or (stated and not proved):
            may_leak = bool(stated) and not proved
            gauges = _by_stage(stages, stated, quantity, axes, has_sides, judge, may_leak)
    whole = gauges or [[_inferred(torus, quantity, axes, has_sides, proved)]]
    return Meter(rule, quantity, whole, proved)


def _is_quickly_proved(rule: Rule, quantity: Quantity) -> bool:
    """On a small table, a proof costs less than watching every step for a leak."""
    is_small = rule.schedule.entries <= _MOST_PROVED_ENTRIES
    return is_small and holds_on_table(Claim.about(rule, quantity))


def _stages_by_phase(rule: Rule) -> list[list[Rule]]:
    """Split each phase into its substeps. Those that recur are the very same rule."""
    known: dict[tuple[object, ...], Rule] = {}

    def stages(schedule: Schedule, phase: int) -> list[Rule]:
        own = schedule.of_phase(phase)
        parts = substeps_of(own)
        if parts:
            return [stage for part in parts for stage in stages(part, phase)]
        stage = replace(rule, neighborhood=own.neighborhood, local=own)
        return [known.setdefault(tuple(own.grid.ravel().tolist()), stage)]

    return [stages(rule.schedule, phase) for phase in range(rule.schedule.period)]


def _by_stage(
    stages: list[list[Rule]],
    stated: set[int],
    quantity: Quantity,
    axes: Sequence[int],
    has_sides: bool,
    judge: Judge,
    may_leak: bool,
) -> list[list[Gauge]] | None:
    """Give each substep a gauge, unless only the whole step can be accounted for."""
    from ncca_tui.engine.measuring.currents.jumps import Source, StatedJumps

    by_id = {id(stage): stage for own in stages for stage in own}

    @cache
    def gauge_of(key: int) -> Gauge | None:
        stage = by_id[key]
        if key in stated:
            return StatedJumps(stage)
        keeps = _is_quickly_proved(stage, quantity) or judge(stage)
        if keeps or (may_leak and keeps is None):
            return _inferred(stage, quantity, axes, has_sides, proved=False)
        return Source(stage) if may_leak else None

    if not (stated or any(own[1:] for own in stages)) or not all(map(gauge_of, by_id)):
        return None
    return [list(filter(None, map(gauge_of, map(id, own)))) for own in stages]


def _inferred(
    rule: Rule, quantity: Quantity, axes: Sequence[int], has_sides: bool, proved: bool
) -> Gauge:
    """Choose a gauge that rests on conservation."""
    if not has_sides:
        return Cuts(rule, quantity, axes, proved)
    from ncca_tui.engine.measuring.currents.jumps import AccountedJumps, Unknown

    with suppress(LimitError):
        if quantity.weights:
            return AccountedJumps(rule)
    return Unknown(rule)
