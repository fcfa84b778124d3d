"""The exact conservation test for any neighbourhood, dimension and schedule.

A step changes the total by a sum of parts: each cell's result, less each cell's own weight. A
Möbius transform writes each part as one coefficient for each pattern of cells and drawn bits that
are not in their first state. The claim holds exactly when, for every pattern and every place in
the tile, the coefficients of its translates add up to zero. A failing pattern with the fewest
cells, alone on a torus, is a counterexample. The cost is O(n·q^n) for each body.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.neighborhood import Offset, moved
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule, Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, cell_type, signed_type, unsigned_type
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim

_CHUNK = 2**20
CELL = ""

Input = tuple[Offset, str]
"""A position, and either CELL or the name of a noise."""


class _Part(NamedTuple):
    spots: list[Input]
    """What each axis reads, in row-major order, for a cell in the tile at the origin."""
    coefficients: Array


def wrapping_weights(weights: Sequence[int], n: int) -> Array:
    """The weights, from 0 up, in the narrowest type where wrapping around does no harm.

    Changing one cell moves a configuration's gain by at most (n + 1) * spread. If the modulus is
    larger than that and every gain is 0 modulo it, then by induction every gain is 0.
    """
    least = min(weights)
    spread = max(weights) - least
    return np.array([weight - least for weight in weights], unsigned_type((n + 1) * spread))


def failing_snapshot(claim: Claim, progress: Progress = silent) -> Snapshot | None:
    """A step on which the claim fails, or None if there is none."""
    schedule = claim.rule.schedule
    if claim.rule.q == 1:
        return None
    if claim.modulus:
        residues = [weight % claim.modulus for weight in claim.weights]
        weights = np.array(residues, signed_type(2 * claim.modulus))
    else:
        # The induction starts from one empty tile, which gains at most its size times the spread.
        weights = wrapping_weights(
            claim.weights, max(len(schedule.reach), math.prod(schedule.tile))
        )
    for phase in range(schedule.period):
        parts = [_Part([(place, CELL)], -weights) for place, _ in schedule.at(phase)]
        parts += [
            _result_part(place, local, weights, progress) for place, local in schedule.at(phase)
        ]
        for part in parts:
            _transform(part.coefficients, claim.modulus, progress)
        _collect_translates(parts, schedule.tile, claim.modulus, progress)
        pattern = _least_failure(parts)
        if pattern is not None:
            return alone_on_torus(claim.rule, pattern, phase)
    return None


def inputs_of(local: LocalRule) -> list[Input]:
    """What the body reads, in its order, for a cell at the origin."""
    cells = [(offset, CELL) for offset in local.neighborhood.offsets]
    return cells + [(offset, name) for name, offset in local.bits]


def _result_part(place: Offset, local: LocalRule, weights: Array, progress: Progress) -> _Part:
    spots = [(moved(offset, place), layer) for offset, layer in inputs_of(local)]
    order = sorted(range(len(spots)), key=spots.__getitem__)
    sizes = (local.body.q,) * local.body.n + (2,) * local.body.bits
    table = local.body.table(progress).reshape(sizes).transpose(order)
    results = table.ravel()
    coefficients = np.empty(results.size, weights.dtype)
    for start in range(0, results.size, _CHUNK):
        coefficients[start : start + _CHUNK] = weights.take(results[start : start + _CHUNK])
    return _Part(sorted(spots), coefficients.reshape(table.shape))


def _transform(values: Array, modulus: int | None, progress: Progress) -> None:
    for axis, size in enumerate(values.shape):
        progress("Checking every neighbourhood", axis / values.ndim)
        view = values.reshape(math.prod(values.shape[:axis]), size, -1)
        # NumPy is slow on short inner rows, so take those a column at a time.
        for part in np.moveaxis(view, 2, 0) if view.shape[2] < 8 else [view]:
            for state in range(1, size):
                part[:, state] -= part[:, 0]
        if modulus:
            values %= modulus


def _collect_translates(
    parts: list[_Part], tile: tuple[int, ...], modulus: int | None, progress: Progress
) -> None:
    """Move each pattern's coefficients onto the last of its translates, in any part."""
    total = parts[-1].coefficients.reshape(-1)[:1]
    for part in parts[:-1]:
        _move(part.coefficients.reshape(-1)[:1], total, modulus)
    # A pattern's first spot can only move to a spot of the same layer and place in the tile.
    alike = defaultdict(list)
    for part in parts:
        for axis, (position, layer) in enumerate(part.spots):
            alike[layer, tuple(np.mod(position, tile))].append((part, axis))
    for firsts in alike.values():
        for index in reversed(range(len(firsts))):
            progress("Adding up translates", 1 - index / len(firsts))
            for origin in firsts[:index]:
                _move(*_fitting(*origin, *firsts[index]), modulus)


def _fitting(part: _Part, first: int, target: _Part, target_first: int) -> tuple[Array, Array]:
    """The patterns that begin at one spot and still fit when it is moved to another, in both."""
    shift = np.subtract(target.spots[target_first][0], part.spots[first][0]).tolist()
    axis_of = {spot: axis for axis, spot in enumerate(target.spots)}
    before: list[int | slice] = [0] * len(part.spots)
    after: list[int | slice] = [0] * len(target.spots)
    before[first] = after[target_first] = slice(1, None)
    for axis, (position, layer) in enumerate(part.spots[first + 1 :], start=first + 1):
        landing = axis_of.get((moved(position, shift), layer))
        if landing is not None:
            before[axis] = after[landing] = slice(None)
    return part.coefficients[tuple(before)], target.coefficients[tuple(after)]


def _move(source: Array, target: Array, modulus: int | None) -> None:
    target += source
    source[...] = 0
    if modulus:
        target %= modulus


def _least_failure(parts: list[_Part]) -> dict[Input, int] | None:
    """No part of this pattern fails, so its coefficient is its whole gain."""
    failures = []
    for spots, coefficients in parts:
        if not coefficients.any():
            continue
        sizes = np.zeros((), np.uint8)
        for length in coefficients.shape:
            sizes = np.add.outer(sizes, np.arange(length) > 0)
        sizes[coefficients == 0] = 255
        word = np.unravel_index(sizes.argmin(), sizes.shape)
        failures.append(
            {spot: int(state) for spot, state in zip(spots, word, strict=True) if state}
        )
    return min(failures, key=len, default=None)


def alone_on_torus(rule: Rule, pattern: Mapping[Input, int], phase: int) -> Snapshot:
    """The pattern among first states, on a torus where no cell sees two copies of it."""
    schedule = rule.schedule
    tile = np.array(schedule.tile)
    shape = tile
    shift = np.zeros_like(tile)
    if pattern:
        positions = np.array([position for position, _ in pattern])
        margin = np.array(schedule.reach.extent) - 1
        shape = -(-(np.ptp(positions, axis=0) + 1 + margin) // tile) * tile
        shift = (margin // 2 - positions.min(axis=0)) // tile * tile
    advice = "the rule does not conserve, but its witness is too big"
    limits.CELLS.enforce(math.prod(shape.tolist()), advice)
    layers = {name: np.zeros(shape, np.uint8) for name in schedule.noise}
    layers[CELL] = np.zeros(shape, cell_type(rule.q))
    for (position, layer), state in pattern.items():
        layers[layer][tuple((position + shift) % shape)] = state
    return Snapshot(layers.pop(CELL), phase, layers)
