"""What the runs of one point have shown, in the form in which it is stored."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.base import limits
from ncca_tui.engine.measuring.observers import CURRENT, Key
from ncca_tui.engine.measuring.points import statistics
from ncca_tui.engine.measuring.points.setups import Setup
from ncca_tui.engine.measuring.points.statistics import Estimate
from ncca_tui.engine.measuring.points.trials import Outcome, Span
from ncca_tui.engine.measuring.views import Histogram, Mean, Series, Sums, merged

DURATION = Key("duration", "duration")


class Findings(NamedTuple):
    estimates: Mapping[Key, Estimate]
    steps_needed: int | None
    """About how many steps it would take to settle, unless it has."""
    leak: tuple[int, int] | None
    """A run whose total changed inside, and the first time at which it did."""
    unfinished: int
    """How many runs were to end by themselves and did not."""

    @classmethod
    def of(cls, setup: Setup, span: Span, outcomes: Sequence[Outcome]) -> "Findings":
        estimates = {key: _estimate(setup, span, key, outcomes) for key in outcomes[0].sums}
        leaks = [
            (each.leak_time, run) for run, each in enumerate(outcomes) if each.leak_time is not None
        ]
        leak = min(leaks)[::-1] if leaks else None
        if setup.subjects.lasting is None:
            factor = _lengthening(setup, outcomes)
            return cls(
                estimates, _round_number(factor * span.steps) if factor > 1 else None, leak, 0
            )
        unfinished = sum(each.duration is None for each in outcomes)
        estimates[DURATION] = _duration(setup, outcomes)
        return cls(
            estimates, _round_number(4 * span.steps) if unfinished else None, leak, unfinished
        )

    def as_record(self) -> list[Any]:
        estimates = [
            [key, [array.tolist() for array in own]] for key, own in self.estimates.items()
        ]
        return [estimates, *self[1:]]

    @classmethod
    def from_record(cls, record: list[Any]) -> "Findings":
        listed, steps_needed, leak, unfinished = record
        estimates = {Key(*key): Estimate(*map(np.array, arrays)) for key, arrays in listed}
        return cls(estimates, steps_needed, leak and tuple(leak), unfinished)


def _estimate(setup: Setup, span: Span, key: Key, outcomes: Sequence[Outcome]) -> Estimate:
    runs = [each.sums[key] for each in outcomes]
    if key.view not in (Mean.name, CURRENT):
        _, view = setup.subjects.viewed[key]
        if isinstance(view, Series):
            # The times go on after all runs have ended.
            times = np.arange(0, span.steps + 1, view.every)
            runs[0] = merged([runs[0], Sums(times, np.zeros((2, 1, len(times))))])
        found = statistics.estimate(view, runs)
        if key.view == Histogram.name:
            limits.HISTOGRAM_VALUES.enforce(len(found.at))
        return found
    # One run among many possible ones cannot show how far those lie apart.
    if setup.subjects.lasting or not (runs[1:] or setup.has_one_run):
        return statistics.estimate(Mean(), runs)
    means = np.array([each.stretches[key] for each in outcomes])
    return statistics.estimate(Mean(), runs, statistics.error_within_runs(means))


def _lengthening(setup: Setup, outcomes: Sequence[Outcome]) -> int:
    """Without noise, a run that came back to its cells has been on its final orbit throughout.

    Only what reads the time can then still drift.
    """
    viewed = setup.subjects.viewed.items()
    timed = {key for key, (each, _) in viewed if isinstance(each, Observable) and each.reads_time}
    are_closed = [each.has_returned and setup.is_certain for each in outcomes]
    if all(are_closed) and not timed:
        return 1
    means = [
        np.hstack([own * (key in timed or not is_closed) for key, own in each.stretches.items()])
        for each, is_closed in zip(outcomes, are_closed, strict=True)
    ]
    is_stuck = np.any([each.is_stuck for each in outcomes], axis=0) & (not setup.is_certain)
    return statistics.lengthening(np.array(means), is_stuck)


def _duration(setup: Setup, outcomes: Sequence[Outcome]) -> Estimate:
    durations = [math.nan if each.duration is None else each.duration for each in outcomes]
    runs = [Sums(np.zeros(1, int), np.array([[[each]], [[1.0]]])) for each in durations]
    return statistics.estimate(Mean(), runs, np.zeros(1) if setup.has_one_run else None)


def _round_number(steps: int) -> int:
    """Round up to one significant digit, since it is only a guess.

    >>> _round_number(128_000)
    200000
    """
    unit: int = 10 ** (len(str(steps)) - 1)
    return steps + -steps % unit
