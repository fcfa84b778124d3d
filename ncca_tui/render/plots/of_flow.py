"""Flow curves as a chart."""

import itertools
import math
from fractions import Fraction

from ncca_tui.engine.measuring.flow.curve import Curve
from ncca_tui.engine.measuring.flow.overlays import Curves
from ncca_tui.render.plots.pictures import EXACT, MEAN, UNSETTLED, Chart, Series, Spot


def directions(dimension: int) -> list[tuple[str, str]]:
    """For each axis, the words for going forwards and backwards along it."""
    others = [(f"along axis {axis}", f"against axis {axis}") for axis in range(dimension - 2)]
    return [*others, ("down", "up"), ("to the right", "to the left")][-dimension:]


def kinds_of(curve: Curve) -> list[int]:
    pairs = zip(curve.closed, curve.settled, strict=True)
    return [EXACT if closed else MEAN if settled else UNSETTLED for closed, settled in pairs]


def labels_of(overlay: Curves) -> list[str]:
    """Call each curve by what sets it apart."""
    has_names = len({subject.name for subject in overlay.subjects}) > 1
    return [
        ",".join(filter(None, (subject.name * has_names, subject.settings_text)))
        for subject in overlay.subjects
    ]


def overlay_chart(overlay: Curves) -> Chart:
    """Make a series for each curve, start and axis. A key is a curve and its point."""
    on_line = all(len(curve.shape) == 1 for curve in overlay.curves)
    series = []
    for number, (label, curve) in enumerate(zip(labels_of(overlay), overlay.curves, strict=False)):
        own = curve.rule.model.parameters if curve.rule.model else {}
        parameters = {"width": Fraction(curve.width), **own}
        parameters.pop("density", None)
        starts = list(dict.fromkeys(curve.start))
        kinds = kinds_of(curve)
        for start, axis in itertools.product(starts, reversed(range(len(curve.shape)))):
            words = [label, f"{start} start" if starts[1:] or start != "random" else ""]
            words.append("" if on_line else directions(len(curve.shape))[axis][0])
            spots = [
                Spot(
                    density, current[axis], errors[axis] if errors else math.nan, kind, (number, at)
                )
                for at, (density, current, errors, kind) in enumerate(
                    zip(curve.density, curve.current, curve.errors, kinds, strict=True)
                )
                if curve.start[at] == start
            ]
            series.append(Series(", ".join(filter(None, words)), spots, parameters))
    flow = f"net flow{' to the right' * on_line} (particles per cell and step)"
    return Chart(
        ("flow",), "density", flow, series, variables=("density",), mean_label="mean ± s.e."
    )
