"""Carrying a measurement out: which runs step together, in what order, and for how long."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, NotApplicableError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.conservation.examples.shrinking import cut_down
from ncca_tui.engine.measuring.points.measurement import Measurement, Point
from ncca_tui.engine.measuring.points.setups import Setup, StartOptions, setups_of
from ncca_tui.engine.measuring.points.sweeps import Sweep, coarseness, points_of
from ncca_tui.engine.measuring.points.trials import Outcome, Span, Trial, outcomes_of
from ncca_tui.engine.measuring.sharing import Sharing
from ncca_tui.engine.running.runs import seam_of_marks

_CELLS_IN_A_STACK = 2**16
_CHEAP_UPDATES = 2**28
_FEW_POINTS = 32
_LEAST_STEPS = 1000
_LENGTHENING = 4
_MOST_LENGTHENINGS = 2


@dataclass(frozen=True)
class Plan:
    sweeps: tuple[Sweep, ...] = ()
    quantities: tuple[str, ...] = ()
    """Formulas that replace the rule's own quantities."""
    profile: bool = False
    runs: int = 8
    warmup: int | None = None
    steps: int | None = None
    start: StartOptions = field(default_factory=StartOptions)
    sharing: Sharing = field(default_factory=Sharing)

    def __post_init__(self) -> None:
        if self.runs < 1 or (self.warmup or 0) < 0 or (self.steps is not None and self.steps < 1):
            raise InputError("a measurement needs a run, a step and a warmup of 0 or more")


def growing_measurements(
    rule: Rule, plan: Plan, progress: Progress, warn: Callable[[str], None] = lambda _: None
) -> Iterator[Measurement]:
    """Yield the measurement whenever more points are done, and last of all the finished one."""
    rule.require_whole()
    points = points_of(plan.sweeps)
    limits.MEASURED_RUNS.enforce(len(points) * plan.runs)
    # The ends of a sweep are the likeliest to be refused, so they are read before the rest.
    ends = [{each.name: end(each.values) for each in plan.sweeps} for end in (max, min)]
    if len(points) > _FEW_POINTS:
        setups_of(rule, ends, plan.quantities, plan.start, progress)
    setups = setups_of(rule, points, plan.quantities, plan.start, progress)
    if rule.weights is None and (plan.profile or not setups[0].quantities):
        raise NotApplicableError("the states have names but no numbers", lacks="numbers")
    seeds = [_seeds(setup, number, plan.runs) for number, setup in enumerate(setups)]
    cells = [math.prod(setup.shape) * len(own) for setup, own in zip(setups, seeds, strict=True)]
    limits.PROFILE_CELLS.enforce(sum(math.prod(each.shape) for each in setups) * plan.profile)
    span = _first_span(plan, setups, sum(cells))
    limits.STEPS.enforce(sum(span))
    limits.CELL_UPDATES.enforce(sum(span) * sum(cells), "ask for fewer points, runs or steps")
    result = Measurement(rule, plan.sweeps, setups, [None] * len(setups))
    result = replace(result, warnings=_warnings(rule, plan, setups))
    yield result
    due = sorted(range(len(setups)), key=coarseness(plan.sweeps).__getitem__)
    stage = ""

    def report(share: float) -> None:
        progress(stage or f"Measured {len(result.points):,} of {len(setups):,} points", share)

    spare_updates = limits.SETTLING_UPDATES.most if plan.warmup is plan.steps is None else 0
    for _ in range(1 + _MOST_LENGTHENINGS):
        trials = {at: [Trial(setups[at], seed) for seed in seeds[at]] for at in due}
        for done in _outcomes(trials, span, plan, report, warn):
            result = _with_points(result, done, seeds, span, progress)
            yield result
        unsettled = (at for at in due if (point := result.slots[at]) and not point.settled)
        due = [at for at in unsettled if len(seeds[at]) > 1 or not setups[at].rule.is_random]
        span = Span(_LENGTHENING * span.warmup, _LENGTHENING * span.steps)
        spare_updates -= sum(span) * sum(cells[at] for at in due)
        if spare_updates < 0 or not due:
            break
        stage = "Running longer where it has not settled"
    yield replace(result, finished=True)


def _seeds(setup: Setup, number: int, runs: int) -> list[int]:
    """Give each run a seed. Where nothing is left to chance, one run says it all."""
    is_certain = setup.start.cells is not None and not setup.rule.is_random
    sequence = np.random.SeedSequence(setup.start.seed, spawn_key=(2, number))
    return list(sequence.generate_state(1 if is_certain else runs).tolist())


