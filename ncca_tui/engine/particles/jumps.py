"""The jumps that a conserving rule's particles can make, and the patterns that cause them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.neighborhood import Offset, moved, opposite
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Array, signed_type
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.deciders import suits_solver
from ncca_tui.engine.conservation.flux import Flux
from ncca_tui.engine.conservation.patterns import CELL, Input, inputs_of
from ncca_tui.engine.particles.blocks import moves_in_table
from ncca_tui.engine.particles.covering import cover
from ncca_tui.engine.particles.motion import jump_lengths
from ncca_tui.engine.particles.transfers import Order, plainest_order
from ncca_tui.engine.terms.graph import Terms

_STAGE = "Finding the jumps"


@dataclass(frozen=True)
class Cause:
    """Where the pattern matches, `count` particles make the jump from the cell at its origin."""

    pattern: dict[Offset, tuple[int, ...]]
    """The positions of the states allowed at each offset that matters."""
    count: int
    jump: Offset
    phase: int | None
    """None in a Margolus block, whose moves are the same at every step."""
    place: Offset
    """Where in the tile or block the cell lies."""


class _Crossing(NamedTuple):
    """A cell and its neighbour one jump on, each with its body."""

    phase: int
    place: Offset
    jump: Offset
    source: LocalRule
    target: LocalRule


class _Table(NamedTuple):
    spots: list[Input]
    values: Array


def _crossings(rule: Rule) -> Iterator[_Crossing]:
    schedule = rule.schedule
    offsets = [offset for offset in schedule.reach.offsets if any(offset)]
    for phase in range(schedule.period):
        for place, local in schedule.at(phase):
            for jump in sorted({*offsets, *map(opposite, offsets)}):
                yield _Crossing(
                    phase, place, jump, local, schedule.local_rule_at(phase, moved(place, jump))
                )


def find_jumps(rule: Rule, progress: Progress = silent) -> list[Offset] | None:
    """Exactly the jumps that occur, or None if the rule is too large to tell."""
    if rule.q == 1:
        return []
    if rule.schedule.block_bodies:
        return sorted({move.jump for move in moves_in_table(rule)})
    heights = rule.states.heights()
    if rule.uniform and rule.dimension == 1 and max(heights) <= limits.PARTICLES.most:
        flux = Flux(rule)
        if flux.entries * rule.q <= limits.DESCRIBED_ENTRIES.most:
            return [(jump,) for jump in jump_lengths(flux)]
    if not (suits_solver(rule) or rule.schedule.tabulable):
        return None
    order, found = plainest_order(rule)
    occurs = _occurs_by_solver if suits_solver(rule) else _occurs_in_table
    try:
        with budget.one_answer():
            for crossing in _crossings(rule):
                progress(_STAGE, None)
                if crossing.jump not in found and occurs(rule, crossing, order, progress):
                    found.add(crossing.jump)
    except LimitError:
        return None
    return sorted(found)


def _occurs_by_solver(rule: Rule, crossing: _Crossing, order: Order, progress: Progress) -> bool:
    from ncca_tui.engine.conservation.identity import share
    from ncca_tui.engine.solving.satisfying import satisfy

    terms = Terms()
    jump = crossing.jump
    common = (rule.states.heights(), rule.states.lightest, order)
    sent = share(terms, crossing.target, jump, opposite(jump), *common)
    returned = share(terms, crossing.source, (0,) * len(jump), jump, *common)
    return satisfy(terms, terms.apply(">", sent, returned), _STAGE, progress) is not None


def _both_shares(rule: Rule, crossing: _Crossing, order: Order) -> tuple[_Table, _Table]:
    """What the target takes from the source, and the reverse, with the source at the origin."""
    jump = crossing.jump
    return (
        _share_table(rule, crossing.target, jump, opposite(jump), order),
        _share_table(rule, crossing.source, (0,) * len(jump), jump, order),
    )


def _share_table(
    rule: Rule, local: LocalRule, cell: Offset, offset: Offset, order: Order
) -> _Table:
    """It has an axis for each spot that matters, in row-major order."""
    inputs = inputs_of(local)
    heights = rule.states.heights()
    weights = np.array(heights, signed_type(4 * max(heights)))
    if all(own != offset for own, _ in inputs):
        return _Table([], np.zeros((), weights.dtype))
    results = local.body.table().reshape(local.body.input_sizes)
    blanks = [
        slice(rule.states.lightest, rule.states.lightest + 1) if layer == CELL else slice(1)
        for _, layer in inputs
    ]
    pairs = list(zip((order(own) for own, _ in inputs), blanks, strict=True))
    with_it = tuple(blank if rank < order(offset) else slice(None) for rank, blank in pairs)
    without = tuple(blank if rank <= order(offset) else slice(None) for rank, blank in pairs)
    values = weights[results[with_it]] - weights[results[without]]
    for axis in range(values.ndim):
        first = values.take([0], axis)
        if (values == first).all():
            values = first
    axes = sorted(range(values.ndim), key=inputs.__getitem__)
    spots = [
        (moved(inputs[axis][0], cell), inputs[axis][1]) for axis in axes if values.shape[axis] > 1
    ]
    return _Table(spots, values.transpose(axes).squeeze())


def _occurs_in_table(rule: Rule, crossing: _Crossing, order: Order, progress: Progress) -> bool:
    sent, returned = _both_shares(rule, crossing, order)

    def private(table: _Table, other: _Table) -> tuple[int, ...]:
        return tuple(axis for axis, spot in enumerate(table.spots) if spot not in other.spots)

    most = sent.values.max(axis=private(sent, returned))
    least = returned.values.min(axis=private(returned, sent))
    return bool(np.any(most > least))


def causes(rule: Rule, progress: Progress = silent) -> list[Cause]:
    """Patterns that give every transfer of a conserving rule without noise."""
    assert not rule.schedule.noise
    limits.DESCRIBED_ENTRIES.enforce(rule.schedule.entries)
    if rule.q == 1:
        return []
    found = []
    for cause in (_block_causes if rule.schedule.block_bodies else _share_causes)(rule, progress):
        found.append(cause)
        limits.MOVES.enforce(len(found))
    return found


def _share_causes(rule: Rule, progress: Progress) -> Iterator[Cause]:
    order, _ = plainest_order(rule)
    for crossing in _crossings(rule):
        if not _occurs_in_table(rule, crossing, order, progress):
            continue
        tables = _both_shares(rule, crossing, order)
        spots = sorted({spot for table in tables for spot in table.spots})
        limits.DESCRIBED_ENTRIES.enforce(rule.q ** len(spots))
        sent, returned = (
            table.values.reshape([rule.q if spot in table.spots else 1 for spot in spots])
            for table in tables
        )
        offsets = [offset for offset, _ in spots]
        for pattern, count in _patterns(sent - returned, offsets, progress):
            yield Cause(pattern, count, crossing.jump, crossing.phase, crossing.place)


def _block_causes(rule: Rule, progress: Progress) -> Iterator[Cause]:
    for move in moves_in_table(rule):
        offsets = rule.schedule.local_rule_at(0, move.corner).neighborhood.offsets
        for pattern, count in _patterns(move.counts, offsets, progress):
            yield Cause(pattern, count, move.jump, None, move.corner)


def _patterns(
    counts: Array, offsets: Sequence[Offset], progress: Progress
) -> Iterator[tuple[dict[Offset, tuple[int, ...]], int]]:
    """Where each positive count stands, in a table with an axis for each offset."""
    outermost_first = sorted(range(len(offsets)), key=lambda axis: -math.hypot(*offsets[axis]))
    for count in np.unique(counts[counts > 0]).tolist():
        for box in cover(counts == count, outermost_first, progress):
            pattern = {
                offset: tuple(np.flatnonzero(allowed).tolist())
                for offset, allowed in zip(offsets, box, strict=True)
                if not allowed.all()
            }
            yield pattern, count
