"""The rule and the start at each point. Points that differ only in chances share one rule."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from ncca_tui.engine.automaton.quantity import Quantity
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.sources import Source
from ncca_tui.engine.base.errors import InputError, quoted, suggestion
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.loading.adjusting import blaming, quantities_of, with_parameters
from ncca_tui.engine.loading.formats.yaml.reading import fraction_text, read_chances
from ncca_tui.engine.measuring.points.sweeps import Settings
from ncca_tui.engine.running.plane import shape_for

_LINE = 200
_SIDE = 32
_MOST_LANES = 8


class StartOptions(NamedTuple):
    """What replaces parts of the rule's own start."""

    given: Start | None = None
    width: int | None = None
    height: int | None = None
    density: float | None = None
    seed: int | None = None

    def start_for(self, rule: Rule) -> Start:
        """Give the start. A seed leaves given cells alone, where there is noise for it to fix."""
        start = self.given or rule.initial
        seeds_cells = start.cells is None or not rule.is_random
        sizes = (self.width, self.height, self.density, self.seed if seeds_cells else None)
        start = start.adjusted(*sizes, keep_cells=self.given is not None)
        return start if self.seed is None else replace(start, seed=self.seed)


@dataclass(frozen=True, eq=False)
class Setup:
    settings: Settings
    rule: Rule
    """It steps as the point's own rule does, given the point's `sources`."""
    sources: Mapping[str, Source]
    quantities: Mapping[str, Quantity]
    start: Start
    shape: tuple[int, ...]


def parameter_texts(rule: Rule, settings: Settings) -> dict[str, str]:
    return {name: fraction_text(settings[name]) for name in settings if name in rule.parameters}


def require_sweepable(rule: Rule, name: str, others: Sequence[str]) -> None:
    known = [*rule.parameters, *others]
    if name not in known:
        hint = suggestion(name, known) or f"; there are {', '.join(known) or 'none'}"
        raise InputError(f"there is no parameter {quoted(name)} to sweep{hint}")


def setups_of(
    rule: Rule,
    points: Sequence[Settings],
    formulas: Sequence[str],
    options: StartOptions,
    progress: Progress,
) -> list[Setup]:
    for name in points[0]:
        require_sweepable(rule, name, ["density", "width"])
    watched = {name for each in quantities_of(rule, formulas).values() for name in each.names}
    shared: dict[Hashable, tuple[Rule, Mapping[str, Quantity]]] = {}
    setups: list[Setup] = []
    for settings in points:
        progress("Reading the rule at each point", len(setups) / len(points))
        texts = parameter_texts(rule, settings)
        form, sources = _form_and_noise(rule, texts, watched)
        if form not in shared:
            own = with_parameters(rule, texts)
            shared[form] = own, quantities_of(own, formulas)
        own, quantities = shared[form]
        of_start = {name: settings[name] for name in settings.keys() - texts.keys()}
        start = _varied(options, of_start).start_for(own)
        shape = shape_for(start, own, 0, _room(own, start))
        own.schedule.require_fit(shape)
        start.require_fit(shape)
        setups.append(
            Setup(settings, own, {**own.schedule.sources, **sources}, quantities, start, shape)
        )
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
        if name == "width" and value.denominator > 1:
            raise InputError(f"a width is a whole number, not {float(value):g}")
        if name == "width":
            options = options._replace(width=int(value))
        else:
            options = options._replace(density=float(value))
    return options


def _room(rule: Rule, start: Start) -> tuple[int, int]:
    """Choose the rows and columns where nothing gives a size. A few rows are a road's lanes."""
    is_road = rule.dimension == 1 or (start.height or _SIDE) <= _MOST_LANES
    return _SIDE, _LINE if is_road else _SIDE
