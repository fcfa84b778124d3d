"""One-sided conservation: whether the total of a one-dimensional rule can rise, or fall.

A ring is a cycle in the de Bruijn graph, and its gain is the sum of f(x) - x along the cycle. So
the total never increases exactly when no cycle has a positive weight.

Short rings are tried first, then Bellman–Ford at O(q^n) a round. It settles within q^(n-1) rounds
if no cycle gains. If its budget runs out first, the answer is None.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, all_words, cell_type, signed_type
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Displayable
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import theorem_for
from ncca_tui.engine.conservation.evidence import Witness

_SHORT_RING_READS = 2**20


@dataclass(frozen=True, eq=False)
class Trend(Displayable):
    """True and False are exact; None means that the rule is too large to tell."""

    never_increases: bool | None
    never_decreases: bool | None
    rising: Witness | None = None
    falling: Witness | None = None


def trend(rule: Rule, progress: Progress = silent) -> Trend:
    """Decide both directions. Each no comes with a ring whose total moves that way."""
    rule.require_uniform_1d("the test for one-sided conservation")
    values = rule.states.weights()
    with suppress(LimitError):
        if rule.q == 1 or theorem_for(Claim.of(rule), progress):
            return Trend(True, True)
    up, rising = _never_gains(rule, list(values), progress)
    down, falling = _never_gains(rule, [-value for value in values], progress)
    return Trend(up, down, rising, falling)


def _never_gains(
    rule: Rule, weights: list[int], progress: Progress
) -> tuple[bool | None, Witness | None]:
    claim = Claim.of(rule)
    for length in range(1, 16):
        if length > 1 and rule.q**length * length * rule.n > _SHORT_RING_READS:
            break
        progress("Trying short rings", None)
        rings = all_words(rule.q, length)
        gaining = np.flatnonzero(Claim(rule, Total(tuple(weights))).changes(Snapshot(rings)) > 0)
        if gaining.size:
            return False, Witness(claim, Snapshot(rings[gaining[0]]), shortest=True)
    if rule.q ** min(rule.neighborhood.extent[0], 64) > limits.TREND_WORDS.most:
        return None, None
    never, ring = _longest_paths(rule.boxed(), weights, progress)
    return never, None if ring is None else Witness(claim, Snapshot(ring), shortest=False)


def _longest_paths(
    rule: Rule, weights: list[int], progress: Progress
) -> tuple[bool | None, Cells | None]:
    """Run Bellman–Ford. It settles if no cycle gains, or else its choices form one."""
    q = rule.q
    words = rule.q ** (rule.n - 1)
    rounds = limits.TREND_STEPS.most // rule.body.entries
    heights = np.array(weights, signed_type(2 * (rounds + 1) * max(map(abs, weights))))
    gain = heights[rule.body.table(progress)].reshape(q, words) - heights[:, None]
    best = np.zeros(words, heights.dtype)
    came_from = np.full(words + 1, words)
    for turn in range(1, rounds + 1):
        progress("Looking for a ring whose total moves", None)
        offers = np.repeat(best, q).reshape(q, words) + gain
        better = np.flatnonzero(offers.max(axis=0) > best)
        if not better.size:
            return True, None
        firsts = offers[:, better].argmax(axis=0)
        best[better] = offers[firsts, better]
        came_from[better] = (firsts * words + better) // q
        # Looking for a loop only at powers of two keeps its cost small.
        cycle = _cycle(came_from) if turn.bit_count() == 1 else []
        if cycle:
            return False, (np.array(cycle[::-1]) % q).astype(cell_type(q))
    return None, None


def _cycle(came_from: Array) -> list[int]:
    """Find a loop among the arrows, other than at the last place, which stands for none."""
    far = came_from
    for _ in range(len(far).bit_length()):
        far = far[far]
    first = int(far.min())
    if first == len(far) - 1:
        return []
    cycle = [first]
    while came_from[cycle[-1]] != first:
        cycle.append(int(came_from[cycle[-1]]))
    return cycle
