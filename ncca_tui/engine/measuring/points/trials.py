"""Independent runs that step in one array. What each gives depends on nothing but its own seed."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.memory import keep_freed_blocks
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.measuring import settling
from ncca_tui.engine.measuring.observers import Currents, Key, Seen, reach_of
from ncca_tui.engine.measuring.points.setups import Setup
from ncca_tui.engine.measuring.points.subjects import TOTAL_CURRENT
from ncca_tui.engine.measuring.steps import Recorder, Steps, Surroundings
from ncca_tui.engine.measuring.views import Sums, merged
from ncca_tui.engine.running.chance import Chance, Luck
from ncca_tui.engine.running.run import Run

_STEPS_BETWEEN_REPORTS = 16
_PROBING_STEPS = 32


class Span(NamedTuple):
    warmup: int
    steps: int


class Trial(NamedTuple):
    setup: Setup
    seed: int
    warm_cells: Cells | None = None
    """Its cells at the end of the warm-up, if an earlier span has got there."""

    def first_cells(self) -> Cells:
        rule = self.setup.rule
        start = replace(self.setup.start, seed=self.seed)
        return start.build_on(rule.states, self.setup.shape, rule.schedule.tile)

    @property
    def luck(self) -> Luck:
        return Luck(self.seed, self.setup.sources)


class Outcome(NamedTuple):
    """What one run showed."""

    sums: Mapping[Key, Sums]
    stretches: Mapping[Key, Array]
    """The means of each view's indicators, by stretch."""
    is_stuck: Array
    """For all indicators in turn, whether one never changed, although rare draws can change it."""
    has_returned: bool
    """Whether it came back to the cells with which the measuring began."""
    leak_time: int | None
    duration: int | None
    """How long it lasted, if it ended by itself."""
    last_cells: Cells


def outcomes_of(trials: Sequence[Trial], span: Span, progress: Progress = silent) -> list[Outcome]:
    """Run trials that share their rule, their subjects and their shape."""
    keep_freed_blocks()
    setup = trials[0].setup
    warm = [trial.warm_cells for trial in trials if trial.warm_cells is not None]
    cells = np.stack(warm or [trial.first_cells() for trial in trials])
    lucks = [trial.luck for trial in trials]
    runs = _Runs(setup, lucks, cells, span.warmup if warm else 0, span)
    stretches = runs.measure(progress)
    is_stuck = _stuck(setup, lucks, runs, np.concatenate(list(stretches.values()), axis=2))
    totals = {key: merged(own) for key, own in runs.sums.items()}
    currents = runs.observers.get(TOTAL_CURRENT)
    leak_times = currents.leak_times if isinstance(currents, Currents) else [-1] * len(trials)
    return [
        Outcome(
            {key: Sums(at, parts[:, run : run + 1]) for key, (at, parts) in totals.items()},
            {key: means[run] for key, means in stretches.items()},
            is_stuck[run],
            bool(runs.has_returned[run]),
            None if leak_times[run] < 0 else int(leak_times[run]),
            None if runs.is_running[run] else int(runs.durations[run]),
            runs.run.cells[run],
        )
        for run in range(len(trials))
    ]


def _stuck(setup: Setup, lucks: Sequence[Luck], runs: "_Runs", means: Array) -> Array:
    """Find the means that never changed in a run, but do once rare draws are made common."""
    is_constant = ~settling.deviations(means).any(axis=1) & ~np.isnan(means[:, 0])
    probed = np.flatnonzero(is_constant.any(axis=1))
    if not (setup.rule.is_random and probed.size) or setup.subjects.lasting:
        return np.zeros_like(is_constant)
    time = runs.run.time
    span = Span(time, _PROBING_STEPS + -_PROBING_STEPS % setup.period)
    evened = [lucks[run].evened() for run in probed.tolist()]
    probe = _Runs(setup, evened, runs.run.cells[probed], time, span)
    found = np.concatenate(list(probe.measure(silent, [span.steps]).values()), axis=2)[:, 0]
    is_constant[probed] &= ~np.isclose(found, means[probed, 0], rtol=1e-9, atol=1e-9)
    return np.asarray(is_constant)


