"""What is measured at a point: the total, the quantities and the observables, with their views."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.observable import Observable
from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import LimitError, NotApplicableError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import decide
from ncca_tui.engine.conservation.evidence import WithRepeatingMarks
from ncca_tui.engine.loading.adjusting import observable_of, quantities_of
from ncca_tui.engine.measuring.currents.meter import Meter, meter_for
from ncca_tui.engine.measuring.currents.zero import zero_for
from ncca_tui.engine.measuring.observers import CURRENT, Currents, Key, Observer, Subject, Viewer
from ncca_tui.engine.measuring.views import Mean, Profile, View

DENSITY = Key("total", "density")
TOTAL_CURRENT = DENSITY._replace(view=CURRENT)
_MOST_JUDGED_INPUTS = 100
"""For a wider rule, a proof takes longer than it saves."""


class Asked(NamedTuple):
    """What to measure, as the user names it."""

    quantities: tuple[str, ...] = ()
    """Formulas that replace the rule's own quantities."""
    observables: tuple[str, ...] = ()
    views: tuple[View, ...] = ()
    lasting: str | None = None
    """The formula of `--while`: a run lasts as long as some cell meets it."""


@dataclass(frozen=True, eq=False)
class Subjects:
    rule: Rule
    summed: Mapping[Key, Quantity]
    """The total, if the states have weights, and the quantities."""
    observed: Mapping[Key, Subject]
    views: Sequence[View]
    lasting: Observable | None
    _meters: dict[Key, Meter] = field(default_factory=dict)

    @classmethod
    def of(cls, rule: Rule, asked: Asked) -> "Subjects":
        total = {DENSITY: Total(rule.weights)} if rule.weights else {}
        quantities = quantities_of(rule, asked.quantities).items()
        summed = {**total, **{Key("quantity", name): each for name, each in quantities}}
        observed: dict[Key, Subject] = {}
        for text in asked.observables or rule.observables:
            if total and text == DENSITY.name and not _has_name(rule, text):
                observed |= total
            else:
                observed[Key("observable", text)] = observable_of(rule, text)
        if not (observed or total or (summed and not asked.views)):
            raise NotApplicableError("the states have names but no numbers", lacks="numbers")
        lasting = None if asked.lasting is None else observable_of(rule, asked.lasting)
        return cls(rule, summed, observed or total, asked.views, lasting)

    @property
    def names(self) -> set[str]:
        """The parameters and definitions that they rest on."""
        every = (*self.summed.values(), *self.observed.values(), self.lasting)
        return {name for each in every if each for name in each.names}

    @property
    def viewed(self) -> dict[Key, tuple[Subject, View]]:
        """Everything but the currents. The weight has a profile beside the observables."""
        every = {**self.summed, **self.observed}
        return {
            key._replace(view=view.name): (subject, view)
            for key, subject in every.items()
            for view in (Mean(), *self.views)
            if key in self.observed
            or view == Mean()
            or (key == DENSITY and isinstance(view, Profile))
        }

    def choose_meters(self, progress: Progress) -> None:
        """Do this once, before the work is shared, since it may ask for proofs."""

        def judge(rule: Rule) -> bool | None:
            if rule.n > _MOST_JUDGED_INPUTS:
                return None
            try:
                evidence = decide(Claim.of(rule), progress, smallest=False)
            except LimitError:
                return None
            return None if isinstance(evidence, WithRepeatingMarks) else evidence.conserving

        seconds = min(budget.seconds_allowed(), limits.FLOW_PROOF_SECONDS.most)
        for key in self.summed.keys() - self._meters.keys():
            with budget.allowing(seconds), budget.one_answer():
                self._meters[key] = meter_for(self.rule, self.summed[key], judge)

    def observers(self, cells: Cells) -> dict[Key, Observer]:
        """Make the observers for runs that begin with these cells."""
        observers: dict[Key, Observer] = {key: Viewer(*own) for key, own in self.viewed.items()}
        for key in self.summed:
            meter = self._meters[key]
            currents = Currents(meter, self._zeros(meter, cells), may_leak=key == DENSITY)
            observers[key._replace(view=CURRENT)] = currents
        return observers

    def _zeros(self, meter: Meter, cells: Cells) -> Array:
        """Give each run the current that counts as 0, which walls among its cells may decide."""
        if meter.is_all_stated:
            return np.zeros((len(cells), self.rule.dimension))
        held = [tuple(np.unique(own).tolist()) for own in cells]
        by_states = {states: zero_for(self.rule, meter.quantity, states) for states in set(held)}
        zeros = np.array([by_states[states] for states in held], float)
        # Stated moves and inferred ones cannot be added up if they count from different zeros.
        return np.where(zeros == 0, 0, math.nan) if meter.is_stated else zeros


def _has_name(rule: Rule, name: str) -> bool:
    scope = rule.model.scope if rule.model else None
    return name in rule.observables or bool(scope and name in scope.names)