def _first_span(plan: Plan, setups: Sequence[Setup], cells: int) -> Span:
    """Allow ten crossings of the lattice, and measure for longer where that is cheap."""
    period = math.lcm(*(setup.rule.schedule.period for setup in setups))
    least = max(_LEAST_STEPS, 10 * max(max(setup.shape) for setup in setups))
    least += -least % (2 * period)
    steps = least * min(8, max(1, _CHEAP_UPDATES // (cells * least)))
    return Span(max(least, steps // 4) if plan.warmup is None else plan.warmup, plan.steps or steps)


def _warnings(rule: Rule, plan: Plan, setups: Sequence[Setup]) -> tuple[str, ...]:
    start = setups[0].start
    seams = (seam_of_marks(setup.rule, setup.shape) for setup in setups)
    warnings = (*start.warnings, *itertools.islice(filter(None, seams), 1))
    weights = rule.weights or ()
    walls = {at for end in rule.boundary for at in end.states if weights and not weights[at]}
    for wall in walls & set(rule.states.scattered) if start.cells is None and not start.mix else ():
        name = rule.states.captions[wall]
        warnings += (
            f"the random start scatters {name} too; a 'mix' in 'initial' can leave it out",
        )
    if rule.initial.cells is not None and any(setup.start.cells is None for setup in setups):
        return (
            *warnings,
            "random cells take the place of the rule's start, and of any walls in it",
        )
    return warnings


def _outcomes(
    trials: dict[int, list[Trial]],
    span: Span,
    plan: Plan,
    report: Callable[[float], None],
    warn: Callable[[str], None],
) -> Iterator[dict[int, list[Outcome]]]:
    """Run the trials of some points, and yield the outcomes of those that each stack completes."""
    stacks = _stacks(trials, plan.sharing)
    total = sum(map(len, stacks))
    done = 0

    def task(stack: list[tuple[int, Trial]]) -> Callable[[], list[Outcome]]:
        def within(_: str, share: float | None) -> None:
            report((done + len(stack) * (share or 0)) / total)

        own = [trial for _, trial in stack]
        return partial(
            outcomes_of, own, span, plan.profile, within if plan.sharing.is_here else silent
        )

    found: dict[int, list[Outcome]] = defaultdict(list)
    results = plan.sharing.outcomes(map(task, stacks), lambda: report(done / total), warn)
    for outcomes, stack in zip(results, stacks, strict=True):
        done += len(stack)
        for (at, _), outcome in zip(stack, outcomes, strict=True):
            found[at].append(outcome)
        yield {at: found.pop(at) for at in list(found) if len(found[at]) == len(trials[at])}


def _stacks(trials: dict[int, list[Trial]], sharing: Sharing) -> list[list[tuple[int, Trial]]]:
    """Stack the trials that step alike, keeping the points' order as far as can be."""
    alike: dict[object, list[tuple[int, Trial]]] = defaultdict(list)
    for at, own in trials.items():
        setup = own[0].setup
        alike[id(setup.rule), setup.shape] += [(at, trial) for trial in own]
    stacks = []
    for group in alike.values():
        count = math.ceil(len(group) * math.prod(group[0][1].setup.shape) / _CELLS_IN_A_STACK)
        # Larger stacks are quicker, but a small sweep should show its first points soon.
        count = -(-count // 2) if count > 8 else count
        if len(alike) == 1:
            count += -count % sharing.jobs
        size = math.ceil(len(group) / count)
        stacks += [group[first : first + size] for first in range(0, len(group), size)]
    turns = {at: turn for turn, at in enumerate(trials)}
    return sorted(stacks, key=lambda stack: turns[stack[0][0]])


def _with_points(
    result: Measurement,
    done: dict[int, list[Outcome]],
    seeds: Sequence[Sequence[int]],
    span: Span,
    progress: Progress,
) -> Measurement:
    slots = list(result.slots)
    witness = result.witness
    for at, outcomes in done.items():
        setup = result.setups[at]
        slots[at] = Point.of(setup, seeds[at], span, outcomes)
        leak = next((outcome.leak for outcome in outcomes if outcome.leak), None)
        if leak and not witness:
            witness = _witness(setup.rule.on_torus(), leak, progress)
    return replace(result, slots=slots, witness=witness)


def _witness(rule: Rule, leak: Snapshot, progress: Progress) -> Witness:
    claim = Claim.of(rule)
    return Witness(claim, cut_down(claim, leak, progress), shortest=False)
