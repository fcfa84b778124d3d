"""One rule after another, as a single rule."""

from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule, with_body
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.space.neighborhood import Neighborhood, Offset, moved


def compose(first: Rule, second: Rule) -> Rule:
    """Make the rule whose step is a step of the first and then one of the second."""
    for rule in (first, second):
        rule.require_uniform("composition")
    if first.dimension != second.dimension:
        raise InputError(f"one rule is {first.dimension}D and the other {second.dimension}D")
    if set(first.states) != set(second.states):
        both = f"{first.states.brief()}, and {second.states.brief()}"
        raise InputError(f"the rules' states differ: {both}")
    to_second = np.array(list(map(second.states.position, first.states)), cell_type(first.q))
    inner = first.neighborhood.offsets
    reads = sorted({moved(a, b) for a in inner for b in second.neighborhood.offsets})
    limits.COMPOSED_ENTRIES.enforce(first.q ** len(reads))
    cell_at = dict(zip(reads, word_axes(first.q, len(reads)), strict=True))
    windows = ([cell_at[moved(a, b)] for a in inner] for b in second.neighborhood.offsets)
    between = [to_second[first.body.apply(window)] for window in windows]
    table = np.argsort(to_second).astype(to_second.dtype)[second.body.apply(between)]
    return trimmed_rule(first, reads, table, f"{first.name}, then {second.name}")


def word_axes(q: int, count: int) -> list[Cells]:
    """Give each cell an axis of its own, so that together they broadcast to every word."""
    limits.TABLE_AXES.enforce(count)
    return list(np.indices((q,) * count, cell_type(q), sparse=True))


def trimmed_rule(like: Rule, reads: list[Offset], table: Array, name: str) -> Rule:
    """Make a rule on the cells that matter, and on a line those between if the table fits."""
    table = table.reshape(table.shape or (1,) * len(reads))
    for axis in range(table.ndim):
        if (table == table.take([0], axis)).all():
            table = table.take([0], axis)
    matter = [offset for offset, size in zip(reads, table.shape, strict=True) if size > 1]
    neighborhood = Neighborhood(tuple(matter) or ((0,) * like.dimension,))
    body = Lookup(like.q, len(neighborhood), table if matter else np.full(like.q, table.item()))
    rule = with_body(replace(like, neighborhood=neighborhood, boundary=()), body, name)
    fits = rule.dimension == 1 and rule.q ** neighborhood.extent[0] <= limits.COMPOSED_ENTRIES.most
    return rule.boxed() if fits else rule
