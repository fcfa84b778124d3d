"""The ways to decide conservation, in the order in which they are tried.

Each gives evidence or passes. Only the table and a theorem can give a yes.
"""

from collections.abc import Callable, Sequence

from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.evidence import Covered, Evidence, Theorem, Trials, Witness
from ncca_tui.engine.conservation.flux import has_flux
from ncca_tui.engine.conservation.patterns import failing_torus
from ncca_tui.engine.conservation.search import random_failure, smallest_failure


def conserves(rule: Rule, weights: Sequence[int], progress: Progress = silent) -> bool:
    """Whether the summed weight of the cells is constant, by covering the whole table."""
    if rule.neighborhood.is_window:
        return has_flux(rule, weights, progress)
    return failing_torus(rule, weights, progress) is None


def _by_table(rule: Rule, progress: Progress) -> Evidence | None:
    if not rule.body.tabulable:
        return None
    if conserves(rule, rule.states.numbers(), progress):
        return Covered()
    if smallest := _by_small_tori(rule, progress):
        return smallest
    cells = failing_torus(rule, rule.states.numbers(), progress)
    assert cells is not None
    return Witness(rule, cells, shortest=False)


def _by_theorem(rule: Rule, progress: Progress) -> Evidence | None:
    statement = rule.body.proof(rule.states.numbers())
    return Theorem(statement) if statement else None


def _by_small_tori(rule: Rule, progress: Progress) -> Evidence | None:
    cells = smallest_failure(rule, rule.states.numbers(), progress)
    return None if cells is None else Witness(rule, cells, shortest=True)


def _by_trials(rule: Rule, progress: Progress) -> Evidence:
    cells, count = random_failure(rule, rule.states.numbers(), progress)
    return Trials(count) if cells is None else Witness(rule, cells, shortest=False)


DECIDERS: tuple[Callable[[Rule, Progress], Evidence | None], ...] = (
    _by_table,
    _by_theorem,
    _by_small_tori,
    _by_trials,
)


def decide(rule: Rule, progress: Progress) -> Evidence:
    return next(filter(None, (decider(rule, progress) for decider in DECIDERS)))
