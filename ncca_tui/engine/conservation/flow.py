"""Steady flow against density, with the tori of all densities stepped together."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.display import Displayable
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.plane import first_cells
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.running import require_feasible
from ncca_tui.engine.automaton.start import ROOM, Start
from ncca_tui.engine.conservation.flow_meter import FlowMeter
from ncca_tui.engine.conservation.flow_starts import branches_named, flow_starts
from ncca_tui.engine.conservation.verdict import require_conserving

_STEPS_BETWEEN_CURVES = 16


@dataclass(frozen=True)
class Curve(Displayable):
    """One torus for each point. A current is the net motion along an axis, per cell and step."""

    density: tuple[float, ...]
    current: tuple[tuple[float, ...], ...]
    errors: tuple[tuple[float, ...] | None, ...]
    """The standard error along each axis, where the current is a mean over the later steps."""
    period: tuple[int | None, ...]
    """The period, up to a shift, of each orbit that was seen to close."""
    start: tuple[str, ...]
    shape: tuple[int, ...]
    seed: int
    steps: int
    noisy: bool
    road: str | None = None
    """The state that fills the starts, where several weigh the least."""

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

    def shape(self, rule: Rule) -> tuple[int, ...]:
        if self.cells is not None:
            return tuple(self.cells.shape)
        side = 1000 if rule.dimension == 1 else max(2, round(4096 ** (1 / rule.dimension)))
        asked = (self.width if self.height is None else self.height,) * (rule.dimension - 1) + (
            self.width,
        )
        defaults = (side + -side % tile for tile in rule.schedule.tile)
        return tuple(
            default if size is None else size for size, default in zip(asked, defaults, strict=True)
        )


def given_cells(rule: Rule, start: Start, plan: FlowPlan) -> Cells:
    if plan.points is not None or plan.start != "random":
        raise InputError("given cells are one point of the curve, and take no points or start")
    return first_cells(start.adjusted(plan.width, plan.height, keep_cells=True), rule, ROOM)


def flow(rule: Rule, plan: FlowPlan, progress: Progress = silent) -> Curve:
    """The fundamental diagram of a conserving rule."""
    return deque(growing_curves(rule, plan, progress), maxlen=1)[0]


def growing_curves(rule: Rule, plan: FlowPlan, progress: Progress) -> Iterator[Curve]:
    """The curve as it stands every few steps, and last of all the finished one."""
    shape = plan.shape(rule)
    is_line = rule.dimension == 1
    points = (101 if is_line else 21) if plan.points is None else plan.points
    steps = _default_steps(rule, shape) if plan.steps is None else plan.steps
    if min(*shape, steps, points - 1) < 1 or plan.seed < 0:
        raise InputError("a flow curve needs a cell, a step, two points and a seed of 0 or more")
    if is_line and plan.height is not None:
        raise InputError("a ring has no height")
    rule.schedule.require_fit(shape)
    branches = branches_named(plan.start)
    count = points * len(branches) if plan.cells is None else 1
    limits.FLOW_CELLS.enforce(math.prod(shape) * count)
    limits.KEPT_CELLS.enforce(steps * count * rule.dimension)
    require_conserving(rule, "a flow curve", progress)
    limits.FLOW_VALUES.enforce(max(map(abs, rule.states.weights())))
    if plan.cells is None:
        rows = {
            name: flow_starts(rule, math.prod(shape), points, name, plan.seed) for name in branches
        }
    else:
        rows = {"given": plan.cells[None]}
    tori = np.concatenate(list(rows.values())).reshape(-1, *shape)
    starts = tuple(name for name, part in rows.items() for _ in part)
    require_feasible(tori, steps)
    density = tuple(rule.states.total(torus) / torus.size for torus in tori)
    is_ambiguous = plan.cells is None and rule.states.heights().count(0) > 1
    road = rule.states.labels[rule.states.lightest] if is_ambiguous else None
    meter = FlowMeter(rule, tori, steps, plan.seed)
    while meter.time < steps and meter.open.size:
        progress("Running all densities", meter.time / steps)
        meter.step()
        if (
            meter.time % max(_STEPS_BETWEEN_CURVES, meter.time // 256 * 16) == 0
            or meter.time == steps
            or not meter.open.size
        ):
            currents, errors = meter.currents()
            noisy = bool(rule.schedule.noise)
            yield Curve(
                density,
                currents,
                errors,
                tuple(meter.periods),
                starts,
                shape,
                plan.seed,
                meter.time,
                noisy,
                road,
            )


def _default_steps(rule: Rule, shape: tuple[int, ...]) -> int:
    """A noisy run never closes, so even a short ring needs many steps for a good mean."""
    least = 2000 if rule.schedule.noise or rule.dimension > 1 else 64
    return max(2 * shape[-1], least)
