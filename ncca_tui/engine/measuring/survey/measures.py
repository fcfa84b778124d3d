"""What a survey measures. docs/commands.md defines each measure.

All rules of a shape get the same starts, so that a rule's figures do not depend on its company.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, word_numbers
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.engine.measuring import settling
from ncca_tui.engine.measuring.currents.meter import Meter
from ncca_tui.engine.measuring.currents.zero import current_zero
from ncca_tui.engine.measuring.flow.ground import Ground, ground_of
from ncca_tui.engine.measuring.flow.starts import flow_starts
from ncca_tui.engine.measuring.steps import Recorder, Surroundings
from ncca_tui.engine.measuring.survey.stack import Stack
from ncca_tui.engine.relabel.laws import find_laws
from ncca_tui.engine.rewriting.reversibility import (
    can_be_reversed,
    check_reversible,
    reversible_rows,
)
from ncca_tui.engine.running.run import Run
from ncca_tui.engine.space.lattice import whole_tiles
from ncca_tui.engine.space.neighborhood import Neighborhood

Row = dict[str, Any]

UNSETTLED = "unsettled"
"""The key that marks a row whose flow has not settled."""
_RING = 128
_CELLS_ON_A_GRID = 256
_STARTS = 32
_SPREAD_STEPS = 63
_DENSITIES = 25
_SETTLING_STEPS = 128
_FLOWING_STEPS = 64
_MOST_BLOCKS = 256


class StackRuns:
    """The runs of one stack."""

    def __init__(self, stack: Stack, seed: int, starts: int = _STARTS) -> None:
        self._stack = stack
        self._seed = seed
        self._rule = rule = stack.like.on_torus()
        side = (
            _RING
            if rule.dimension == 1
            else max(2, round(_CELLS_ON_A_GRID ** (1 / rule.dimension)))
        )
        self._shape = whole_tiles([side] * rule.dimension, rule.schedule.tile)
        limits.FLOW_CELLS.enforce(_DENSITIES * math.prod(self._shape))
        random = np.random.default_rng(seed)
        self._starts = random.integers(rule.q, size=(starts, *self._shape)).astype(
            cell_type(rule.q)
        )

    def _run(self, starts: Cells, steps: int) -> Run:
        """Run every rule of the stack from the same starts."""
        cells = np.repeat(starts[None], len(self._stack), axis=0)
        run = Run(self._rule, cells, self._seed, self._stack.step)
        for _ in range(steps):
            run.step()
        return run

    @cached_property
    def _late(self) -> list[Cells]:
        """The last two configurations from the random starts."""
        run = self._run(self._starts, _SPREAD_STEPS - 1)
        return [run.step().cells, run.cells]

    def entropy(self) -> list[float]:
        q = self._rule.q
        length = max(length for length in (1, 2, 3) if length == 1 or q**length <= _MOST_BLOCKS)
        blocks = word_numbers(Neighborhood.window(0, length - 1).gather(self._late[-1]), q)
        entropies = []
        for own in blocks.reshape(len(blocks), -1):
            counts = np.bincount(own)
            shares = counts[counts > 0] / own.size
            entropies.append(
                abs(float((shares * np.log(shares)).sum())) / length / math.log(max(q, 2))
            )
        return entropies

    def damage(self) -> list[float]:
        changed = self._starts.reshape(len(self._starts), -1).copy()
        changed[:, 0] = (changed[:, 0].astype(int) + 1) % self._rule.q
        last = self._run(changed.reshape(self._starts.shape), _SPREAD_STEPS)
        differing = (last.cells != self._late[-1]).reshape(len(self._stack), -1)
        return list((differing.sum(axis=1) / len(changed)).tolist())

    def drift(self) -> Array:
        """Give, for each rule and input, the share of late cells that copy that input."""
        before, after = self._late
        copies = [
            (cells == after).reshape(len(after), -1)
            for cells in self._rule.neighborhood.gather(before)
        ]
        return np.asarray(np.mean(copies, axis=2).T)

    def flow(self) -> list[float | None]:
        return [each and each[0] for each in self._peaks]

    def unsettled(self) -> list[bool]:
        return [bool(each and not each[1]) for each in self._peaks]

    @cached_property
    def _peaks(self) -> list[tuple[float, bool] | None]:
        """For each conserving rule its greatest flow, and whether that has settled."""
        rule = self._rule
        known = rule.states.weighed and max(rule.states.heights()) <= limits.PARTICLES.most
        verdicts = (check(each) if known else None for each in self._stack.rules())
        conserving = [bool(verdict and not verdict.multiple_of) for verdict in verdicts]
        if not any(conserving):
            return [None] * len(conserving)
        if self._stack.tables is None:
            ground = ground_of(rule, self._shape, False, silent)
        else:
            ground = Ground.bare(rule.states, self._shape, range(rule.q))
        limits.FLOW_CELLS.enforce(_DENSITIES * ground.cells.size)
        starts = flow_starts(rule, ground, _DENSITIES, "random", self._seed)
        period = rule.schedule.period
        steps = _FLOWING_STEPS + -_FLOWING_STEPS % period
        run = self._run(starts, _SETTLING_STEPS)
        meter = Meter.by_cuts(rule, Total(rule.states.weights()), True, self._stack.step)
        moved: list[Array] = []
        surroundings = Surroundings(rule, self._seed, ())
        recorder = Recorder(surroundings, lambda own: moved.append(meter.read(own).moved))
        run.watchers = [recorder]
        ends = settling.stretch_ends(steps, period)
        sums = []
        for end in ends:
            while run.time < _SETTLING_STEPS + end:
                run.step()
            recorder.flush()
            sums.append(np.sum(moved, axis=0))
        zero = np.array(current_zero(rule, starts).current, float)
        sizes = np.linalg.norm(sums[-1] / (steps * starts[0].size) - zero, axis=-1)
        means = np.diff(sums, axis=0, prepend=0).T / np.diff(ends, prepend=0)

        def peak_of(number: int) -> tuple[float, bool]:
            peak = int(sizes[number].argmax())
            deviations = settling.deviations(means[:, peak, number].T[None])
            # So few steps say nothing about a rule with noise, unless its flow never varies.
            is_noisy = rule.schedule.is_random and deviations.any()
            is_settled = not is_noisy and settling.lengthening(deviations) == 1
            return float(sizes[number, peak]), is_settled

        return [peak_of(number) if holds else None for number, holds in enumerate(conserving)]

    def laws(self) -> list[int | None]:
        found = map(find_laws, self._stack.rules())
        return [None if laws.method == "sampled" else len(laws.basis) for laws in found]

    def reversible(self) -> list[bool | None]:
        stack = self._stack
        if not can_be_reversed(self._rule):
            return [None] * len(stack)
        if stack.tables is not None and self._rule.neighborhood.is_window:
            return reversible_rows(stack.tables, self._rule)
        return [check_reversible(rule).reversible for rule in stack.rules()]


MEASURES: dict[str, Callable[[StackRuns], Sequence[Any]]] = {
    "flow": StackRuns.flow,
    "entropy": StackRuns.entropy,
    "damage": StackRuns.damage,
    "laws": StackRuns.laws,
    "reversible": StackRuns.reversible,
}


def measure_named(text: str) -> str:
    name = text.strip().lower()
    if name not in MEASURES:
        hint = suggestion(name, MEASURES) or f"; there are {', '.join(MEASURES)}"
        raise InputError(f"there is no measure {quoted(text)}{hint}")
    return name


def measured(stack: Stack, measures: Sequence[str], seed: int) -> list[Row]:
    trial = StackRuns(stack, seed)
    rows: list[Row] = [{"rule": name} for name in stack.names]
    for measure in measures:
        for row, value in zip(rows, MEASURES[measure](trial), strict=True):
            row[measure] = round(value, 6) if isinstance(value, float) else value
    for row in itertools.compress(rows, trial.unsettled()) if "flow" in measures else ():
        row[UNSETTLED] = True
    return rows
