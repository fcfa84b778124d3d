"""Where to go from a no: the simplest thing that a rule does conserve."""

from contextlib import suppress
from dataclasses import dataclass, replace

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress
from ncca_tui.engine.invariants.invariant import Invariant, invariants
from ncca_tui.engine.relabel.laws import find_laws


@dataclass(frozen=True, eq=False)
class Alternative:
    rule: Rule
    range: int
    """How far the search went; 0 if even the laws are undecided."""
    law: tuple[int, ...] | None = None
    invariant: Invariant | None = None
    count: int = 0


def whatever_is_conserved(rule: Rule, progress: Progress) -> Alternative:
    """Search briefly for a conserved quantity, and stop at the first range that has one."""
    with budget.allowing(min(limits.GLANCE_SECONDS.most, budget.seconds_allowed())):
        laws = find_laws(rule, progress)
    if laws.method == "sampled":
        return Alternative(rule, 0)
    if laws.basis or rule.dimension > 1 or not rule.uniform:
        return Alternative(rule, 1, next(iter(laws.basis), None), count=len(laws.basis))
    reached = 1
    with suppress(LimitError):
        for size in range(2, limits.GLANCE_RANGE.most + 1):
            if rule.q ** (size + rule.neighborhood.extent[0] - 1) > limits.GLANCE_WORDS.most:
                break
            basis = invariants(rule, size, progress)
            if basis:
                return Alternative(rule, size, invariant=basis[0], count=len(basis))
            reached = size
    return Alternative(rule, reached)


def weighted(rule: Rule, law: tuple[int, ...]) -> Rule:
    return replace(rule.with_weights(law), name=f"{rule.name.removesuffix(', weighted')}, weighted")
