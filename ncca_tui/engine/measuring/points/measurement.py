"""What a measurement gives: its points, as far as they are done."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.arrays import Array
from ncca_tui.engine.base.results import Plottable, Result
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.conservation.evidence import Witness
from ncca_tui.engine.loading.adjusting import with_parameters
from ncca_tui.engine.loading.formats.yaml.reading import read_chances
from ncca_tui.engine.measuring.observers import CURRENT, Key
from ncca_tui.engine.measuring.points.findings import DURATION, Findings
from ncca_tui.engine.measuring.points.setups import Setup, parameter_texts
from ncca_tui.engine.measuring.points.statistics import Estimate
from ncca_tui.engine.measuring.points.subjects import DENSITY, Subjects
from ncca_tui.engine.measuring.points.sweeps import Settings, Sweep, plain
from ncca_tui.engine.measuring.points.trials import Span
from ncca_tui.engine.measuring.views import VIEWS, Profile


class Column(NamedTuple):
    """One number that every point has: a mean, or a current along one axis."""

    key: Key
    axis: int = 0

    @property
    def is_current(self) -> bool:
        return self.key.view == CURRENT


@dataclass(frozen=True, eq=False)
class Point:
    setup: Setup
    seeds: Sequence[int]
    span: Span
    findings: Findings
    is_stored: bool = False
    """Whether it came from the store, and was not measured just now."""

    @property
    def settled(self) -> bool:
        return self.findings.steps_needed is None

    def estimate(self, key: Key) -> Estimate | None:
        return self.findings.estimates.get(key)

    def value(self, column: Column) -> tuple[float, float]:
        """Give a mean and its error. Either may be not a number."""
        found = self.estimate(column.key)
        if found is None:
            return math.nan, math.nan
        return float(found.mean[column.axis]), float(found.error[column.axis])

    def first_run(self, rule: Rule) -> tuple[Rule, Start]:
        """Give the measured rule with this point's parameters, and the start of its first run."""
        setup = self.setup
        start = replace(setup.start, seed=self.seeds[0], width=setup.shape[-1])
        if setup.shape[1:]:
            start = replace(start, height=setup.shape[0])
        return with_parameters(rule, parameter_texts(rule, setup.settings)), start

    def as_json(self) -> dict[str, Any]:
        profile = self.estimate(DENSITY._replace(view=Profile.name))
        duration = self._mean_and_error(DURATION) | {"unfinished": self.findings.unfinished}
        return {
            "parameters": {name: plain(value) for name, value in self.setup.settings.items()},
            **self._sums("mean"),
            "profile": profile and _listed(profile.mean),
            "error": self._sums("error"),
            "settled": self.settled,
            "shape": list(self.setup.shape),
            "warmup": self.span.warmup,
            "steps": self.span.steps,
            "seeds": list(self.seeds),
            "observed": {key.name: self._observed(key) for key in self.setup.subjects.observed},
            "duration": duration if self.setup.subjects.lasting else None,
            "steps_needed": self.findings.steps_needed,
        }

    def _sums(self, field: str) -> dict[str, Any]:
        """Give the means, or else the errors, of the total and the quantities."""

        def of(key: Key) -> dict[str, Any]:
            mean = self.estimate(key)
            current = self.estimate(key._replace(view=CURRENT))
            currents = current and _listed(getattr(current, field))
            return {
                "mean": mean and _listed(getattr(mean, field))[0],
                "current": currents if currents and None not in currents else None,
            }

        total = of(DENSITY)
        quantities = {key.name: of(key) for key in self.setup.subjects.summed if key != DENSITY}
        return {"density": total["mean"], "current": total["current"], "quantities": quantities}

    def _mean_and_error(self, key: Key) -> dict[str, Any]:
        return dict(zip(("mean", "error"), _listed(np.array(self.value(Column(key)))), strict=True))

    def _observed(self, key: Key) -> dict[str, Any]:
        views = {name: self.estimate(key._replace(view=name)) for name in VIEWS}
        return self._mean_and_error(key) | {
            name: found and dict(zip(Estimate._fields, map(_listed, found), strict=True))
            for name, found in views.items()
        }


def _listed(values: Array) -> list[Any]:
    """Give nested lists, with None for what is not a number."""
    listed: list[Any] = np.where(values != values, np.array(None), values).tolist()
    return listed


@dataclass(frozen=True, eq=False)
class Measurement(Result, Plottable):
    rule: Rule
    sweeps: Sequence[Sweep]
    setups: Sequence[Setup]
    slots: Sequence[Point | None]
    """For each setup its point, once that is done."""
    witness: Witness | None = None
    """A step in which the total is not kept, if some run lost or gained."""
    finished: bool = False
    stopped: bool = False
    """Whether it was given up, so that no more points will come."""
    warnings: tuple[str, ...] = ()
    observes_formulas: bool = False
    """Whether the observables were asked for, and are not just the rule's own."""

    @cached_property
    def points(self) -> list[Point]:
        return [point for point in self.slots if point]

    def point(self, number: int) -> Point:
        point = self.slots[number]
        assert point
        return point

    @property
    def stored(self) -> int:
        return sum(point.is_stored for point in self.points)

    @property
    def has_leaked(self) -> bool:
        return any(point.findings.leak for point in self.points)

    def parameters_at(self, settings: Settings) -> Mapping[str, Fraction]:
        """Give all parameters, also those that follow from the ones that are set."""
        model = self.rule.model
        texts = parameter_texts(self.rule, settings)
        if not (model and texts):
            return model.parameters if model else {}
        return read_chances(model.document, {**model.settings, **texts}).parameters

    @property
    def subjects(self) -> Subjects:
        return self.setups[0].subjects

    @cached_property
    def columns(self) -> list[Column]:
        """List what has a value at some point, with currents first and the last axis before all."""
        axes = range(self.rule.dimension)[::-1]
        every = [Column(DURATION)] * bool(self.subjects.lasting)
        for key in self.subjects.summed:
            every += [*(Column(key._replace(view=CURRENT), axis) for axis in axes), Column(key)]
        every += [Column(key) for key in self.subjects.observed if key != DENSITY]
        return [
            column
            for column in every
            if column.key.kind in ("observable", "duration")
            or not all(math.isnan(point.value(column)[0]) for point in self.points)
        ]

    def as_json(self) -> dict[str, Any]:
        return {
            "points": [point.as_json() for point in self.points],
            "witness": self.witness and self.witness.as_json(),
            "finished": self.finished,
        }
