"""Whether a rule on a line, or one on blocks, is one-to-one on every torus.

Two rings with one successor are a cycle in the graph of pairs of words with equal results. So the
rule is one-to-one exactly when only pairs of equal words lie on endless paths. For inputs that span
n cells, a balanced table gives q^(2n-1) edges, and each round of pruning is a pass over them.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import Array, Cells, all_words, spell, word_numbers
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.rewriting.folding import phase_of
from ncca_tui.engine.rewriting.rescaling import rescale
from ncca_tui.engine.space.neighborhood import Neighborhood

_MOST_RINGS = 2**12


@dataclass(frozen=True, eq=False)
class Reversibility(Result):
    """True and False are exact; None means that the rule is too large to tell."""

    JSON_KEYS = ("reversible", "collision")

    rule: Rule
    reversible: bool | None
    rings: Cells | None = None
    phase: int = 0
    """That in which they have the same successor."""

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | ({} if self.rule.uniform else {"phase": self.phase})

    def __bool__(self) -> bool:
        return self.reversible is True

    @property
    def collision(self) -> list[list[Any]] | None:
        """Give two rings with the same successor, unless the no rests on an unbalanced table."""
        return None if self.rings is None else list(self.rule.states.show(self.rings).tolist())


def can_be_reversed(rule: Rule) -> bool:
    """Tell whether the test takes this kind of rule."""
    return not rule.schedule.noise and (rule.dimension == 1 or rule.schedule.is_blocks)


def check_reversible(rule: Rule, progress: Progress = silent) -> Reversibility:
    """Test the table of the blocks, or each phase with its tile folded into one cell."""
    rule.require_certain("the reversibility test")
    schedule = rule.schedule
    if schedule.is_blocks:
        images = block_images(rule)
        twins = np.flatnonzero(images == np.bincount(images).argmax())[:2]
        blocks = all_words(rule.q, len(schedule.block_bodies))[twins].reshape(-1, *schedule.tile)
        return Reversibility(rule, len(twins) == 1, blocks if len(twins) > 1 else None)
    rule.require_1d("the reversibility test, apart from that of blocks,")
    (side,) = schedule.tile
    if rule.q ** min(side, 64) > limits.STATES.most:
        return Reversibility(rule, None)
    answer: bool | None = True
    for phase in range(schedule.period):
        found = _check_uniform(folded_phase(rule, phase), progress)
        if found.reversible is False:
            rings = None if found.rings is None else all_words(rule.q, side)[found.rings]
            return Reversibility(
                rule, False, None if rings is None else rings.reshape(2, -1), phase
            )
        answer = answer and found.reversible
    return Reversibility(rule, answer)


def block_images(rule: Rule) -> Array:
    """Give, for each block in counting order, the number of the block that it becomes."""
    return word_numbers([body.table() for body in rule.schedule.block_bodies], rule.q).astype(int)


def folded_phase(rule: Rule, phase: int) -> Rule:
    """Give one phase of a rule on a line as a uniform rule, whose cells are its tiles."""
    if rule.uniform:
        return rule
    return rescale(phase_of(rule, phase), rule.schedule.tile[0], 1, 0)


def _check_uniform(rule: Rule, progress: Progress) -> Reversibility:
    """Try short rings, which settle most rules, and then the graph of pairs of words."""
    rings = _short_collision(rule, progress)
    if rings is not None or rule.n == 1 or rule.q == 1:
        return Reversibility(rule, rings is None, rings)
    span = max(rule.neighborhood.as_list()) - min(rule.neighborhood.as_list()) + 1
    if rule.q ** min(2 * span - 1, 64) <= limits.PAIR_EDGES.most:
        table = _spanning_table(rule, span)
        if (np.bincount(table) ** 2).sum() <= 2 * limits.PAIR_EDGES.most:
            rings = _pair_collision(table, rule.q, span, progress)
            return Reversibility(rule, rings is None, rings)
    if rule.body.entries <= 2**24 and np.ptp(np.bincount(rule.body.table(progress), None, rule.q)):
        return Reversibility(rule, False)
    return Reversibility(rule, None)


def _short_collision(rule: Rule, progress: Progress) -> Cells | None:
    for length in range(1, 13):
        count = rule.q**length
        too_many = count > _MOST_RINGS * 16 or count * length * rule.n > limits.COLLISION_READS.most
        if length > 1 and too_many:
            break
        progress("Trying short rings", None)
        rings = all_words(rule.q, length)
        images = word_numbers(list(rule.step(rings).T), rule.q).astype(np.intp)
        uses = np.bincount(images)
        if uses.max() > 1:
            return rings[np.flatnonzero(images == (uses > 1).argmax())[:2]]
    return None


def _spanning_table(rule: Rule, span: int) -> Cells:
    """Tabulate the rule on all the cells from its first input to its last."""
    offsets = rule.neighborhood.as_list()
    words = all_words(rule.q, span)
    results = rule.body.apply([words[:, offset - min(offsets)] for offset in offsets])
    return np.broadcast_to(results, len(words))


def _pair_collision(table: Cells, q: int, n: int, progress: Progress) -> Cells | None:
    """Drop the pairs that no endless path goes through; a pair of unequal words may be left."""
    words = table.size // q
    groups = [np.flatnonzero(table == state).astype(np.int32) for state in range(q)]
    heads = np.concatenate([np.add.outer(g // q * words, g // q).ravel() for g in groups])
    tails = np.concatenate([np.add.outer(g % words * words, g % words).ravel() for g in groups])
    while True:
        progress("Following pairs of words", None)
        onward, backward = np.full((2, words * words), -1, np.int32)
        onward[heads] = tails
        backward[tails] = heads
        kept = (onward[tails] >= 0) & (backward[heads] >= 0)
        if kept.all():
            break
        heads = heads[kept]
        tails = tails[kept]
    unequal = heads[heads % (words + 1) != 0]
    if not unequal.size:
        return None
    past, past_loop = _walk(int(unequal[0]), backward, words)
    future, future_loop = _walk(int(unequal[0]), onward, words)
    if future_loop or past_loop:
        pairs = np.array(future_loop or past_loop[::-1])
        return np.asarray(np.array(np.divmod(pairs, words)) % q)
    # Both ends are pairs of equal words, so the two rings agree where they close.
    first, *rest = past[::-1] + future[1:]
    opening = spell(first % words, q, n - 1)
    return np.hstack(([opening, opening], np.array(np.divmod(rest, words)) % q))


def _walk(pair: int, steps: Array, words: int) -> tuple[list[int], list[int]]:
    """Follow the steps to a pair of equal words, and return that path or else its loop."""
    places = {pair: 0}
    while pair % (words + 1):
        pair = int(steps[pair])
        if pair in places:
            return [], list(places)[places[pair] :]
        places[pair] = len(places)
    return list(places), []


def reversible_rows(tables: Cells, like: Rule, progress: Progress = silent) -> list[bool | None]:
    """Decide reversibility for many tables on the states and adjacent inputs of one rule."""
    answers: list[bool | None] = [False] * len(tables)
    for row in _pass_short_rings(tables, like.q, like.n).tolist():
        rule = replace(like, local=Lookup(like.q, like.n, tables[row]))
        progress("Testing the rules that are left", row / len(tables))
        answers[row] = check_reversible(rule).reversible
    return answers


def _pass_short_rings(tables: Cells, q: int, n: int) -> Array:
    """Find the rows that are one-to-one on some short rings. No other can be reversible."""
    rows = np.arange(len(tables))
    for length in range(2, 13):
        if q**length > _MOST_RINGS or not rows.size:
            break
        entries = word_numbers(Neighborhood.window(0, n - 1).gather(all_words(q, length)), q)
        kept = tables[rows]
        images = word_numbers([kept[:, cells] for cells in entries.T], q)
        reached = np.zeros(images.shape, bool)
        np.put_along_axis(reached, images, True, axis=1)
        rows = rows[reached.all(axis=1)]
    return rows
