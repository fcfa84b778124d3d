"""Whether distinct numbers on the states can make a rule conserve.

The conserving weights are the laws plus the constants. Two states that agree in every law can never
differ. Otherwise each pair is merged only on a proper subspace, and finitely many of those do not
cover the laws. Deciding costs `find_laws`; the smallest labelling is a search with a budget.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property

from ncca_tui.engine.automaton.quantity import Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import theorem_for
from ncca_tui.engine.conservation.evidence import Method
from ncca_tui.engine.relabel.integer_solutions import Vector, solved_for_last
from ncca_tui.engine.relabel.laws import Laws, find_laws
from ncca_tui.engine.relabel.smallest import smallest_labelling


@dataclass(frozen=True, eq=False)
class Relabelling(Result):
    """The answer, the laws behind it, and the relabelled rule if there is one."""

    JSON_KEYS = ("relabelable", "labels", "smallest", "laws", "forced_equal", "method")

    original: Rule
    relabelable: bool | None
    found: Laws
    groups: tuple[tuple[int, ...], ...]
    """The positions of the states that are forced equal."""
    rule: Rule | None = None
    smallest: bool = False
    """Whether the labelling was proved to be the smallest."""

    def __bool__(self) -> bool:
        return self.relabelable is True

    @property
    def method(self) -> Method:
        """Say how `relabelable` is known."""
        if self.relabelable is False:
            return "exact"
        return "construction" if self.relabelable and self.laws is None else self.found.method

    @property
    def labels(self) -> dict[str, int] | None:
        return self._by_state(self.rule.states.numbers()) if self.rule else None

    @property
    def laws(self) -> list[dict[str, int]] | None:
        """Give a basis of the conserved weights modulo constants, or None if none is proved."""
        proved = self.found.method != "sampled"
        return list(map(self._by_state, self.found.basis)) if proved else None

    @property
    def forced_equal(self) -> list[list[State]]:
        return [[self.original.states[position] for position in group] for group in self.groups]

    @cached_property
    def reduced_equations(self) -> list[Vector]:
        return solved_for_last(equation.change for equation in self.found.equations)

    def _by_state(self, weights: tuple[int, ...]) -> dict[str, int]:
        return dict(zip(self.original.states.labels, weights, strict=True))


def relabel(rule: Rule, progress: Progress = silent) -> Relabelling:
    """Find the smallest distinct integers on the states that make the rule conserve."""
    laws = find_laws(rule, progress)
    by_weights = defaultdict(list)
    for state in range(rule.q):
        by_weights[tuple(law[state] for law in laws.basis)].append(state)
    groups = tuple(tuple(group) for group in by_weights.values() if len(group) > 1)
    if groups:
        return Relabelling(rule, False, laws, groups)
    if laws.method != "sampled":
        labels, smallest = smallest_labelling(laws.basis, rule.q, progress)
    elif _conserves_positions_by_theorem(rule, progress):
        # The laws are not known, but no labelling at all is smaller than this one.
        labels = tuple(range(rule.q))
        smallest = True
    else:
        return Relabelling(rule, None, laws, groups)
    relabelled = rule
    if labels != rule.states.values or rule.states.own_weights:
        relabelled = replace(rule.with_values(labels), name=f"{rule.name}, relabelled")
    return Relabelling(rule, True, laws, groups, relabelled, smallest)


def _conserves_positions_by_theorem(rule: Rule, progress: Progress) -> bool:
    try:
        return theorem_for(Claim(rule, Total(tuple(range(rule.q)))), progress) is not None
    except LimitError:
        return False
