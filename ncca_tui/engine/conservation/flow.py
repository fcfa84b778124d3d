"""Steady flow against density, with the rings of all densities stepped together."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Array, Cells, cell_type
from ncca_tui.engine.automaton.display import Displayable
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.running import require_feasible
from ncca_tui.engine.conservation.flux import Flux
from ncca_tui.engine.conservation.particles import Particles
from ncca_tui.engine.conservation.verdict import require_conserving

WIDTH, POINTS = 1000, 101
_SHORTEST_WATCH = 16
_STEPS_BETWEEN_CURVES = 16


@dataclass(frozen=True)
class Curve(Displayable):
    """One random ring for each density. Flow is net particles moving right, per cell and step."""

    density: tuple[float, ...]
    flow: tuple[float, ...]
    period: tuple[int | None, ...]
    """The period, up to a shift, of each orbit that was seen to close."""
    width: int
    seed: int
    steps: int

    @property
    def closed(self) -> tuple[bool, ...]:
        """True where the flow is exact for its ring; else it is a mean over the later steps."""
        return tuple(period is not None for period in self.period)


def flow(
    rule: Rule,
    width: int = WIDTH,
    seed: int = 0,
    points: int = POINTS,
    steps: int | None = None,
    progress: Progress = silent,
) -> Curve:
    """The fundamental diagram of a conserving one-dimensional rule."""
    return deque(growing_curves(rule, width, seed, points, steps, progress), maxlen=1)[0]


def growing_curves(
    rule: Rule, width: int, seed: int, points: int, steps: int | None, progress: Progress
) -> Iterator[Curve]:
    """The curve as it stands every few steps, and last of all the finished one."""
    rule.require_1d("a flow curve")
    steps = max(2 * width, 64) if steps is None else steps
    if min(width, steps, points - 1) < 1 or seed < 0:
        raise InputError("a flow curve needs a cell, a step, two points and a seed of 0 or more")
    limits.FLOW_CELLS.enforce(width * points)
    limits.KEPT_CELLS.enforce(steps * points)
    require_conserving(rule, "a flow curve", progress)
    limits.FLOW_VALUES.enforce(max(map(abs, rule.states.numbers())))
    rings = _rings(rule, width, seed, points)
    require_feasible(rings, steps)
    density = tuple(rule.states.total(ring) / width for ring in rings)
    run = _Run(Particles(Flux(rule)), rings, steps)
    while run.time < steps and run.open.size:
        progress("Running all densities", run.time / steps)
        run.step()
        if run.time % _STEPS_BETWEEN_CURVES == 0 or run.time == steps or not run.open.size:
            yield Curve(density, run.flows(), tuple(run.periods), width, seed, run.time)


def _rings(rule: Rule, width: int, seed: int, points: int) -> Cells:
    """From empty to full: particles are dropped at random into the places that cells have."""
    random, top = np.random.default_rng(seed), rule.q - 1
    by_rank = np.argsort(np.array(rule.states.numbers(), object)).astype(cell_type(rule.q))
    limits.FLOW_PLACES.enforce(width * top)
    totals = np.unique(np.rint(np.linspace(0, width * top, points)).astype(int))
    rings = [by_rank[random.multivariate_hypergeometric([top] * width, total)] for total in totals]
    return np.array(sorted(rings, key=rule.states.total))


class _Run:
    """Each ring is compared with an earlier copy of itself, which is renewed ever less often."""

    def __init__(self, particles: Particles, rings: Cells, steps: int) -> None:
        self._particles, self._rings, self._width = particles, rings, rings.shape[1]
        self.time = 0
        self.open = np.arange(len(rings))
        self.periods: list[int | None] = [None] * len(rings)
        self._exact = np.zeros(len(rings))
        self._moved = np.zeros((steps, len(rings)), np.int64)
        self._behind = np.arange(self._width, dtype=np.int64)[::-1].copy()
        self._moment = self._moments(rings)
        self._remember()

    def _moments(self, rings: Cells) -> Array:
        return np.asarray(self._particles.heights.take(rings) @ self._behind)

    def _remember(self) -> None:
        self._since = self.time
        pairs = zip(self.open.tolist(), self._rings, strict=True)
        self._earlier = {point: ring.tobytes() * 2 for point, ring in pairs}

    def step(self) -> None:
        before, rings = self._rings, self._particles.flux.rule.step(self._rings)
        # Each boundary passes what entered the ring, less what the cells before it gained.
        moment = self._moments(rings)
        moved = self._width * self._particles.entering(before) + self._moment - moment
        self._moved[self.time, self.open] = moved
        alike = (moved == self._moved[self._since, self.open]) & (self.time > self._since)
        closing = [
            row for row in np.flatnonzero(alike) if self._closes(self.open[row], before[row])
        ]
        self.time += 1
        self._rings, self._moment = rings, moment
        if closing:
            self.open, self._rings, self._moment = (
                np.delete(array, closing, axis=0) for array in (self.open, rings, moment)
            )
        if self.time - self._since > max(_SHORTEST_WATCH, self.time // 4):
            self._remember()

    def _closes(self, point: int, ring: Cells) -> bool:
        found = -1
        while (found := self._earlier[point].find(ring.tobytes(), found + 1)) >= 0:
            if found % ring.itemsize == 0:
                self.periods[point] = period = self.time - self._since
                moved = sum(self._moved[self._since : self.time, point].tolist())
                self._exact[point] = moved / (period * self._width)
                return True
        return False

    def flows(self) -> tuple[float, ...]:
        flows = self._exact.copy()
        recent = self._moved[self.time // 2 : self.time]
        flows[self.open] = recent.mean(axis=0)[self.open] / self._width
        return tuple(flows.tolist())
