"""The exact test on tables, for any neighbourhood, dimension and schedule.

A *pattern* is a few cells and draws that are not blank. The test has three steps.

1. A Möbius transform writes each part of the gain as a sum, with one coefficient for each pattern
   among its inputs.
2. Summed over a torus, each occurrence of a pattern adds the coefficients of all its translates.
   So these are moved onto one of them.
3. The claim holds exactly when nothing is left. Otherwise a pattern with the fewest cells that has
   something left is, alone on a torus, a counterexample.

The cost is O(n·q^n) for each part.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ncca_tui.engine.automaton.schedule import CELL, Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, cell_type, signed_type, unsigned_type
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.gains import GainPart
from ncca_tui.engine.space.neighborhood import moved, opposite

_CHUNK = 2**20


class _Table(NamedTuple):
    inputs: list[Input]
    """What each axis reads, in row-major order, for a cell in the tile at the origin."""
    coefficients: Array


class _Beginning(NamedTuple):
    """The patterns of a table whose first input that is not blank is on this axis."""

    table: _Table
    axis: int


def failing_snapshot(claim: Claim, progress: Progress = silent) -> Snapshot | None:
    """Find a step on which the claim fails, or give None as a proof that there is none."""
    if claim.rule.q == 1:
        return None
    for phase, parts in enumerate(claim.gains_by_phase):
        kind = _exact_type(claim, phase)
        tables = [_table_of(part, kind, claim.modulus, progress) for part in parts]
        for table in tables:
            _transform(table.coefficients, claim.modulus, progress)
        _collect_translates(tables, claim.rule.schedule.tile, claim.modulus, progress)
        pattern = _least_failure(tables)
        if pattern is not None:
            return alone_on_torus(claim, pattern, phase)
    return None


def _exact_type(claim: Claim, phase: int) -> np.dtype[Any]:
    """Choose the narrowest type in which wrapping around does no harm.

    Take a modulus above the gain of a blank tile, and above all that one input can move a gain by.
    If every gain is 0 modulo that, then every gain is 0, by induction on the inputs.
    """
    if claim.modulus:
        return signed_type(2 * claim.modulus)
    tile = claim.rule.schedule.tile
    influence: Counter[Input] = Counter()
    for place, inputs, amount in claim.gains_by_phase[phase]:
        spread = max(amount.values) - min(amount.values)
        for offset, layer in inputs:
            influence[_within_tile(Input(moved(offset, place), layer), tile)] += spread
    (of_blank,) = claim.changes(alone_on_torus(claim, {}, phase).part(None)).tolist()
    return unsigned_type(max(abs(of_blank), *influence.values()))


def _within_tile(each: Input, tile: tuple[int, ...]) -> Input:
    return Input(
        tuple(step % side for step, side in zip(each.offset, tile, strict=True)), each.layer
    )


def _table_of(
    part: GainPart, kind: np.dtype[Any], modulus: int | None, progress: Progress
) -> _Table:
    inputs = [Input(moved(offset, part.place), layer) for offset, layer in part.inputs]
    picks = part.amount.table(progress).transpose(
        sorted(range(len(inputs)), key=inputs.__getitem__)
    )
    modulus = modulus or (None if kind.hasobject else 256**kind.itemsize)
    values = np.array([value % modulus if modulus else value for value in part.amount.values], kind)
    flat = picks.ravel()
    coefficients = np.empty(flat.size, kind)
    for start in range(0, flat.size, _CHUNK):
        coefficients[start : start + _CHUNK] = values.take(flat[start : start + _CHUNK])
    return _Table(sorted(inputs), coefficients.reshape(picks.shape))


def _transform(values: Array, modulus: int | None, progress: Progress) -> None:
    """Along each axis in turn, subtract the entry where that input is blank from the others."""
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
    tables: list[_Table], tile: tuple[int, ...], modulus: int | None, progress: Progress
) -> None:
    """Move each pattern's coefficients onto the last of its translates, in any table.

    A translate is fixed by where the pattern begins, which must be on the same layer and at the
    same place of the tile. Among such beginnings, each earlier one hands over all that fits at a
    later one. The latest is served first, so a coefficient moves once, and straight to its end.
    """
    constant = tables[-1].coefficients.reshape(-1)[:1]
    for table in tables[:-1]:
        _move(table.coefficients.reshape(-1)[:1], constant, modulus)
    alike: dict[Input, list[_Beginning]] = defaultdict(list)
    for table in tables:
        for axis, each in enumerate(table.inputs):
            alike[_within_tile(each, tile)].append(_Beginning(table, axis))
    for beginnings in alike.values():
        for later in reversed(range(len(beginnings))):
            progress("Adding up translates", 1 - later / len(beginnings))
            for earlier in beginnings[:later]:
                _move(*_common_patterns(earlier, beginnings[later]), modulus)


def _common_patterns(source: _Beginning, target: _Beginning) -> tuple[Array, Array]:
    """View, in both tables, the patterns of one beginning that also fit at the other."""
    inputs = source.table.inputs
    shift = moved(target.table.inputs[target.axis].offset, opposite(inputs[source.axis].offset))
    axis_of = {each: axis for axis, each in enumerate(target.table.inputs)}
    # Inputs before the beginning are blank, and so are those that would land outside the target.
    before: list[int | slice] = [0] * len(inputs)
    after: list[int | slice] = [0] * len(axis_of)
    before[source.axis] = after[target.axis] = slice(1, None)
    for axis in range(source.axis + 1, len(inputs)):
        landing = axis_of.get(Input(moved(inputs[axis].offset, shift), inputs[axis].layer))
        if landing is not None:
            before[axis] = after[landing] = slice(None)
    return source.table.coefficients[tuple(before)], target.table.coefficients[tuple(after)]


def _move(source: Array, target: Array, modulus: int | None) -> None:
    target += source
    source[...] = 0
    if modulus:
        target %= modulus


def _least_failure(tables: list[_Table]) -> dict[Input, int] | None:
    """Find a smallest pattern with a coefficient. No part of it has one, so that is its gain."""
    failures = []
    for inputs, coefficients in tables:
        if not coefficients.any():
            continue
        sizes = np.zeros((), np.uint8)
        for length in coefficients.shape:
            sizes = np.add.outer(sizes, np.arange(length) > 0)
        sizes[coefficients == 0] = 255
        word = np.unravel_index(sizes.argmin(), sizes.shape)
        failures.append(
            {each: int(state) for each, state in zip(inputs, word, strict=True) if state}
        )
    return min(failures, key=len, default=None)


def alone_on_torus(claim: Claim, pattern: Mapping[Input, int], phase: int) -> Snapshot:
    """Put the pattern among blank cells, on a torus where no cell sees two copies of it."""
    schedule = claim.rule.schedule
    tile = np.array(schedule.tile)
    shape = tile
    shift = np.zeros_like(tile)
    if pattern:
        positions = np.array([each.offset for each in pattern])
        margin = np.array(claim.reach.extent) - 1
        shape = -(-(np.ptp(positions, axis=0) + 1 + margin) // tile) * tile
        shift = (margin // 2 - positions.min(axis=0)) // tile * tile
    advice = "the rule does not conserve, but its witness is too big"
    limits.CELLS.enforce(math.prod(shape.tolist()), advice)
    layers = {name: np.zeros(shape, np.uint8) for name in schedule.noise}
    layers[CELL] = np.zeros(shape, cell_type(claim.rule.q))
    for (position, layer), state in pattern.items():
        layers[layer][tuple((position + shift) % shape)] = state
    return Snapshot(layers.pop(CELL), phase, layers)
