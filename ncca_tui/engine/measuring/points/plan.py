"""Carrying a measurement out: its points, how long they run, and which need not run again."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.measuring.observers import CURRENT
from ncca_tui.engine.measuring.points.findings import Findings
from ncca_tui.engine.measuring.points.leaks import witness_of
from ncca_tui.engine.measuring.points.measurement import Measurement, Point
from ncca_tui.engine.measuring.points.setups import Chosen, Setup, StartOptions, setups_of
from ncca_tui.engine.measuring.points.stacks import outcomes_by_point
from ncca_tui.engine.measuring.points.subjects import Asked
from ncca_tui.engine.measuring.points.sweeps import Sweep, coarseness, points_of
from ncca_tui.engine.measuring.points.trials import Outcome, Span, Trial
from ncca_tui.engine.measuring.sharing import Sharing
from ncca_tui.engine.measuring.store import Store, digest, digest_of_rule
from ncca_tui.engine.running.runs import seam_of_marks

_CHEAP_UPDATES = 2**28
_FEW_POINTS = 32
_LEAST_STEPS = 1000
_LENGTHENING = 4
_MOST_LENGTHENINGS = 2
_SETTLING_EFFORT = 8
"""How many times the work of the first runs may go into longer ones."""


@dataclass(frozen=True)
class Plan:
    sweeps: tuple[Sweep, ...] = ()
    asked: Asked = field(default_factory=Asked)
    runs: int = 8
    warmup: int | None = None
    steps: int | None = None
    start: StartOptions = field(default_factory=StartOptions)
    sharing: Sharing = field(default_factory=Sharing)
    at: tuple[Chosen, ...] = ()
    """Single points, in place of sweeps."""
    store: Store | None = None

    def __post_init__(self) -> None:
        if self.runs < 1 or (self.warmup or 0) < 0 or (self.steps is not None and self.steps < 1):
            raise InputError("a measurement needs a run, a step and a warmup of 0 or more")
        if self.at and self.sweeps:
            raise InputError(
                "chosen points ('at') take the place of a sweep; give one or the other"
            )
        if self.asked.lasting is not None and self.warmup:
            raise InputError(
                "a run that ends by itself ('while') counts from time 0, with no warmup"
            )

    @property
    def begins_at_once(self) -> bool:
        """Whether it is about the way from the start, and not about the steady state."""
        has_series = any(view.is_series for view in self.asked.views)
        return has_series or self.asked.lasting is not None


def growing_measurements(
    rule: Rule, plan: Plan, progress: Progress, warn: Callable[[str], None] = lambda _: None
) -> Iterator[Measurement]:
    """Yield the measurement whenever more points are done, and last of all the finished one."""
    rule.require_whole()
    setups = _setups(rule, plan, progress)
    work = _Work(rule, plan, setups, progress, warn)
    span = _first_span(plan, setups, sum(work.cells))
    updates = sum(span) * sum(work.cells)
    _require_feasible(plan, setups, span, updates)
    yield work.result
    due = list(range(len(setups)))
    if plan.sweeps:
        due.sort(key=coarseness(plan.sweeps).__getitem__)
    yield from work.measure(due, span, "")
    may_lengthen = plan.warmup is plan.steps is None and not plan.begins_at_once
    spare_updates = max(limits.SETTLING_UPDATES.most, _SETTLING_EFFORT * updates)
    for _ in range(_MOST_LENGTHENINGS * may_lengthen):
        due = [at for at in due if (point := work.result.slots[at]) and not point.settled]
        # The runs go on, and all that they have done so far becomes their warm-up.
        span = Span(sum(span), _LENGTHENING * span.steps)
        spare_updates -= span.steps * sum(work.cells[at] for at in due)
        if spare_updates < 0:
            break
        yield from work.measure(due, span, "Running longer where it has not settled")
    yield replace(work.result, finished=True)


def _setups(rule: Rule, plan: Plan, progress: Progress) -> list[Setup]:
    points = plan.at or [Chosen(settings) for settings in points_of(plan.sweeps)]
    limits.SWEPT_POINTS.enforce(len(points))
    limits.MEASURED_RUNS.enforce(len(points) * plan.runs)
    if plan.sweeps and len(points) > _FEW_POINTS:
        # The ends of a sweep are the likeliest to be refused, so they are read before the rest.
        ends = [Chosen({each.name: end(each.values) for each in plan.sweeps}) for end in (max, min)]
        setups_of(rule, ends, plan.asked, plan.start, progress)
    return setups_of(rule, points, plan.asked, plan.start, progress)


def _first_span(plan: Plan, setups: Sequence[Setup], cells: int) -> Span:
    """Allow ten crossings of the lattice, and measure for longer where that is cheap."""
    period = math.lcm(*(setup.period for setup in setups))
    least = max(_LEAST_STEPS, 10 * max(max(setup.shape) for setup in setups))
    least += -least % (2 * period)
    steps = least * min(8, max(1, _CHEAP_UPDATES // (cells * least)))
    warmup = 0 if plan.begins_at_once else max(least, steps // 4)
    return Span(warmup if plan.warmup is None else plan.warmup, plan.steps or steps)


def _require_feasible(plan: Plan, setups: Sequence[Setup], span: Span, updates: int) -> None:
    limits.STEPS.enforce(sum(span))
    limits.CELL_UPDATES.enforce(updates, "ask for fewer points, runs or steps")
    sizes = (view.size(setup.shape, span.steps) for setup in setups for view in plan.asked.views)
    count = len(setups[0].subjects.observed)
    limits.VIEW_VALUES.enforce(count * sum(sizes), "ask for fewer points, or thin a series out")


class _Work:
    """The points that are done, and the cells from which their runs could go on."""

    def __init__(
        self,
        rule: Rule,
        plan: Plan,
        setups: Sequence[Setup],
        progress: Progress,
        warn: Callable[[str], None],
    ) -> None:
        self._plan = plan
        self._progress = progress
        self._warn = warn
        self._seeds = [_seeds(setup, number, plan.runs) for number, setup in enumerate(setups)]
        pairs = zip(setups, self._seeds, strict=True)
        self.cells = [math.prod(setup.shape) * len(seeds) for setup, seeds in pairs]
        self._rule_digest = digest_of_rule(rule) if plan.store else None
        self._last_cells: dict[int, list[Cells]] = {}
        self._has_sought_witness = False
        self.result = Measurement(
            rule,
            plan.sweeps,
            setups,
            [None] * len(setups),
            warnings=_warnings(rule, setups),
            observes_formulas=bool(plan.asked.observables),
        )

    def measure(self, due: Sequence[int], span: Span, stage: str) -> Iterator[Measurement]:
        """Take these points from the store, or else run them."""
        stored = {at: found for at in due if (found := self._stored(at, span))}
        trials = {at: self._trials(at) for at in due if at not in stored}
        self._last_cells = {}
        if stored:
            yield self._take(stored, span, is_stored=True)
        if not trials:
            return

        def report(share: float) -> None:
            count = f"Measured {len(self.result.points):,} of {len(self.cells):,} points"
            self._progress(stage or (count if self.cells[1:] else "Running"), share)

        for done in outcomes_by_point(trials, span, self._plan.sharing, report, self._warn):
            findings = {at: self._findings(at, span, outcomes) for at, outcomes in done.items()}
            yield self._take(findings, span, is_stored=False)

    def _trials(self, at: int) -> list[Trial]:
        setup = self.result.setups[at]
        pairs = itertools.zip_longest(self._seeds[at], self._last_cells.get(at, ()))
        return [Trial(setup, seed, cells) for seed, cells in pairs]

    def _key(self, at: int, span: Span) -> str:
        setup = self.result.setups[at]
        settings = (sorted(setup.settings.items()), setup.start, setup.shape)
        return digest(
            "point", self._rule_digest, *settings, self._seeds[at], span, self._plan.asked
        )

    def _stored(self, at: int, span: Span) -> Findings | None:
        store = self._plan.store
        record = store.get(self._key(at, span)) if store and self._rule_digest else None
        return Findings.from_record(record) if record else None

    def _findings(self, at: int, span: Span, outcomes: Sequence[Outcome]) -> Findings:
        findings = Findings.of(self.result.setups[at], span, outcomes)
        if self._plan.store and self._rule_digest:
            self._plan.store.put(self._key(at, span), findings.as_record())
        # Runs that have leaked begin again, since a resumed run would not know of the leak.
        currents = (each for key, each in findings.estimates.items() if key.view == CURRENT)
        has_lost = any(np.isnan(each.mean).any() for each in currents)
        if findings.steps_needed and not (findings.leak or has_lost):
            self._last_cells[at] = [outcome.last_cells for outcome in outcomes]
        return findings

    def _take(self, done: dict[int, Findings], span: Span, is_stored: bool) -> Measurement:
        slots = list(self.result.slots)
        witness = self.result.witness
        for at, findings in done.items():
            setup = self.result.setups[at]
            slots[at] = point = Point(setup, self._seeds[at], span, findings, is_stored)
            if findings.leak and not self._has_sought_witness:
                self._has_sought_witness = True
                witness = witness_of(self.result.rule, point, self._progress)
        self.result = replace(self.result, slots=slots, witness=witness)
        return self.result


def _seeds(setup: Setup, number: int, runs: int) -> list[int]:
    sequence = np.random.SeedSequence(setup.start.seed, spawn_key=(2, number))
    return list(sequence.generate_state(1 if setup.has_one_run else runs).tolist())


def _warnings(rule: Rule, setups: Sequence[Setup]) -> tuple[str, ...]:
    start = setups[0].start
    seams = (seam_of_marks(setup.rule, setup.shape) for setup in setups)
    of_starts = dict.fromkeys(warning for setup in setups for warning in setup.start.warnings)
    warnings = (*of_starts, *itertools.islice(filter(None, seams), 1))
    weights = rule.weights or ()
    walls = {at for end in rule.boundary for at in end.states if weights and not weights[at]}
    is_filled = any(0 not in (each.start.density, each.start.total) for each in setups)
    scatters_all = start.cells is None and is_filled and not start.mix
    for wall in walls & set(rule.states.scattered) if scatters_all else ():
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
