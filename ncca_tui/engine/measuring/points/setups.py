"""The rule and the start at each point. Points that differ only in chances share one rule."""

import math
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.sources import Mark, Noise, Source
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.adjusting import blaming, with_parameters
from ncca_tui.engine.loading.formats.yaml.reading import fraction_text, read_chances
from ncca_tui.engine.measuring.points.subjects import Asked, Subjects
from ncca_tui.engine.measuring.points.sweeps import Settings
from ncca_tui.engine.running.plane import shape_for

_LINE = 200
_SIDE = 32
_MOST_LANES = 8
OF_START = ("density", "width", "total")
"""What can be swept beside the parameters."""


class StartOptions(NamedTuple):
    """What replaces parts of the rule's own start."""

    given: Start | None = None
    width: int | None = None
    height: int | None = None
    density: float | None = None
    seed: int | None = None
    total: int | None = None

    def start_for(self, rule: Rule) -> Start:
        """Give the start. A seed leaves given cells alone, where there is noise for it to fix."""
        start = self.given or rule.initial
        seeds_cells = start.cells is None or not rule.is_random
        sizes = (self.width, self.height, self.density, self.seed if seeds_cells else None)
        start = start.adjusted(*sizes, keep_cells=self.given is not None, total=self.total)
        return start if self.seed is None else replace(start, seed=self.seed)


class Chosen(NamedTuple):
    """One point to measure."""

    settings: Settings
    start: Start | None = None
    """If it is given, a setting such as the density is only a label."""


@dataclass(frozen=True, eq=False)
class Setup:
    settings: Settings
    rule: Rule
    """It steps as the point's own rule does, given the point's `sources`."""
    sources: Mapping[str, Source]
    subjects: Subjects
    start: Start
    shape: tuple[int, ...]

    @property
    def period(self) -> int:
        """After how many steps the rule, its marks and the quantities all repeat."""
        periods = (quantity.period for quantity in self.subjects.summed.values())
        return math.lcm(self.rule.schedule.stagger_with_marks[0], *periods)

    @property
    def has_one_run(self) -> bool:
        """Whether nothing is left to chance, so that one run says it all."""
        return self.start.cells is not None and not self.rule.is_random

    @property
    def is_certain(self) -> bool:
        """Whether the cells and the phase decide each step."""
        read = (self.sources[name] for name in self.rule.names_read)
        return all(len(set(each.stand_ins)) == 1 for each in read if isinstance(each, Noise))

    @property
    def repeats(self) -> bool:
        """Whether its runs may have closed orbits. Points that share a rule agree on this."""
        schedule = self.rule.schedule
        marks = (each for each in self.rule.sources_read if isinstance(each, Mark))
        free = (each for each in marks if each not in schedule.repeating_marks.values())
        return not (schedule.is_random or any(mark.varies_in_time for mark in free))


def parameter_texts(rule: Rule, settings: Settings) -> dict[str, str]:
    return {name: fraction_text(settings[name]) for name in settings if name in rule.parameters}


def require_sweepable(rule: Rule, name: str, others: Sequence[str]) -> None:
    known = [*rule.parameters, *others]
    if name not in known:
        hint = suggestion(name, known) or f"; there are {', '.join(known) or 'none'}"
        raise InputError(f"there is no parameter {quoted(name)} to sweep{hint}")


def chosen_points(rule: Rule, points: Sequence[Settings]) -> tuple[Chosen, ...]:
    """Give all points the same names. A parameter that one leaves out has the rule's value."""
    names = list(dict.fromkeys(name for settings in points for name in settings))
    own = rule.model.parameters if rule.model else {}
    for name in names:
        require_sweepable(rule, name, OF_START)
        if name not in own and not all(name in settings for settings in points):
            raise InputError(f"one of the points gives the {name}, so all of them must")
    whole = ({**own, **settings} for settings in points)
    return tuple(Chosen({name: values[name] for name in names}) for values in whole)


def setups_of(
    rule: Rule, points: Sequence[Chosen], asked: Asked, options: StartOptions, progress: Progress
) -> list[Setup]:
    for name in () if points[0].start else points[0].settings:
        require_sweepable(rule, name, OF_START)
    watched = Subjects.of(rule, asked).names
    shared: dict[Hashable, Subjects] = {}
    setups: list[Setup] = []
    for settings, given in points:
        progress("Reading the rule at each point", len(setups) / len(points))
        texts = parameter_texts(rule, settings)
        form, sources = _form_and_noise(rule, texts, watched)
        if form not in shared:
            shared[form] = Subjects.of(with_parameters(rule, texts), asked)
        subjects = shared[form]
        own = subjects.rule
        of_start = {name: settings[name] for name in settings.keys() - texts.keys()}
        start = given or _varied(options, of_start).start_for(own)
        shape = shape_for(start, own, 0, _room(own, start))
        own.schedule.require_fit(shape)
        start.require_possible(own.states, shape)
        sources = {**own.schedule.sources, **sources}
        setups.append(Setup(settings, own, sources, subjects, start, shape))
    return setups


def _form_and_noise(
    rule: Rule, texts: Mapping[str, str], watched: set[str]
) -> tuple[Hashable, Mapping[str, Source]]:
    """Give all that shapes the rule at a point, and its noise there."""
    model = rule.model
    if not (model and texts):
        return None, {}
    with blaming(texts):
        scope = read_chances(model.document, {**model.settings, **texts})
    shaping = model.scope.used | watched
    values = [value for name, value in scope.parameters.items() if name in shaping]
    # A draw that is certain is a constant to a body, and is not drawn.
    read = [each for name, each in scope.sources.items() if name in model.scope.used_by_bodies]
    return (*values, *(tuple(noise.stand_ins) for noise in read)), scope.sources


def _varied(options: StartOptions, settings: Mapping[str, Fraction]) -> StartOptions:
    for name, value in settings.items():
        if getattr(options, name) is not None:
            raise InputError(f"the {name} is both given and swept")
        if name != "density" and value.denominator > 1:
            raise InputError(f"a {name} is a whole number, not {float(value):g}")
        if name == "width":
            options = options._replace(width=int(value))
        elif name == "total":
            options = options._replace(total=int(value))
        else:
            options = options._replace(density=float(value))
    return options


def _room(rule: Rule, start: Start) -> tuple[int, int]:
    """Choose the rows and columns where nothing gives a size. A few rows are a road's lanes."""
    is_road = rule.dimension == 1 or (start.height or _SIDE) <= _MOST_LANES
    return _SIDE, _LINE if is_road else _SIDE
