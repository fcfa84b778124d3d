"""A counterexample in the open: the fewest particles that fail, with nothing else around them."""

import itertools
import math
from collections.abc import Iterable, Iterator

import numpy as np

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.running.samples import BATCH_CELLS

_MOST_SCATTERED = 4
_MOST_TRIALS = 4096
_MOST_CELLS_SPLIT = 64


def scene_of(claim: Claim, failure: Snapshot) -> Snapshot | None:
    """Find it from a torus that fails, or give None if it would be too large."""
    if 3**claim.rule.dimension * math.prod(claim.reach.extent) > limits.SCENE_CELLS.most:
        return None
    batches = itertools.chain(_scattered(claim), _copies(claim, failure))
    found = next(filter(None, map(claim.first_failure, batches)), None)
    if found is None:
        return None
    # Modulo a number, what can be spared depends on the size of the torus.
    found = _centred(claim, thinned(claim, found, found.draws))
    while (fewer := thinned(claim, found, found.draws)) is not found:
        found = _centred(claim, fewer)
    return found


def _in_the_open(claim: Claim, patches: Snapshot) -> Snapshot:
    """Put a batch of patches on empty tori, with room for all that they can reach."""
    tile = np.array(claim.rule.schedule.tile)
    reach = np.array(claim.reach.extent)
    before = reach + -reach % tile
    after = reach + -(reach + patches.cells.shape[1:]) % tile
    widths = [(0, 0), *zip(before.tolist(), after.tolist(), strict=True)]
    draws = {name: np.pad(layer, widths) for name, layer in patches.draws.items()}
    cells = np.pad(patches.cells, widths, constant_values=claim.rule.states.empty)
    return Snapshot(cells, patches.time, draws)


def _scattered(claim: Claim) -> Iterator[Snapshot]:
    """Yield batches with no particle, then with one, and so on, mostly close together."""
    rule = claim.rule
    schedule = rule.schedule
    random = np.random.default_rng(0)
    shape = np.add(claim.reach.extent, schedule.tile) - 1
    cells = BATCH_CELLS // claim.slowness // schedule.period
    count = min(_MOST_TRIALS, max(1, cells // (3**rule.dimension * shape.prod())))
    others = np.delete(np.arange(rule.q), rule.states.empty)
    for particles in range(_MOST_SCATTERED + 1):
        patches = np.full((count, *shape), rule.states.empty, cell_type(rule.q))
        spans = 1 + shape * random.random((count, 1)) ** (1 if shape.max() < 8 else 3)
        for _ in range(particles):
            places = (random.random(spans.shape) * np.minimum(spans, shape)).astype(int)
            patches[(np.arange(count), *places.T)] = random.choice(others, count)
        draws = {
            name: np.asarray(random.integers(schedule.sources[name].size, size=patches.shape))
            for name in schedule.noise
        }
        draws = {name: layer.astype(np.uint8) for name, layer in draws.items()}
        for phase in range(schedule.period):
            yield _in_the_open(claim, Snapshot(patches, phase, draws))


def _copies(claim: Claim, failure: Snapshot) -> Iterator[Snapshot]:
    """Lay copies of a torus side by side. Enough of them outweigh whatever their edge does."""
    enough = -(-np.array(claim.reach.extent) // failure.cells.shape)
    for copies in (enough * 0 + 1, *(enough + more for more in range(claim.rule.dimension + 2))):
        if failure.cells.size * copies.prod() <= limits.SCENE_CELLS.most:
            draws = {name: np.tile(layer, copies) for name, layer in failure.draws.items()}
            patch = Snapshot(np.tile(failure.cells, copies), failure.time, draws)
            yield _in_the_open(claim, patch.part(None))


def thinned(claim: Claim, scene: Snapshot, draws: Iterable[str]) -> Snapshot:
    """Empty cells and clear these draws while it still fails. Give the very same if none can go."""
    for name in (None, *draws):
        blank = claim.rule.states.empty if name is None else 0
        size = scene.cells.size
        while size:
            layer = scene.cells if name is None else scene.draws[name]
            filled = np.flatnonzero(layer != blank)
            size = min(size, len(filled))
            groups = [filled[at : at + size] for at in range(0, len(filled), size or 1)]
            fewer = _first_without(claim, scene, name, blank, groups)
            scene = fewer or scene
            size = size if fewer else size // 2
    return _with_fewer_in_each_cell(claim, scene)


def _with_fewer_in_each_cell(claim: Claim, scene: Snapshot) -> Snapshot:
    """Where each field is a particle, as in a lattice gas, take those out one at a time."""
    states = claim.rule.states
    if not states.fields_are_particles:
        return scene
    for cell in map(tuple, np.argwhere(scene.cells)[:_MOST_CELLS_SPLIT]):
        for bit in (1 << at for at in range(len(states.fields))):
            if scene.cells[cell] & bit:
                fewer = scene.part(None).part([0])
                fewer.cells[(0, *cell)] ^= bit
                scene = claim.first_failure(fewer) or scene
    return scene


def _first_without(
    claim: Claim, scene: Snapshot, name: str | None, blank: int, groups: list[Array]
) -> Snapshot | None:
    at_once = max(1, BATCH_CELLS // claim.slowness // scene.cells.size)
    for first in range(0, len(groups), at_once):
        some = groups[first : first + at_once]
        batch = scene.part(None).part([0] * len(some))
        for layer, group in zip(
            batch.cells if name is None else batch.draws[name], some, strict=True
        ):
            layer.flat[group] = blank
        if found := claim.first_failure(batch):
            return found
    return None


def _centred(claim: Claim, scene: Snapshot) -> Snapshot:
    """Keep just the room that it needs."""
    used = np.argwhere(is_used(scene, claim.rule.states.empty))
    tile = claim.rule.schedule.tile
    first = used.min(axis=0) // tile * tile if used.size else np.zeros(len(tile), int)
    last = used.max(axis=0) + 1 if used.size else first + 1
    patch = scene.part((None, *map(slice, first, last)))
    return claim.first_failure(_in_the_open(claim, patch)) or scene


def is_used(scene: Snapshot, empty: int) -> Cells:
    return np.asarray(np.any([scene.cells != empty, *scene.draws.values()], axis=0))
