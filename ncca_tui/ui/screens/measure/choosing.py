"""What the screen measures: at first by the kind of rule, and then by what is typed."""

import re
from fractions import Fraction

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.loading.adjusting import settings_of
from ncca_tui.engine.loading.formats.yaml.reading import fraction_text
from ncca_tui.engine.measuring.points.setups import OF_START, require_sweepable
from ncca_tui.engine.measuring.points.sweeps import Sweep, points_of, sweep_of
from ncca_tui.engine.measuring.views import Correlation, Histogram, Profile, Series, View
from ncca_tui.ui.screens.measure.study import Choices

_MOST_CURVES = 8
_DENSITY_STEPS = 20
_MOST_DISTANCE = 40


def densities(rule: Rule) -> Sweep:
    """Sweep the occupancy from empty to as full as the rule's particles can lie."""
    full = Fraction(1, rule.initial.spacing)
    return Sweep(
        "density", tuple(full * step / _DENSITY_STEPS for step in range(_DENSITY_STEPS + 1))
    )


def views_for(rule: Rule, width: int) -> list[View]:
    """List the views that the screen offers."""
    reach = min(_MOST_DISTANCE, width // 2)
    along = [Profile("row"), Profile("column")] * (rule.dimension > 1)
    return [Profile(), *along, Histogram(), Series(), Correlation(reach)]


def first_choices(rule: Rule) -> Choices:
    """Choose the flow on a ring, and with open ends a sweep of the chances that drive them."""
    if not rule.boundary:
        return Choices(
            is_flow=rule.states.weighed, sweeps=() if rule.weights else (densities(rule),)
        )
    count = 20 if rule.dimension == 1 else 5
    values = tuple(Fraction(step, count) for step in range(1, count + 1))
    return Choices(False, tuple(Sweep(name, values) for name in _chances_at_ends(rule)[:2]))


def _chances_at_ends(rule: Rule) -> list[str]:
    """List the parameters that are, as they stand, the chance of a draw at an end."""
    model = rule.model
    noise = model.keys.get("noise") if model and model.parameters else None
    if model is None or noise is None:
        return []
    texts = {
        name.value: text.value
        for name, text in zip(noise.value[::2], noise.value[1::2], strict=True)
    }
    drawn = (str(texts.get(name)) for end in rule.boundary for name, _ in end.draws)
    names = (re.sub(r"^1 *- *", "", text) for text in drawn)
    return list(dict.fromkeys(name for name in names if name in model.parameters))


def with_typed(choices: Choices, rule: Rule, text: str) -> tuple[Choices, dict[str, str]]:
    """Split typed parameters into sweeps, which replace the old ones, and single values."""
    sweeps = []
    values = {}
    for name, value in settings_of(text).items():
        is_list = "(" not in value and re.search(r"\.\.|…|\d *[,;: ] *[-\d.]", value)
        is_of_start = name in OF_START and name not in rule.parameters
        if is_list or is_of_start:
            require_sweepable(rule, name, OF_START)
            sweeps.append(sweep_of(name, value))
        else:
            values[name] = value
    if len(sweeps) > 2:
        raise InputError("a picture has room for two sweeps; 'ncca measure' takes more")
    names = [sweep.name for sweep in sweeps]
    fills = {"density", "total"} & set(names)
    is_flow = choices.is_flow and not fills and len(points_of(sweeps)) <= _MOST_CURVES
    width = None if "width" in names else choices.width
    return choices._replace(is_flow=is_flow, sweeps=tuple(sweeps), width=width), values


def sweep_text(sweep: Sweep) -> str:
    """Write a sweep as it can be typed."""
    first, last = map(fraction_text, (sweep.values[0], sweep.values[-1]))
    span = f"{first}..{last}:{len(sweep.values)}"
    if len(sweep.values) > 3 and sweep_of(sweep.name, span) == sweep:
        return f"{sweep.name}={span}"
    return f"{sweep.name}={','.join(map(fraction_text, sweep.values))}"
