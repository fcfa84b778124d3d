"""What users change about a plot: its labels, its scales, and a theory to draw beside it."""

import itertools
import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

from ncca_tui.engine.base.errors import InputError, quoted
from ncca_tui.engine.base.rounding import Real
from ncca_tui.engine.bodies.formulas.reals import real_names, real_value
from ncca_tui.engine.loading.text import tidy
from ncca_tui.render.plots.pictures import Chart, Form, Picture, Series, Spot
from ncca_tui.render.text import plural

_THEORY_POINTS = 120
_SIZE = re.compile(r"([0-9]*\.?[0-9]+) *[xX×] *([0-9]*\.?[0-9]+)")
_INCHES = (1, 40)


@dataclass(frozen=True)
class Styling:
    """What is None stays as the plot has it."""

    title: str | None = None
    xlabel: str | None = None
    ylabel: str | None = None
    log: str = ""
    theories: tuple[str, ...] = ()
    size: tuple[float, float] | None = None
    style: str | None = None

    def __post_init__(self) -> None:
        if self.log not in ("", "x", "y", "xy", "yx"):
            raise InputError(f"the logarithmic axes are x, y or xy, not {quoted(self.log)}")

    def require_known(self, names: Collection[str]) -> None:
        """Refuse a theory that cannot be read, before any work is done for it."""
        for text in self.theories:
            try:
                real_names(tidy(text), names)
            except InputError as error:
                known = ", ".join(sorted(set(names))) or "none"
                cause = f"{error.cause} (its variables and parameters: {known})"
                raise InputError(cause, place=f"the theory {quoted(text)}") from None


def read_size(text: str) -> tuple[float, float]:
    match = _SIZE.fullmatch(text.strip())
    least, most = _INCHES
    if not (match and all(least <= float(side) <= most for side in match.groups())):
        raise InputError(
            f"a size is a width and a height from {least} to {most} inches, such as 3.4x2.6, "
            f"not {quoted(text)}"
        )
    return float(match[1]), float(match[2])


def styled(pictures: Sequence[Picture], styling: Styling) -> tuple[list[Picture], list[str]]:
    """Apply the styling, and say what it could not do."""
    notes: list[str] = []
    done = [_scaled(picture, styling.log, notes) for picture in pictures]
    for text in styling.theories:
        _add_theory(done, tidy(text), notes)
    for at, picture in enumerate(pictures):
        if styling.xlabel is not None and picture.x_label == pictures[0].x_label:
            done[at] = done[at]._replace(x_label=styling.xlabel)
    if styling.title == "":
        # Such a figure gets a caption, which also says what its errors are.
        done = [each._replace(note="") if isinstance(each, Chart) else each for each in done]
    if styling.ylabel is not None and done:
        done[0] = done[0]._replace(y_label=styling.ylabel)
        notes += [_on_one_of_several("The vertical label", pictures[0])] * bool(done[1:])
    return done, list(dict.fromkeys(notes))


def _on_one_of_several(what: str, picture: Picture) -> str:
    return f"{what} is on the plot {quoted(picture.names[-1])}; --plot chooses another."


def _scaled(picture: Picture, log: str, notes: list[str]) -> Picture:
    if not log:
        return picture
    if not isinstance(picture, Chart):
        notes.append("A map keeps its even axes.")
        return picture
    series = [each._replace(spots=_positive(each.spots, log)) for each in picture.series]
    # That a series has no time 0 on such an axis goes without saying.
    skips_zero = "x" in log and "series" in picture.names
    count = sum(bool(spot.x) or not skips_zero for each in picture.series for spot in each.spots)
    left_out = count - sum(len(each.spots) for each in series)
    if left_out:
        notes.append(f"A logarithmic axis leaves out {plural(left_out, 'point')} at or below 0.")
    return picture._replace(series=series, log=log, x_range=None if "x" in log else picture.x_range)


def _positive(spots: Iterable[Spot], log: str) -> list[Spot]:
    return [spot for spot in spots if all(getattr(spot, axis) > 0 for axis in log)]


def _add_theory(pictures: list[Picture], text: str, notes: list[str]) -> None:
    """Draw it on the first chart that has its variable."""
    causes = ["it needs a plot with curves"]
    for at, chart in enumerate(pictures):
        if isinstance(chart, Chart) and any(each.spots for each in chart.series):
            try:
                pictures[at] = _with_theory(chart, text)
                notes += [_on_one_of_several("The theory", chart)] * bool(pictures[1:])
                return
            except InputError as error:
                causes.append(error.cause)
    notes.append(f"The theory {quoted(text)} is not drawn: {causes[min(1, len(causes) - 1)]}.")


def _with_theory(chart: Chart, text: str) -> Chart:
    """Add one line for each different set of the parameters that it reads."""
    measured = [each for each in chart.series if each.spots and not each.is_theory]
    names = real_names(text, {*chart.variables, *measured[0].parameters})
    spots = [spot for each in measured for spot in each.spots]
    xs = _places(chart, sorted({spot.x for spot in spots}))
    lines = {}
    for series in measured:
        own = {name: series.parameters[name] for name in sorted(names & series.parameters.keys())}
        fixed = tuple(own.items())
        lines[fixed, series.varying] = _line(text, chart.variables, fixed, series.varying, xs)
    pieces = [piece for line in lines.values() for piece in _in_sight(line, spots, chart.log)]
    theories = [
        Series(f"theory: {text}" * (not at), piece, is_theory=True)
        for at, piece in enumerate(pieces)
    ]
    if not theories:
        raise InputError("it lies far outside what was measured")
    first, *others = chart.series
    first = first._replace(label=first.label or "measured")
    return chart._replace(series=[first, *others, *theories])


def _places(chart: Chart, measured: list[float]) -> tuple[float, ...]:
    if chart.form is Form.BARS:
        return tuple(measured)
    spread = np.geomspace if "x" in chart.log else np.linspace
    return tuple(spread(measured[0], measured[-1], _THEORY_POINTS).tolist())


@lru_cache(64)
def _line(
    text: str,
    variables: tuple[str, ...],
    parameters: tuple[tuple[str, Fraction], ...],
    varying: Callable[[Fraction], Mapping[str, Fraction]] | None,
    xs: tuple[float, ...],
) -> list[Spot]:
    """Work the theory out wherever it has a value. A parameter hides a variable of its name."""
    spots = []
    failure = None
    for x in xs:
        place = Fraction(f"{x:.12g}")
        try:
            values = {**dict.fromkeys(variables, place), **dict(parameters)}
            values |= varying(place) if varying else {}
            reals = {name: Real.exactly(value) for name, value in values.items()}
            value = real_value(text, reals, "the theory")[0].value
        except InputError as error:
            failure = error
            continue
        with suppress(OverflowError):
            spots.append(Spot(x, float(value)))
    if failure and not spots:
        raise failure
    return spots


def _in_sight(line: Sequence[Spot], measured: Sequence[Spot], log: str) -> list[list[Spot]]:
    """Break a line where it would squeeze the measured points into a corner, as at a pole."""
    scale = math.log10 if "y" in log else float
    heights = [scale(spot.y) for spot in measured] + [0] * ("y" not in log)
    room = 2 * (max(heights) - min(heights)) or 1
    low, high = min(heights) - room, max(heights) + room
    inside = {spot.x for spot in _positive(line, log) if low <= scale(spot.y) <= high}
    pieces = itertools.groupby(line, lambda spot: spot.x in inside)
    return [list(piece) for is_inside, piece in pieces if is_inside]
