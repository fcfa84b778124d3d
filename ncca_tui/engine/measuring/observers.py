"""Observers: each sees the steps of some runs, and gives the sums behind one reported value."""

from abc import ABC, abstractmethod
from typing import Literal, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.measuring.currents.meter import Meter, places_crossed
from ncca_tui.engine.measuring.steps import Reach, Steps
from ncca_tui.engine.measuring.views import Mean, Sample, Sums, View

CURRENT = "current"
Subject = Observable | Quantity


class Key(NamedTuple):
    """What a reported value is of."""

    kind: Literal["total", "quantity", "observable", "duration"]
    name: str = ""
    view: str = Mean.name
    """The name of a view, or CURRENT."""


class Seen:
    """Some steps, with the values of each subject worked out once."""

    def __init__(self, steps: Steps, warmup: int, is_running: Array) -> None:
        self.steps = steps
        self.is_running = is_running
        self._times = range(steps.times.start - warmup, steps.times.stop - warmup)
        self._samples: dict[Subject, Sample] = {}

    def sample(self, subject: Subject) -> Sample:
        if subject not in self._samples:
            self._samples[subject] = self._sample(subject)
        return self._samples[subject]

    def _sample(self, subject: Subject) -> Sample:
        steps = self.steps
        counted = None
        if isinstance(subject, Quantity):
            values = steps.shares(subject)
        else:
            values, counted = subject.values(steps.cells, steps.times, steps.margins)
        if not self.is_running.all():
            mask = np.broadcast_to(
                self.is_running.reshape(-1, *[1] * (values.ndim - 1)), values.shape
            )
            values = values * mask
            counted = mask if counted is None else counted & mask
        has_ends = any(steps.margins[-1])
        return Sample(values, subject.largest, counted, self.is_running, self._times, has_ends)


def reach_of(subject: Subject) -> Reach:
    return Reach(subject.offsets, subject.tile if isinstance(subject, Quantity) else ())


class Observer(ABC):
    view: View
    reach: Reach
    sees_warmup = False

    @abstractmethod
    def sums(self, seen: Seen) -> Sums: ...


class Viewer(Observer):
    """One view of an observable or of a quantity."""

    def __init__(self, subject: Subject, view: View) -> None:
        self._subject = subject
        self.view = view
        self.reach = reach_of(subject)

    def sums(self, seen: Seen) -> Sums:
        return self.view.sums(seen.sample(self._subject))


class Currents(Observer):
    """The current along each axis. It is not a number from the step on that leaves it undefined."""

    view = Mean()

    def __init__(self, meter: Meter, zeros: Array, may_leak: bool) -> None:
        """Take, by run and axis, the current that counts as 0."""
        self._meter = meter
        self._zeros = zeros
        self._survives_leaks = may_leak and meter.is_stated
        self.reach = meter.reach
        # A leak may be over before the measuring begins, as when all cars that can crash have.
        self.sees_warmup = not meter.proved
        self.leak_times = np.full(len(zeros), -1)
        """For each run, the first time at which its sum changed inside, or -1."""
        self._is_lost = np.zeros(len(zeros), bool)

    def sums(self, seen: Seen) -> Sums:
        steps = seen.steps
        counts = np.outer(seen.is_running, places_crossed(steps) * float(len(steps.times)))
        moved = np.zeros(counts.shape)
        if not (self._is_lost & (self.leak_times >= 0)).all():
            motion = self._meter.read(steps)
            moved = motion.moved * seen.is_running[:, None] - self._zeros * counts
            leaks = (motion.made != 0) & seen.is_running[:, None]
            is_first = leaks.any(axis=1) & (self.leak_times < 0)
            self.leak_times[is_first] = steps.times.start + leaks[is_first].argmax(axis=1)
            self._is_lost |= motion.is_unknown & seen.is_running
            self._is_lost |= is_first & (not self._survives_leaks)
        moved[self._is_lost] = np.nan
        return Sums(np.arange(counts.shape[1]), np.array([moved, counts]))
