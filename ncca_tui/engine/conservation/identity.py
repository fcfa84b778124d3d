"""The exact test for rules of any size: one local identity, which a solver proves.

Blank the inputs of each part of the gain one position at a time, in row-major order. What a part
loses when the position p is blanked is its share from p. A step changes the sum by the gain of the
blank torus, plus the sum over p of H(p): all the shares from p. H(p) reads only p and later
positions, and is 0 where p is blank. So the claim holds exactly when the blank torus gains nothing
and H is always 0. Otherwise a pattern with H(p) ≠ 0 fails, with or without p.
"""

from collections.abc import Hashable
from typing import cast

import numpy as np

from ncca_tui.engine.automaton.schedule import Input
from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.patterns import alone_on_torus
from ncca_tui.engine.particles.calculators import InTerms
from ncca_tui.engine.particles.shares import share
from ncca_tui.engine.solving.satisfying import satisfy
from ncca_tui.engine.solving.watching import report
from ncca_tui.engine.space.neighborhood import Offset, moved, opposite
from ncca_tui.engine.terms.graph import Term

_STAGE = "Asking the solver"
_MOST_CELLS_TO_SPARE = 200


def solver_failure(claim: Claim, progress: Progress) -> Snapshot | None:
    """Find and replay a step on which the claim fails, or give None as a proof that none does."""
    schedule = claim.rule.schedule
    for phase in range(schedule.period):
        if failure := _failing(claim, {}, phase):
            return failure
        for place in np.ndindex(schedule.tile):
            calculator = InTerms(0, claim.rule.states.radices)
            imbalance = _imbalance(calculator, claim, phase, place, progress)
            values = satisfy(calculator.terms, imbalance, _STAGE, progress)
            if values is not None:
                others = {
                    key: value for key, value in values.items() if cast(Input, key).offset != place
                }
                failure = replayed(claim, values, phase) or replayed(claim, others, phase)
                assert failure, "the solver's counterexample did not replay"
                return failure
    return None


def _imbalance(
    calculator: InTerms, claim: Claim, phase: int, place: Offset, progress: Progress
) -> Term:
    """Build H for a position at this place of the tile."""
    shares = []
    for offset in claim.reach.offsets:
        report(progress, _STAGE)
        cell = moved(place, opposite(offset))
        in_tile = tuple(np.mod(cell, claim.rule.schedule.tile))
        parts = (part for part in claim.gains_by_phase[phase] if part.place == in_tile)
        shares += [share(calculator, part.amount, cell, part.inputs, offset) for part in parts]
    terms = calculator.terms
    imbalance = terms.fold("+", shares)
    return terms.apply("%", imbalance, terms.number(claim.modulus)) if claim.modulus else imbalance


def _failing(claim: Claim, pattern: dict[Input, int], phase: int) -> Snapshot | None:
    return claim.first_failure(alone_on_torus(claim, pattern, phase).part(None))


def replayed(claim: Claim, values: dict[Hashable, int], phase: int) -> Snapshot | None:
    """Replay the solver's model by ordinary stepping, without the cells that it can spare."""
    pattern = {cast(Input, key): state for key, state in values.items() if state}
    if not _failing(claim, pattern, phase):
        return None
    for spare in sorted(pattern, reverse=True)[:_MOST_CELLS_TO_SPARE]:
        fewer = {each: state for each, state in pattern.items() if each != spare}
        if _failing(claim, fewer, phase):
            pattern = fewer
    return _failing(claim, pattern, phase)
