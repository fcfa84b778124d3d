"""Where to go from a no: the simplest thing that a rule does conserve."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.evidence import Evidence
from ncca_tui.engine.conservation.verdict import decide_on_average
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.invariants.search import invariants, scope_of, unknowns_in
from ncca_tui.engine.invariants.windows import Scope
from ncca_tui.engine.relabel.laws import find_laws


@dataclass(frozen=True, eq=False)
class Alternative:
    rule: Rule
    searched: Scope | None
    """The widest scope that was searched, or None if even the laws are undecided."""
    law: tuple[int, ...] | None = None
    invariant: Invariant | None = None
    count: int = 0
    on_average: Evidence | None = None
    """For a rule with noise, whether the total is kept on average, if that is quick to tell."""


def whatever_is_conserved(
    rule: Rule, progress: Progress, seconds: float | None = None
) -> Alternative:
    """Search briefly for a conserved quantity, and stop at the first scope that has one."""
    found = Alternative(rule, None)
    progress("Looking for what else is conserved", None)
    if rule.n > limits.GLANCE_INPUTS.most or rule.q > limits.GLANCE_STATES.most:
        return found
    seconds = min(seconds or limits.GLANCE_SECONDS.most, budget.seconds_allowed())

    def in_time(stage: str, done: float | None) -> None:
        progress(stage, done)
        if not budget.seconds_left():
            raise limits.GLANCE_SECONDS.error("more")

    with budget.allowing(seconds), budget.one_answer(), suppress(LimitError):
        found = _simplest(rule, in_time)
        if rule.schedule.is_random and rule.states.weighed:
            return replace(found, on_average=decide_on_average(Claim.of(rule), in_time))
    return found


def _simplest(rule: Rule, progress: Progress) -> Alternative:
    laws = find_laws(rule, progress)
    if laws.method == "sampled":
        return Alternative(rule, None)
    searched = scope_of(rule, 1, 1, 1)
    if laws.basis:
        return Alternative(rule, searched, laws.basis[0], count=len(laws.basis))
    with suppress(LimitError):
        for size in range(1, limits.GLANCE_RANGE.most + 1):
            scope = alternating(scope_of(rule, size))
            if unknowns_in(rule, scope) > limits.GLANCE_WINDOWS.most:
                break
            basis = invariants(rule, scope, progress)
            if basis:
                return Alternative(rule, scope, invariant=basis[0], count=len(basis))
            searched = scope
    return Alternative(rule, searched)


def alternating(scope: Scope) -> Scope:
    """Let a quantity also differ between even and odd times and places."""
    tile = tuple(math.lcm(side, 2) for side in scope.tile)
    return Scope(scope.window, tile, math.lcm(scope.period, 2))


def weighted(rule: Rule, law: tuple[int, ...]) -> Rule:
    return replace(rule.with_weights(law), name=f"{rule.name.removesuffix(', weighted')}, weighted")