class _Runs:
    """A batch of runs, and the sums that its observers have given."""

    def __init__(
        self, setup: Setup, lucks: Sequence[Luck], cells: Cells, time: int, span: Span
    ) -> None:
        self._span = span
        self._period = setup.period
        self._lasting = setup.subjects.lasting
        self.run = Run(setup.rule, cells, Chance(setup.rule, lucks))
        self.run.time = time
        self.observers = setup.subjects.observers(cells)
        reaches = [observer.reach for observer in self.observers.values()]
        reaches += [reach_of(self._lasting)] if self._lasting else []
        self._surroundings = Surroundings(setup.rule, lucks, reaches)
        self._recorder = Recorder(self._surroundings, self._see)
        self.sums: dict[Key, list[Sums]] = {key: [] for key in self.observers}
        self._indicators: dict[Key, list[Array]] = {key: [] for key in self.observers}
        self.is_running = np.ones(len(cells), bool)
        self.durations = np.zeros(len(cells), int)
        self.has_returned = np.zeros(len(cells), bool)
        self._may_return = setup.repeats
        self._warm_cells = cells
        self._is_new_stretch: dict[Key, bool] = {}

    def measure(self, progress: Progress, ends: Sequence[int] = ()) -> dict[Key, Array]:
        """Warm up and measure. Give the means of the indicators, by run and stretch."""
        warmup, steps = self._span
        if any(observer.sees_warmup for observer in self.observers.values()):
            self.run.watchers = [self._recorder]
        self._advance(warmup, progress)
        self._warm_cells = self.run.cells
        self.run.watchers = [self._recorder]
        for end in ends or settling.stretch_ends(steps, self._period):
            self._is_new_stretch = dict.fromkeys(self.observers, True)
            self._advance(warmup + end, progress)
        if self.is_running.any():
            self._see_the_end()
        with np.errstate(invalid="ignore"):
            stacked = {key: np.stack(own, axis=2) for key, own in self._indicators.items()}
            return {key: sums / counts for key, (sums, counts) in stacked.items()}

    def _advance(self, time: int, progress: Progress) -> None:
        run = self.run
        while run.time < time and (self._lasting is None or self.is_running.any()):
            if run.time % _STEPS_BETWEEN_REPORTS == 0:
                progress("Running", run.time / sum(self._span))
            run.step()
        self._recorder.flush()

    def _see(self, steps: Steps) -> None:
        if steps.times.start < self._span.warmup:
            seen = Seen(steps, 0, self.is_running)
            for observer in self.observers.values():
                if observer.sees_warmup:
                    observer.sums(seen)
            return
        if self._may_return:
            self._note_returns(steps)
        is_running = self._running_at(steps)
        self.durations += is_running.sum(axis=1)
        changes = 1 + np.flatnonzero(np.diff(is_running.sum(axis=0)))
        for first, stop in itertools.pairwise([0, *changes.tolist(), len(steps.times)]):
            if first and not is_running[:, first].any():
                break
            seen = Seen(steps.between(first, stop), self._span.warmup, is_running[:, first])
            for key, observer in self.observers.items():
                self._add(key, observer.sums(seen))

    def _running_at(self, steps: Steps) -> Array:
        """Tell, by run and step, whether some cell has met the condition at every time so far."""
        if self._lasting is None:
            return np.ones((len(self.is_running), len(steps.times)), bool)
        values, _ = self._lasting.values(steps.cells, steps.times, steps.margins)
        is_met = (values != 0).any(axis=tuple(range(2, values.ndim)))
        is_running = np.logical_and.accumulate(is_met, axis=1) & self.is_running[:, None]
        self.is_running = is_running[:, -1]
        return np.asarray(is_running)

    def _note_returns(self, steps: Steps) -> None:
        first = (self._span.warmup - steps.times.start - 1) % self._period
        is_same = steps.next_cells[:, first :: self._period] == self._warm_cells[:, None]
        self.has_returned |= is_same.all(axis=tuple(range(2, is_same.ndim))).any(axis=1)

    def _see_the_end(self) -> None:
        run = self.run
        last = self._surroundings.around(run.snapshot(run.cells, run.time))
        steps = Steps([last], run.cells, self._surroundings.margins)
        seen = Seen(steps, self._span.warmup, self._running_at(steps)[:, 0])
        for key, observer in self.observers.items():
            if observer.view.is_series:
                self.sums[key].append(observer.sums(seen))

    def _add(self, key: Key, sums: Sums) -> None:
        own = self.sums[key]
        own.append(sums)
        # Merging only once the newer sums outweigh the older ones keeps a long series quick.
        while len(own) > 1 and 2 * len(own[-1].at) > len(own[-2].at):
            own[-2:] = [merged(own[-2:])]
        indicators = self.observers[key].view.indicators(sums)
        if self._is_new_stretch[key]:
            self._is_new_stretch[key] = False
            self._indicators[key].append(indicators)
        else:
            self._indicators[key][-1] += indicators
