"""The inverse of a reversible rule."""

import itertools

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import all_words, cell_type, word_numbers
from ncca_tui.engine.base.errors import LimitError, NotApplicableError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.bodies.blocks import block_schedule
from ncca_tui.engine.rewriting.folding import Table, noting_ends, rule_of_tables, trimmed, word_axes
from ncca_tui.engine.rewriting.reversibility import (
    Reversibility,
    block_images,
    check_reversible,
    folded_phase,
)
from ncca_tui.engine.space.neighborhood import Offset

_TOO_WIDE = "the rule is reversible, but its inverse is too wide"


class NotReversibleError(NotApplicableError, Result):
    JSON_KEYS = Reversibility.JSON_KEYS
    reversible = False

    def __init__(self, found: Reversibility) -> None:
        super().__init__("this rule is not reversible, so it has no inverse")
        self.found = found
        self.collision = found.collision


def inverse(rule: Rule, progress: Progress = silent) -> Rule:
    """Find the rule that undoes whole periods of this one. Its first phase undoes the last."""
    found = check_reversible(rule, progress)
    if found.reversible is None:
        raise LimitError("this rule is too large to tell whether it has an inverse")
    if not found.reversible:
        raise NotReversibleError(found)
    schedule = rule.schedule
    tables = np.empty(schedule.grid.shape, object)
    if schedule.is_blocks:
        blocks = all_words(rule.q, len(schedule.block_bodies))[np.argsort(block_images(rule))]
        for index, local in np.ndenumerate(block_schedule(blocks, rule.q, rule.dimension).grid):
            results = local.body.table().reshape(local.body.input_sizes)
            tables[index] = trimmed(local.neighborhood.offsets, results, rule.q)
    else:
        for phase in range(schedule.period):
            whole = _undoing(folded_phase(rule, phase), progress)
            for place in range(schedule.tile[0]):
                tables[phase, place] = _unfolded(whole, rule.q, schedule.tile[0], place)
    return noting_ends(rule_of_tables(rule, tables[::-1], f"{rule.name}, inverted"), rule)


def _unfolded(whole: Table, q: int, side: int, place: int) -> Table:
    """Give the table for one cell of a tile, from that on whole tiles."""
    reads = [(side * tile + at - place,) for (tile,) in whole.reads for at in range(side)]
    results = all_words(q, side)[:, place].take(whole.results)
    return trimmed(reads, results.reshape((q,) * len(reads)), q)


def _undoing(rule: Rule, progress: Progress) -> Table:
    """Find the fewest adjacent results of a uniform rule that tell a cell's past."""
    q = rule.q
    offsets = rule.neighborhood.as_list()
    first = min(offsets)
    for length in itertools.count(1):
        progress(f"Trying an inverse that reads {length} cells", None)
        span = length + max(offsets) - first
        limits.COMPOSED_ENTRIES.enforce(q**span, _TOO_WIDE)
        cells = word_axes(q, span)
        windows = ([cells[at + offset - first] for offset in offsets] for at in range(length))
        images = word_numbers([rule.body.apply(window) for window in windows], q)
        for place, past in enumerate(cells):
            image, past = np.broadcast_arrays(images, past)
            table = np.zeros(q**length, cell_type(q))
            table[image] = past
            if (table[image] == past).all():
                reads: list[Offset] = [(at - place - first,) for at in range(length)]
                return Table(tuple(reads), table.reshape((q,) * length))
    raise AssertionError("the limit is finite")
