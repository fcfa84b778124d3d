"""Steady flow against density, with the tori of all densities stepped together."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.base.results import Plottable, Result
from ncca_tui.engine.cells.start import ROOM, Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.conservation.verdict import Verdict, check, not_conserving
from ncca_tui.engine.measuring.currents.zero import CurrentZero
from ncca_tui.engine.measuring.flow.estimates import settled_along_curve
from ncca_tui.engine.measuring.flow.ground import Ground, ground_of
from ncca_tui.engine.measuring.flow.orbit_meter import OrbitMeter
from ncca_tui.engine.measuring.flow.starts import branches_named, flow_starts
from ncca_tui.engine.measuring.store import Store, digest, digest_of_rule
from ncca_tui.engine.running.plane import first_cells
from ncca_tui.engine.running.runs import require_feasible
from ncca_tui.engine.space.lattice import whole_tiles

_WORK = "a flow curve"
_RING = 1000
_GRID = 4096
_MOST_LANES = 8
_STEPS_BETWEEN_CURVES = 16
_STORED = ("density", "current", "errors", "period", "settled", "steps")


@dataclass(frozen=True)
class Curve(Result, Plottable):
    """One torus for each point. A current is the net motion along an axis, per cell and step."""

    density: tuple[float, ...]
    current: tuple[tuple[float, ...], ...]
    errors: tuple[tuple[float, ...] | None, ...]
    """The standard error along each axis, where the current is a mean over the later steps."""
    period: tuple[int | None, ...]
    """The period, up to a shift, of each orbit that was seen to close."""
    settled: tuple[bool, ...]
    """False where the current was still drifting, so that its error is too small."""
    start: tuple[str, ...]
    shape: tuple[int, ...]
    seed: int
    steps: int
    """The length of the longest run."""
    noisy: bool
    states: States = field(repr=False)
    zero: CurrentZero = field(repr=False)
    ground: Ground | None = field(repr=False, compare=False)
    """What the tori were made from, unless their cells were given."""
    tori: Cells = field(repr=False, compare=False)
    """The first cells of each point."""
    proved: bool
    """Whether the rule was proved to conserve. If not, its balance was watched at every step."""
    ends_joined: bool = field(repr=False)
    """Whether the rule has a boundary, which these tori do not."""
    is_preview: bool = field(repr=False, compare=False)
    """Whether its runs are still shorter than was planned."""
    rule: Rule = field(repr=False, compare=False)
    is_stored: bool = field(default=False, repr=False, compare=False)
    """Whether it came from the store, and was not measured just now."""

    JSON_KEYS = (
        *("density", "flow", "closed", "period", "width", "seed", "steps"),
        *("current", "error", "start", "settled", "filling", "proved"),
    )

    @property
    def filling(self) -> dict[str, Any] | None:
        """Name the states that fill the tori, and count the fixed cells that were kept."""
        if self.ground is None:
            return None
        counts = self.ground.fixed_counts()
        return {
            "states": [self.states[state] for level in self.ground.levels for state in level],
            "fixed": {self.states.labels[state]: count for state, count in counts.items()},
        }

    @property
    def width(self) -> int:
        return self.shape[-1]

    @property
    def flow(self) -> tuple[float, ...]:
        return tuple(current[-1] for current in self.current)

    @property
    def error(self) -> tuple[float | None, ...]:
        return tuple(errors[-1] if errors else None for errors in self.errors)

    @property
    def closed(self) -> tuple[bool, ...]:
        """True where the flow is exact for its torus."""
        return tuple(period is not None for period in self.period)


@dataclass(frozen=True)
class FlowPlan:
    """What to measure. A size that is None gets a default that suits the dimension."""

    width: int | None = None
    height: int | None = None
    seed: int = 0
    points: int | None = None
    steps: int | None = None
    start: str = "random"
    cells: Cells | None = None
    """One given torus, in place of all the densities."""
    store: Store | None = None

    def shape(self, rule: Rule) -> tuple[int, ...]:
        if self.cells is not None:
            return tuple(self.cells.shape)
        side = _RING if rule.dimension == 1 else max(2, round(_GRID ** (1 / rule.dimension)))
        default = whole_tiles([side] * rule.dimension, rule.schedule.tile)
        height = self.width if self.height is None else self.height
        lanes = rule.initial.height
        # A start of a few rows is a road with so many lanes, and not a small square.
        if rule.dimension == 2 and lanes and lanes <= _MOST_LANES and lanes != rule.initial.width:
            length = min(_RING, _GRID // lanes)
            default = (lanes, length + -length % rule.schedule.tile[1])
            height = self.height
        asked = (height,) * (rule.dimension - 1) + (self.width,)
        return tuple(
            own if size is None else size for size, own in zip(asked, default, strict=True)
        )


def given_cells(rule: Rule, start: Start, plan: FlowPlan) -> Cells:
    if plan.points is not None or plan.start != "random":
        raise InputError("given cells are one point of the curve, and take no points or start")
    return first_cells(start.adjusted(plan.width, plan.height, keep_cells=True), rule, ROOM)


def growing_curves(rule: Rule, plan: FlowPlan, progress: Progress) -> Iterator[Curve]:
    """Yield the curve as it stands every few steps, and last of all the finished one."""
    given = rule
    rule = rule.on_torus()
    # A bad plan is refused before the wait for a proof.
    _sizes(rule, plan)
    key = _key(rule, plan)
    record = plan.store.get(key) if plan.store and key else None
    proved = bool(record and record["proved"])
    # Repeating marks become part of the rule once they are proved, which bears on its tori.
    if not proved or rule.schedule.repeating_marks:
        verdict = _quick_verdict(rule, progress)
        proved = bool(verdict)
        rule = verdict.proved_rule
    shape, points = _sizes(rule, plan)
    ground, branches = _starts(rule, plan, shape, points, progress)
    tori = np.concatenate(list(branches.values()))
    shape = tori.shape[1:]
    steps = _default_steps(rule, shape) if plan.steps is None else plan.steps
    limits.KEPT_CELLS.enforce(steps * len(tori) * rule.dimension)
    require_feasible(tori, steps)
    density = tuple(rule.states.total(torus) / torus.size for torus in tori)
    starts = tuple(name for name, part in branches.items() for _ in part)
    branch_ends = np.cumsum([len(part) for part in branches.values()])[:-1]
    meter = OrbitMeter(rule, tori, plan.seed, proved, ground.pin() if ground else None)

    def curve_so_far(is_preview: bool) -> Curve:
        currents, errors, *evidence = meter.currents()
        by_branch = (np.split(each, branch_ends) for each in evidence)
        settled = np.concatenate(list(map(settled_along_curve, *by_branch)))
        return Curve(
            density,
            tuple(map(tuple, currents.tolist())),
            tuple(None if math.isnan(row[0]) else tuple(row) for row in errors.tolist()),
            tuple(meter.periods),
            tuple(settled.tolist()),
            starts,
            shape,
            plan.seed,
            meter.time,
            rule.schedule.is_random,
            rule.states,
            meter.zero,
            ground,
            tori,
            proved,
            bool(given.boundary),
            is_preview,
            given,
        )

    if record and record["density"] == list(density):
        yield replace(curve_so_far(is_preview=False), is_stored=True, **_from_record(record))
        return
    stage = "Running all densities"
    spare_updates = limits.SETTLING_UPDATES.most if plan.steps is None else 0
    for doublings in range(limits.SETTLING_DOUBLINGS.most + 1):
        while meter.time < steps and meter.open.size:
            if meter.time and meter.time % max(_STEPS_BETWEEN_CURVES, meter.time // 256 * 16) == 0:
                yield curve_so_far(is_preview=not doublings)
            progress(stage, meter.time / steps)
            meter.step()
            if meter.has_leaked:
                raise not_conserving(_WORK, "A run lost its balance; 'measure' shows where")
        curve = curve_so_far(is_preview=False)
        yield curve
        meter.stop([row for row, point in enumerate(meter.open) if curve.settled[point]])
        spare_updates -= meter.open.size * math.prod(shape) * steps
        if spare_updates < 0 or not meter.open.size:
            break
        stage = "Running on where the flow has not settled"
        steps *= 2
    if plan.store and key:
        plan.store.put(key, {name: getattr(curve, name) for name in (*_STORED, "proved")})


def _key(rule: Rule, plan: FlowPlan) -> str | None:
    rule_digest = digest_of_rule(rule) if plan.store else None
    settings = replace(plan, cells=None, store=None)
    return rule_digest and digest("flow", rule_digest, rule.initial, plan.cells, settings)


def _from_record(record: dict[str, Any]) -> dict[str, Any]:
    def frozen(value: Any) -> Any:
        return tuple(map(frozen, value)) if isinstance(value, list) else value

    return {name: frozen(record[name]) for name in _STORED}


def _sizes(rule: Rule, plan: FlowPlan) -> tuple[tuple[int, ...], int]:
    """Check the plan, and give the shape of a torus and the number of densities."""
    shape = plan.shape(rule)
    points = (101 if rule.dimension == 1 else 21) if plan.points is None else plan.points
    if min(*shape, 1 if plan.steps is None else plan.steps, points - 1) < 1 or plan.seed < 0:
        raise InputError("a flow curve needs a cell, a step, two points and a seed of 0 or more")
    if rule.dimension == 1 and plan.height is not None:
        raise InputError("a ring has no height")
    rule.schedule.require_fit(shape)
    count = points * len(branches_named(plan.start)) if plan.cells is None else 1
    limits.FLOW_CELLS.enforce(math.prod(shape) * count)
    return shape, points


def _quick_verdict(rule: Rule, progress: Progress) -> Verdict:
    """Refuse a rule that does not conserve, but do not wait long for a proof."""
    with budget.allowing(min(budget.seconds_allowed(), limits.FLOW_PROOF_SECONDS.most)):
        verdict = check(rule, progress)
    if verdict.conserving is False:
        raise not_conserving(_WORK, verdict.hint)
    limits.FLOW_VALUES.enforce(max(map(abs, rule.states.weights())))
    return verdict


def _starts(
    rule: Rule, plan: FlowPlan, shape: tuple[int, ...], points: int, progress: Progress
) -> tuple[Ground | None, dict[str, Cells]]:
    """Give the ground and the tori of each branch."""
    branches = branches_named(plan.start)
    if plan.cells is not None:
        return None, {"given": plan.cells[None]}
    ground = ground_of(rule, shape, bool(plan.width or plan.height), progress)
    limits.FLOW_CELLS.enforce(
        ground.cells.size * points * len(branches), "the rule's start sets the size"
    )
    return ground, {name: flow_starts(rule, ground, points, name, plan.seed) for name in branches}


def _default_steps(rule: Rule, shape: tuple[int, ...]) -> int:
    """Choose the length of a run. A noisy one never closes, so it needs many steps."""
    least = 2000 if rule.schedule.noise or rule.dimension > 1 else 64
    return max(2 * shape[-1], least)
