"""Flow against density in words: its peak, its plot and how it was measured."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.measuring.flow.curve import Curve
from ncca_tui.engine.measuring.flow.overlays import Curves
from ncca_tui.render.page import Page
from ncca_tui.render.plots.drawing import add_picture
from ncca_tui.render.plots.of_flow import directions, kinds_of, labels_of
from ncca_tui.render.plots.pictures import EXACT, MEAN, UNSETTLED, Picture
from ncca_tui.render.text import Span, plural
from ncca_tui.render.wording import terms

_LINES = 22
_LEAST_LINES = 18
_ROUNDING = 1e-12
_LEVEL = 0.01
_LONGER = 4
# Among the hundreds of points of a plot, chance alone takes some three errors away from 0.
_SIGNIFICANT_ERRORS = 3.5


def describe_flow(page: Page, overlay: Curves, pictures: Sequence[Picture]) -> None:
    """Write the peak of each curve, the plot, and how it was measured."""
    curves = overlay.curves
    first = len(page.lines)
    if overlay.has_several:
        page.text("Flow", "heading")
        page.fields(list(zip(labels_of(overlay), map(peak_text, curves), strict=False)))
    else:
        page.text(peak_text(curves[0]), lead=Span("Flow  ", "heading"))
    notes = Page(page.width, page.look)
    describe_methods(notes, curves)
    room = max(_LINES - len(page.lines[first:]), _LEAST_LINES) - len(notes.lines)
    for picture in pictures if any(curve.density[1:] for curve in curves) else ():
        add_picture(page, picture, room)
    page.lines += notes.lines


def describe_methods(page: Page, curves: Sequence[Curve]) -> None:
    """Say how each kind of point was got, and on what."""
    kinds = [kind for curve in curves for kind in kinds_of(curve)]
    closed, settled, unsettled = map(kinds.count, (EXACT, MEAN, UNSETTLED))
    errors = [max(errors) for curve in curves for errors in curve.errors if errors]
    steps = plural(max(curve.steps for curve in curves), "step")
    if closed:
        place = "torus" if curves[0].shape[1:] else "ring"
        page.text(f"{plural(closed, 'orbit')} closed: the flow is exact for that {place}.")
    if settled:
        mean = f"{plural(settled, 'mean')} over runs of up to {steps}"
        page.text(
            mean + f"; standard errors up to {max(errors):.1g}" * (max(errors) > _ROUNDING) + "."
        )
    if unsettled:
        longest = max(curve.steps for curve in curves)
        doubt = (
            f"{unsettled} not settled in {steps}: these may be further off than their errors say. "
            f"Try {_LONGER * longest:,}."
        )
        page.text(doubt, "unsure", Span("× ", "key"))
    if errors and max(errors) < _ROUNDING and not any(curve.noisy for curve in curves):
        advice = "No current varied in time: each may be set by its start. Compare other seeds."
        page.text(advice, "unsure")
    facts = (text for curve in curves for text in (_tori(curve), *filling_sentences(curve)))
    page.text(" ".join(dict.fromkeys(facts)), "muted")
    page.text(
        " ".join(dict.fromkeys(text for curve in curves for text in _doubts(curve))), "unsure"
    )


def _tori(curve: Curve) -> str:
    kind = "Tori" if curve.shape[1:] else "Rings"
    starts = set(curve.start)
    start = "" if len(starts) > 1 or starts == {"random"} else f", {curve.start[0]} start"
    return f"{kind} of {size_text(curve.shape)} cells{start}, seed {curve.seed}."


def _doubts(curve: Curve) -> list[str]:
    doubts = filling_warnings(curve)
    if curve.ends_joined:
        doubts.append("The rule's ends are joined here; 'measure' keeps them.")
    if not curve.proved:
        doubts.append(
            "It is not proved to conserve, but kept its total in every step of these runs."
        )
    return doubts


def filling_sentences(curve: Curve) -> list[str]:
    """Say what the tori hold and where the flow is 0, unless there was no choice."""
    states = curve.states
    sentences = []
    if curve.ground:
        used = [states.captions[state] for level in curve.ground.levels for state in level]
        kept = [
            f"{plural(count, 'cell')} in state {states.captions[state]}"
            for state, count in curve.ground.fixed_counts().items()
        ]
        around = f", around the start's {terms.listing(kept, 4)}" if kept else ""
        if curve.ground.mix:
            total = sum(share for _, share in curve.ground.mix)
            used[1:] = [
                f"{float(share / total):.3g} {states.captions[at]}"
                for at, share in curve.ground.mix
            ]
            sentences.append(f"Filled with a mix of {terms.listing(used[1:], 8)}{around}.")
        elif len(curve.ground.levels) < len(states):
            sentences.append(f"Filled with {terms.listing(used, 8)}{around}.")
    if min(states.weights()) < 0:
        sentences.append(f"A field of {states.captions[curve.zero.state]} counts as at rest.")
    return sentences


def filling_warnings(curve: Curve) -> list[str]:
    """Say where the tori may not be the system that the user has in mind."""
    ground = curve.ground
    if curve.zero.weightless and any(curve.zero.weightless[1]):
        state, carried = curve.zero.weightless
        amounts = ", ".join(f"{-float(amount):+.4g}" for amount in carried)
        name = curve.states.captions[state]
        return [
            f"If you take a field of {name} to be at rest instead, add {amounts} to every flow."
        ]
    if ground and ground.cropped:
        return ["Some fixed cells of the rule's start do not fit in this size, and are left out."]
    if ground and ground.scattered and any(map(any, curve.current)):
        names = terms.listing((curve.states.captions[state] for state in ground.scattered), 4, "or")
        return [f"Cells in state {names} are fixed, yet were scattered: no start places them."]
    return []


def peak_text(curve: Curve) -> str:
    places = itertools.product(range(len(curve.density)), reversed(range(len(curve.shape))))
    found = [place for place in places if _differs_from_zero(curve, *place)]
    where = "" if curve.density[1:] else f" at density {curve.density[0]:.4g}"
    nothing = f"no flow was found{where}: all that was measured is within its error of 0"
    if not found:
        return nothing if any(map(any, curve.current)) else f"0{where or ' throughout'}"
    point, axis = max(found, key=lambda place: abs(curve.current[place[0]][place[1]]))
    way = directions(len(curve.shape))[axis][curve.current[point][axis] < 0]
    top = _level_stretch(curve, point, axis)
    where = " to ".join(f"{curve.density[end]:.4g}" for end in dict.fromkeys((top[0], top[-1])))
    # The greatest of many noisy points on a plateau lies too high, so the middle one is given.
    point = sorted(top, key=lambda other: curve.current[other][axis])[len(top) // 2]
    if not _differs_from_zero(curve, point, axis):
        return nothing
    error = _error(curve, point, axis)
    amount = f"{abs(curve.current[point][axis]):.4g}" + f" ± {error:.1g}" * (error > _ROUNDING)
    peak = "plateau " if top[1:] else "peak " if curve.density[1:] else ""
    doubt = "" if curve.settled[point] else " (not settled)"
    return f"{peak}{amount} at density {where}, {way}{doubt}"


def _level_stretch(curve: Curve, peak: int, axis: int) -> list[int]:
    """List the points around a noisy peak that are level with it, if they are many."""

    def is_level(point: int) -> bool:
        gap = abs(curve.current[peak][axis] - curve.current[point][axis])
        return gap < 3 * math.hypot(_error(curve, peak, axis), _error(curve, point, axis))

    branch = [point for point, name in enumerate(curve.start) if name == curve.start[peak]]
    level = list(filter(is_level, branch))
    stretch = list(range(level[0], level[-1] + 1)) if level else []
    if len(level) < max(5, len(branch) / 5, 0.8 * len(stretch)):
        return [peak]
    # Together, many points show a rounded top that each one's error hides.
    currents = np.array([curve.current[point][axis] for point in stretch])
    error = np.mean([_error(curve, point, axis) for point in stretch])
    first, middle, last = np.array_split(currents, 3)
    bulge = abs(middle.mean() - np.mean([*first, *last]))
    is_flat = bulge < max(3 * error * math.sqrt(4.5 / len(stretch)), _LEVEL * abs(middle.mean()))
    return stretch if is_flat else [peak]


def _error(curve: Curve, point: int, axis: int) -> float:
    errors = curve.errors[point]
    return errors[axis] if errors else 0


def _differs_from_zero(curve: Curve, point: int, axis: int) -> bool:
    return abs(curve.current[point][axis]) > _SIGNIFICANT_ERRORS * _error(curve, point, axis)
