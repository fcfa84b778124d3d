"""One rule after another, as a single rule."""

import math

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.rewriting.folding import Table, noting_ends, rule_of_tables, trimmed, word_axes
from ncca_tui.engine.space.neighborhood import moved


def compose(first: Rule, second: Rule) -> Rule:
    """Make the rule whose step is all the phases of the first and then all those of the second."""
    for rule in (first, second):
        rule.require_certain("composition")
    if first.dimension != second.dimension:
        raise InputError(f"one rule is {first.dimension}D and the other {second.dimension}D")
    if set(first.states) != set(second.states):
        both = f"{first.states.brief()}, and {second.states.brief()}"
        raise InputError(f"the rules' states differ: {both}")
    tile = tuple(map(math.lcm, first.schedule.tile, second.schedule.tile))
    limits.SCHEDULED_BODIES.enforce(math.prod(tile))
    tables = np.empty(tile, object)
    tables.fill(Table(((0,) * len(tile),), np.arange(first.q, dtype=cell_type(first.q))))
    for rule in (first, second):
        positions = np.array(list(map(rule.states.position, first.states)), cell_type(first.q))
        for phase in range(rule.schedule.period):
            tables = _followed_by(tables, rule, phase, positions)
    composed = rule_of_tables(first, tables[None], f"{first.name}, then {second.name}")
    return noting_ends(composed, first, second)


def _followed_by(tables: Array, rule: Rule, phase: int, positions: Cells) -> Array:
    """Add one step of a rule, which has the states of the tables at these `positions`."""
    later = np.empty(tables.shape, object)
    for place in np.ndindex(tables.shape):
        local = rule.schedule.local_rule_at(phase, place)
        offsets = local.neighborhood.offsets
        inner = [tables[tuple(np.mod(moved(place, at), tables.shape))] for at in offsets]
        windows = [[moved(a, b) for a in own.reads] for b, own in zip(offsets, inner, strict=True)]
        reads = sorted({cell for window in windows for cell in window})
        limits.COMPOSED_ENTRIES.enforce(rule.q ** len(reads))
        cell_at = dict(zip(reads, word_axes(rule.q, len(reads)), strict=True))
        between = [
            positions[own.results[tuple(cell_at[cell] for cell in window)]]
            for own, window in zip(inner, windows, strict=True)
        ]
        results = np.argsort(positions).astype(positions.dtype)[local.body.apply(between)]
        later[place] = trimmed(reads, results, rule.q)
    return later
