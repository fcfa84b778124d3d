"""Where to go from a no: the simplest thing that a rule does conserve."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import decide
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
    on_average: bool | None = None
    """For a rule with noise, whether the total is kept on average, if that is quick to tell."""


def whatever_is_conserved(rule: Rule, progress: Progress) -> Alternative:
    """Search briefly for a conserved quantity, and stop at the first scope that has one."""
    with (
        budget.allowing(min(limits.GLANCE_SECONDS.most, budget.seconds_allowed())),
        budget.one_answer(),
    ):
        found = _simplest(rule, progress)
        if rule.schedule.is_random and rule.states.weighed and rule.n <= limits.GLANCE_INPUTS.most:
            with suppress(LimitError):
                claim = replace(Claim.of(rule), on_average=True)
                return replace(found, on_average=decide(claim, progress, smallest=False).conserving)
    return found


def _simplest(rule: Rule, progress: Progress) -> Alternative:
    if rule.n > limits.GLANCE_INPUTS.most:
        return Alternative(rule, None)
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
