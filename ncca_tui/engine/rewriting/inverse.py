"""The inverse of a reversible one-dimensional rule, and one rule after another."""

import itertools
from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.neighborhood import Neighborhood, Offset, moved
from ncca_tui.engine.automaton.rule import Rule, with_body
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, cell_type, word_numbers
from ncca_tui.engine.base.errors import InputError, LimitError, NotApplicableError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.rewriting.reversibility import Reversibility, check_reversible


class NotReversibleError(NotApplicableError, Result):
    JSON_KEYS = Reversibility.JSON_KEYS
    reversible = False

    def __init__(self, found: Reversibility) -> None:
        super().__init__("this rule is not reversible, so it has no inverse")
        self.found = found
        self.collision = found.collision


def inverse(rule: Rule, progress: Progress = silent) -> Rule:
    """The rule that undoes this one, on the fewest adjacent cells that tell a cell's past."""
    found = check_reversible(rule, progress)
    if found.reversible is None:
        raise LimitError("this rule is too large to tell whether it has an inverse")
    if not found.reversible:
        raise NotReversibleError(found)
    q = rule.q
    offsets = rule.neighborhood.as_list()
    first = min(offsets)
    for length in itertools.count(1):
        progress(f"Trying an inverse that reads {length} cells", None)
        span = length + max(offsets) - first
        limits.COMPOSED_ENTRIES.enforce(
            q**span, "the rule is reversible, but its inverse is too wide"
        )
        cells = _cells(q, span)
        results = [
            rule.body.apply([cells[at + offset - first] for offset in offsets])
            for at in range(length)
        ]
        images = word_numbers(results, q)
        for place, past in enumerate(cells):
            image, past = np.broadcast_arrays(images, past)
            table = np.zeros(q**length, cell_type(q))
            table[image] = past
            if (table[image] == past).all():
                reads: list[Offset] = [(at - place - first,) for at in range(length)]
                return _made(rule, reads, table.reshape((q,) * length), f"{rule.name}, inverted")
    raise AssertionError("the limit is finite")


def compose(first: Rule, second: Rule) -> Rule:
    """The rule whose step is a step of the first and then one of the second."""
    for rule in (first, second):
        rule.require_uniform("composition")
    if first.dimension != second.dimension:
        raise InputError(f"one rule is {first.dimension}D and the other {second.dimension}D")
    if set(first.states) != set(second.states):
        raise InputError(
            f"the rules' states differ: {first.states.brief()}, and {second.states.brief()}"
        )
    to_second = np.array(
        [second.states.position(state) for state in first.states], cell_type(first.q)
    )
    inner = first.neighborhood.offsets
    reads = sorted({moved(a, b) for a in inner for b in second.neighborhood.offsets})
    limits.COMPOSED_ENTRIES.enforce(first.q ** len(reads))
    cell_at = dict(zip(reads, _cells(first.q, len(reads)), strict=True))
    between = [
        to_second[first.body.apply([cell_at[moved(offset, outer)] for offset in inner])]
        for outer in second.neighborhood.offsets
    ]
    table = np.argsort(to_second).astype(to_second.dtype)[second.body.apply(between)]
    return _made(first, reads, table, f"{first.name}, then {second.name}")


def _cells(q: int, count: int) -> list[Cells]:
    limits.TABLE_AXES.enforce(count)
    return list(np.indices((q,) * count, cell_type(q), sparse=True))


def _made(like: Rule, reads: list[Offset], table: Array, name: str) -> Rule:
    """It reads only the cells that matter; on a line also those between, if that is affordable."""
    table = table.reshape(table.shape or (1,) * len(reads))
    for axis in range(table.ndim):
        if (table == table.take([0], axis)).all():
            table = table.take([0], axis)
    matter = [offset for offset, size in zip(reads, table.shape, strict=True) if size > 1]
    neighborhood = Neighborhood(tuple(matter) or ((0,) * like.dimension,))
    body = Lookup(like.q, len(neighborhood), table if matter else np.full(like.q, table.item()))
    rule = with_body(replace(like, neighborhood=neighborhood), body, name)
    is_short = (
        rule.dimension == 1 and rule.q ** neighborhood.extent[0] <= limits.COMPOSED_ENTRIES.most
    )
    return rule.boxed() if is_short else rule
