"""The flow curves of several rules, or of one rule at several values of its parameters."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError, brief_number, located
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.base.results import Plottable, Result
from ncca_tui.engine.loading.adjusting import with_parameters
from ncca_tui.engine.measuring.flow.curve import Curve, FlowPlan, growing_curves
from ncca_tui.engine.measuring.points.setups import parameter_texts, require_sweepable
from ncca_tui.engine.measuring.points.sweeps import Settings, Sweep, plain, points_of


class Subject(NamedTuple):
    """What one curve is of."""

    name: str
    """The rule as it was given."""
    settings: Settings
    rule: Rule
    plan: FlowPlan

    @property
    def settings_text(self) -> str:
        return ",".join(f"{name}={brief_number(value)}" for name, value in self.settings.items())

    @property
    def text(self) -> str:
        """A rule text for it."""
        texts = parameter_texts(self.rule, self.settings)
        return ",".join((self.name, *map("=".join, texts.items())))


@dataclass(frozen=True, eq=False)
class Curves(Result, Plottable):
    subjects: Sequence[Subject]
    curves: Sequence[Curve]
    """One for each subject, as far as they have got."""
    finished: bool = False

    @property
    def rules(self) -> list[str]:
        return [subject.text for subject in self.subjects]

    @property
    def stored(self) -> int:
        return sum(len(curve.density) for curve in self.curves if curve.is_stored)

    @property
    def has_several(self) -> bool:
        """Whether several curves were asked for, or a sweep, however short."""
        return bool(self.subjects[1:] or self.subjects[0].settings)

    def as_json(self) -> dict[str, Any]:
        return {
            "curves": [
                curve.as_json()
                | {"rule": subject.text}
                | {"parameters": {name: plain(value) for name, value in subject.settings.items()}}
                for subject, curve in zip(self.subjects, self.curves, strict=False)
            ]
        }


def subjects_of(
    rules: Sequence[tuple[str, Rule, FlowPlan]], sweeps: Sequence[Sweep]
) -> list[Subject]:
    if not rules:
        raise InputError("no rule was named")
    points = points_of(sweeps)
    limits.FLOW_CURVES.enforce(len(rules) * len(points))
    subjects = []
    for name, rule, plan in rules:
        with located(name if rules[1:] else None):
            for sweep in sweeps:
                if sweep.name in ("density", "total") and sweep.name not in rule.parameters:
                    raise InputError("a flow curve sweeps the density by itself")
                require_sweepable(rule, sweep.name, ["width"])
            subjects += [_subject(name, rule, plan, settings) for settings in points]
    return subjects


def _subject(name: str, rule: Rule, plan: FlowPlan, settings: Settings) -> Subject:
    texts = parameter_texts(rule, settings)
    if settings.keys() - texts.keys():
        if settings["width"].denominator > 1 or plan.cells is not None or plan.width is not None:
            raise InputError(
                "a swept width is a whole number, and goes with no other size or cells"
            )
        plan = replace(plan, width=int(settings["width"]))
    return Subject(name, settings, with_parameters(rule, texts), plan)


def growing_overlays(subjects: Sequence[Subject], progress: Progress) -> Iterator[Curves]:
    """Measure one curve after the other, and yield all so far whenever one has grown."""
    done: list[Curve] = []

    def within(stage: str, share: float | None) -> None:
        progress(
            f"Curve {len(done) + 1} of {len(subjects)}: {stage}" if subjects[1:] else stage, share
        )

    for subject in subjects:
        with located(subject.text if subjects[1:] else None):
            for curve in growing_curves(subject.rule, subject.plan, within):
                yield Curves(subjects, [*done, curve])
        done.append(curve)
