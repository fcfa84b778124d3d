"""The exact test for rules of any size: one local identity, which a solver proves.

Blank a cell's inputs one position at a time, in row-major order. What its result loses when the
position p is blanked is the share that it takes from p. A step changes the total by the gain of the
blank torus, plus the sum over p of H(p): the shares taken from p, less p's own weight. H(p) reads
only p and later positions, and is 0 where p is blank. So the rule conserves exactly when the blank
torus gains nothing and H is always 0. Otherwise a pattern with H(p) ≠ 0 fails, with or without p.
"""

import operator
from collections.abc import Callable, Hashable, Sequence
from typing import cast

from ncca_tui.engine.automaton.neighborhood import Offset, moved
from ncca_tui.engine.automaton.schedule import LocalRule, Snapshot
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.patterns import CELL, Input, alone_on_torus, inputs_of
from ncca_tui.engine.solving.satisfying import require_small, satisfy
from ncca_tui.engine.solving.watching import report
from ncca_tui.engine.terms.building import mapped
from ncca_tui.engine.terms.graph import Term, Terms

_STAGE = "Asking the solver"


def share(
    terms: Terms,
    local: LocalRule,
    cell: Offset,
    offset: Offset,
    weights: Sequence[int],
    blank: int = 0,
    order: Callable[[Offset], Offset] = tuple,
) -> Term:
    """What the cell takes from the position at this offset, in variables named by their spots."""
    inputs = inputs_of(local)
    if all(offset != own for own, _ in inputs):
        return terms.number(0)
    results = []
    for is_kept in (operator.ge, operator.gt):
        arguments = [
            terms.variable((moved(own, cell), layer), 0, local.body.q - 1 if layer == CELL else 1)
            if is_kept(order(own), order(offset))
            else terms.number(blank if layer == CELL else 0)
            for own, layer in inputs
        ]
        results.append(local.body.express(terms, arguments, weights))
    require_small(terms)
    return terms.apply("-", *results)


def solver_failure(claim: Claim, progress: Progress) -> Snapshot | None:
    """A step on which the claim fails, replayed; or None as a proof that there is none."""
    rule = claim.rule
    schedule = rule.schedule
    for phase in range(schedule.period):
        if failure := _failing(claim, {}, phase):
            return failure
        for place, _ in schedule.at(phase):
            terms = Terms()
            imbalance = _imbalance(terms, claim, phase, place, progress)
            values = satisfy(terms, imbalance, _STAGE, progress)
            if values is not None:
                return _replayed(claim, values, phase, place)
    return None


def _imbalance(terms: Terms, claim: Claim, phase: int, place: Offset, progress: Progress) -> Term:
    schedule = claim.rule.schedule
    weights = [weight - claim.weights[0] for weight in claim.weights]
    own = terms.variable((place, CELL), 0, claim.rule.q - 1)
    shares = []
    for offset in schedule.reach.offsets:
        report(progress, _STAGE)
        cell = moved(place, [-step for step in offset])
        shares.append(share(terms, schedule.local_rule_at(phase, cell), cell, offset, weights))
    imbalance = terms.apply(
        "-", terms.fold("+", shares), mapped(terms, own, dict(enumerate(weights)))
    )
    return terms.apply("%", imbalance, terms.number(claim.modulus)) if claim.modulus else imbalance


def _failing(claim: Claim, pattern: dict[Input, int], phase: int) -> Snapshot | None:
    return claim.first_failure(alone_on_torus(claim.rule, pattern, phase).part(None))


def _replayed(claim: Claim, values: dict[Hashable, int], phase: int, place: Offset) -> Snapshot:
    """The model as a counterexample by ordinary stepping, without the cells that it can spare."""
    pattern = {cast(Input, spot): state for spot, state in values.items() if state}
    if not _failing(claim, pattern, phase):
        pattern = {spot: state for spot, state in pattern.items() if spot[0] != place}
    for spare in sorted(pattern, reverse=True)[:200]:
        fewer = {spot: state for spot, state in pattern.items() if spot != spare}
        if _failing(claim, fewer, phase):
            pattern = fewer
    failure = _failing(claim, pattern, phase)
    if failure is None:
        raise AssertionError("the solver's counterexample did not replay")
    return failure
