"""Looking for a counterexample that can occur, where the exact test gave one that may not."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from ncca_tui.engine.automaton.schedule import Schedule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.examples.scene import scene_of, thinned
from ncca_tui.engine.running.occurring import marks_at, with_real_draws
from ncca_tui.engine.running.samples import of_all_densities
from ncca_tui.engine.space.lattice import inside, whole_tiles

Shape = tuple[int, ...]

_SMALL_SIDES = range(1, 9)
_USUAL_SIDES = (16, 33, 64)
_EARLY_TIMES = 64
_MOST_LANDMARKS = 6
_CELLS_FOR_EACH_SHAPE = 2**20
_RANDOM_TORI = 256


def occurring_failure(claim: Claim, model: Snapshot | None, progress: Progress) -> Snapshot | None:
    """Search ever larger tori. A `model` that fails with other marks or draws is tried on each."""
    model = model and (scene_of(claim, model) or model)
    small = [(side,) * claim.rule.dimension for side in _SMALL_SIDES]
    for shape in _fitted(claim, [*small, *_roomy_shapes(claim)]):
        for batch in _trials(claim, shape, model, progress):
            if found := claim.first_failure(batch):
                return thinned(claim, found, _thinnable(claim.rule.schedule))
    return None


def occurring_scene(claim: Claim, failure: Snapshot) -> Snapshot | None:
    """Find the fewest particles that fail, away from the seams of a torus with its real marks."""
    model = scene_of(claim, failure)
    margins = [(side // 2 + 1,) * 2 for side in claim.reach.extent]
    for shape in _fitted(claim, _roomy_shapes(claim)) if model else ():
        for batch in _trials(claim, shape, model, silent):
            cells = np.full_like(batch.cells, claim.rule.states.empty)
            inside(cells, margins)[...] = inside(batch.cells, margins)
            if found := claim.first_failure(batch._replace(cells=cells)):
                return thinned(claim, found, _thinnable(claim.rule.schedule))
    return None


def _thinnable(schedule: Schedule) -> list[str]:
    """List the noise that may be set to 0."""
    noises = (name for name in schedule.noise if name not in schedule.marks)
    return [name for name in noises if not schedule.sources[name].doubtful]


def _landmarks(schedule: Schedule) -> list[int]:
    numbers = {number for mark in schedule.marks.values() for number in mark.landmarks}
    return sorted(numbers)[-_MOST_LANDMARKS:]


def _roomy_shapes(claim: Claim) -> list[Shape]:
    """List tori with room for a scene, also around each place that a mark may single out."""
    rule = claim.rule
    sides_by_axis = []
    for reach, own in zip(claim.reach.extent, rule.initial.sizes(rule.dimension), strict=True):
        room = 2 * reach + 3
        sides = (room, *_USUAL_SIDES, *(place + room for place in _landmarks(rule.schedule)))
        sides_by_axis.append({*(max(side, room) for side in sides), own or room})
    *leading, widths = sides_by_axis
    if not leading:
        return [(width,) for width in widths]
    return [(*[height] * len(leading), width) for height in leading[-1] for width in widths]


def _fitted(claim: Claim, shapes: list[Shape]) -> list[Shape]:
    """Make the shapes hold whole periods, and sort them by size."""
    tile = claim.rule.schedule.stagger_with_marks[1:]
    whole = {whole_tiles(shape, tile) for shape in shapes}
    affordable = (shape for shape in whole if math.prod(shape) <= limits.SCENE_CELLS.most)
    return sorted(affordable, key=lambda shape: (math.prod(shape), shape))


def _arrangements(schedule: Schedule, shape: Shape) -> Iterator[tuple[int, dict[str, Cells]]]:
    """Yield each different arrangement of the marks in each phase, with its first time."""
    times = set(range(schedule.stagger_with_marks[0]))
    if any(mark.varies_in_time for mark in schedule.marks.values()):
        times.update(range(_EARLY_TIMES))
        for time in _landmarks(schedule):
            times.update(range(max(0, time - 1), time + schedule.period + 1))
    seen = set()
    for time in sorted(time for time in times if time <= limits.STEPS.most):
        marks = marks_at(schedule, shape, time)
        key = (time % schedule.period, *(bits.tobytes() for bits in (marks or {}).values()))
        if marks is not None and key not in seen:
            seen.add(key)
            yield time, marks


def _trials(
    claim: Claim, shape: Shape, model: Snapshot | None, progress: Progress
) -> Iterator[Snapshot]:
    schedule = claim.rule.schedule
    random = np.random.default_rng(0)
    arrangements = list(_arrangements(schedule, shape))
    cells = _CELLS_FOR_EACH_SHAPE // claim.slowness // max(1, len(arrangements))
    count = max(2, cells // math.prod(shape))
    for time, marks in arrangements:
        progress("Trying marks and draws that can occur", None)
        batches = [_shifted_copies(model, shape, count, random)] if model else []
        batches.append(_random_tori(claim, (min(count, _RANDOM_TORI), *shape), random))
        for batch in batches:
            yield with_real_draws(schedule, batch._replace(time=time), marks)


def _shifted_copies(
    model: Snapshot, shape: Shape, most: int, random: np.random.Generator
) -> Snapshot:
    """Cover tori with copies of a smaller one, so that it comes to lie everywhere."""
    shifts = np.array(list(itertools.product(*map(range, model.cells.shape))))
    shifts = shifts if len(shifts) <= most else random.permutation(shifts)[:most]
    columns = shifts.T.reshape(len(shape), -1, *[1] * len(shape))
    along = zip(np.indices(shape, sparse=True), columns, model.cells.shape, strict=True)
    return model.part(tuple((places + shift) % side for places, shift, side in along))


def _random_tori(claim: Claim, shape: Shape, random: np.random.Generator) -> Snapshot:
    rule = claim.rule
    cells = of_all_densities(rule, shape, random)
    sizes = {name: rule.schedule.sources[name].size for name in rule.schedule.noise}
    draws = {name: random.integers(size, size=shape) for name, size in sizes.items()}
    return Snapshot(cells, 0, draws)
