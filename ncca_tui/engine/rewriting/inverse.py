"""The inverse of a reversible one-dimensional rule."""

import itertools

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import cell_type, word_numbers
from ncca_tui.engine.base.errors import LimitError, NotApplicableError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.rewriting.composition import trimmed_rule, word_axes
from ncca_tui.engine.rewriting.reversibility import Reversibility, check_reversible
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
    """Find the rule that undoes this one, on the fewest adjacent cells that tell a cell's past."""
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
                name = f"{rule.name}, inverted"
                return trimmed_rule(rule, reads, table.reshape((q,) * length), name)
    raise AssertionError("the limit is finite")
