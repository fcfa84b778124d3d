"""What a measurement gives: its points, as far as they are done."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.loading.adjusting import with_parameters
from ncca_tui.engine.measuring.points.setups import Setup, parameter_texts
from ncca_tui.engine.measuring.points.statistics import Statistics, error_of_mean, statistics_of
from ncca_tui.engine.measuring.points.sweeps import Sweep, plain
from ncca_tui.engine.measuring.points.trials import Outcome, Span


class Observable(NamedTuple):
    quantity: int
    """0 for the total, and from 1 the named quantities."""
    axis: int | None
    """That of a current, from 0, or None for the mean."""

    def of(self, values: Array) -> float:
        return float(values[self.quantity, 0 if self.axis is None else 1 + self.axis])


@dataclass(frozen=True, eq=False)
class Point:
    setup: Setup
    seeds: Sequence[int]
    span: Span
    statistics: Statistics
    profile: Array | None
    profile_error: Array | None

    @classmethod
    def of(
        cls, setup: Setup, seeds: Sequence[int], span: Span, outcomes: Sequence[Outcome]
    ) -> "Point":
        rule = setup.rule
        sizes = [
            max(map(abs, rule.weights or (0,))),
            *(q.largest for q in setup.quantities.values()),
        ]
        flutter = None if rule.is_random else 4 * np.array(sizes)[:, None] / span.steps
        values = np.array([outcome.values for outcome in outcomes])
        statistics = statistics_of(values, span.halves(rule.schedule.period), flutter)
        if outcomes[0].profile is None:
            return cls(setup, seeds, span, statistics, None, None)
        profiles = np.array([outcome.profile for outcome in outcomes])
        return cls(setup, seeds, span, statistics, profiles.mean(axis=0), error_of_mean(profiles))

    @property
    def settled(self) -> bool:
        return self.statistics.settled

    def value(self, observable: Observable) -> tuple[float, float]:
        """Give a mean and its error. Either may be not a number."""
        return observable.of(self.statistics.mean), observable.of(self.statistics.error)

    def first_run(self, rule: Rule) -> tuple[Rule, Start]:
        """Give the measured rule with this point's parameters, and the start of its first run."""
        setup = self.setup
        start = replace(setup.start, seed=self.seeds[0], width=setup.shape[-1])
        if setup.shape[1:]:
            start = replace(start, height=setup.shape[0])
        return with_parameters(rule, parameter_texts(rule, setup.settings)), start

    def as_json(self) -> dict[str, Any]:
        mean, error, settled = self.statistics
        return {
            "parameters": {name: plain(value) for name, value in self.setup.settings.items()},
            **self._named(mean),
            "profile": None if self.profile is None else self.profile.tolist(),
            "error": self._named(np.where(np.isnan(mean), np.nan, error)),
            "settled": settled,
            "shape": list(self.setup.shape),
            "warmup": self.span.warmup,
            "steps": self.span.steps,
            "seeds": list(self.seeds),
        }

    def _named(self, values: Array) -> dict[str, Any]:
        (density, current), *others = (
            (None if math.isnan(mean) else mean, None if math.isnan(currents[0]) else currents)
            for mean, *currents in values.tolist()
        )
        pairs = zip(self.setup.quantities, others, strict=True)
        quantities = {name: {"mean": own[0], "current": own[1]} for name, own in pairs}
        return {"density": density, "current": current, "quantities": quantities}


@dataclass(frozen=True, eq=False)
class Measurement(Result):
    rule: Rule
    sweeps: Sequence[Sweep]
    setups: Sequence[Setup]
    slots: Sequence[Point | None]
    """For each setup its point, once that is done."""
    witness: Witness | None = None
    """A step of some run in which the total was not kept, cut down."""
    finished: bool = False
    stopped: bool = False
    """Whether it was given up, so that no more points will come."""
    warnings: tuple[str, ...] = ()

    @cached_property
    def points(self) -> list[Point]:
        return [point for point in self.slots if point]

    @property
    def quantity_names(self) -> list[str]:
        return list(self.setups[0].quantities)

    @cached_property
    def observables(self) -> list[Observable]:
        """List what has a value at some point, with currents first and the last axis before all."""
        axes = [*reversed(range(self.rule.dimension)), None]
        quantities = range(1 + len(self.quantity_names))
        every = (Observable(quantity, axis) for quantity in quantities for axis in axes)
        means = [point.statistics.mean for point in self.points]
        return [each for each in every if not all(math.isnan(each.of(mean)) for mean in means)]

    def as_json(self) -> dict[str, Any]:
        return {
            "points": [point.as_json() for point in self.points],
            "witness": self.witness and self.witness.as_json(),
            "finished": self.finished,
        }
