"""Finding rules: by repair, by inversion, by composition and by measuring many."""

import warnings
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

from ncca_tui.api.arguments import RuleLike, as_rule, warn, whole, whole_or_none, within
from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.loading.text import words
from ncca_tui.engine.measuring.sharing import Sharing
from ncca_tui.engine.measuring.survey import ranking
from ncca_tui.engine.measuring.survey.stack import stacks_of
from ncca_tui.engine.repair import repair as repairs
from ncca_tui.engine.rewriting import composition
from ncca_tui.engine.rewriting import inverse as inverses


def repair(
    rule: RuleLike, progress: Progress = silent, *, seconds: float | None = None
) -> repairs.Repair:
    """Find the conserving rule that changes the fewest entries, and fill any open ones.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional
    seconds : float, optional
        The time for the integer program, after which the best so far is given. By default, 60.

    Returns
    -------
    Repair
        It has the `rule`, the number of `changes`, their `entries`, and whether `smallest` is
        proved.

    Raises
    ------
    NotApplicableError
        If the rule has no numbers, or has noise or a schedule.

    Examples
    --------
    >>> repair(185).entries
    [{'cells': [0, 0, 0], 'before': 1, 'after': 0}]
    """
    with within(seconds):
        return repairs.repair(as_rule(rule), progress)


def inverse(rule: RuleLike, progress: Progress = silent) -> Rule:
    """Find the rule that undoes a reversible one-dimensional rule.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional

    Returns
    -------
    Rule

    Raises
    ------
    NotApplicableError
        If there is none. The error's `collision` then has two rings with the same successor.

    Examples
    --------
    >>> inverse(170).neighborhood.offsets
    ((-1,), (0,))
    """
    inverted = inverses.inverse(as_rule(rule), progress)
    warn(inverted.warnings)
    return inverted


def compose(first: RuleLike, second: RuleLike) -> Rule:
    """Make the rule whose step is a step of `first` and then one of `second`.

    Parameters
    ----------
    first, second : Rule, str or int
        They need the same states and dimension.

    Returns
    -------
    Rule
        It leaves out the inputs that do not matter.

    Raises
    ------
    LimitError
        If its table would be too large.

    Examples
    --------
    >>> compose(170, 240).table.tolist()
    [0, 1]
    """
    composed = composition.compose(as_rule(first), as_rule(second))
    warn(composed.warnings)
    return composed


def survey(
    rules: Census | Iterable[RuleLike] | int,
    n: int | None = None,
    *,
    on: str | None = None,
    sample: int | None = None,
    measure: str | Sequence[str] | None = None,
    sort: str | None = None,
    top: int | None = None,
    seed: int = ranking.Plan.seed,
    jobs: int = 1,
    cluster: str | None = None,
    progress: Progress = silent,
) -> list[dict[str, Any]]:
    """Measure many rules, and rank them.

    Parameters
    ----------
    rules : Census, iterable of rules, or int
        A number is that of the states, and goes with `n` or `on` as in `Census`.
    n : int, optional
    on : str, optional
    sample : int, optional
        Measure so many uniformly random rules of the family.
    measure : str or list of str, optional
        Some of "flow", "entropy", "damage", "laws" and "reversible". By default, all.
    sort : str, optional
        The measure whose greatest come first.
    top : int, optional
        Keep only so many.
    seed : int
        It fixes the sample and the starts. The result does not depend on `jobs` or `cluster`.
    jobs : int
        The processes that share the work. A script then needs ``if __name__ == "__main__":``.
    cluster : str, optional
        The address of a Dask scheduler.
    progress : callable, optional

    Returns
    -------
    list of dict
        Each has `rule` and a key for each measure, which is None where it does not apply.
        A row whose flow has not settled also has `unsettled`.

    Examples
    --------
    >>> survey([184, 204, 30], measure="flow")
    [{'rule': '184', 'flow': 0.5}, {'rule': '204', 'flow': 0.0}, {'rule': '30', 'flow': None}]
    """
    measures = words(measure) if isinstance(measure, str) else measure
    sizes = (whole_or_none(top, "top"), whole(seed, "seed"))
    plan = ranking.Plan.of(measures, sort, *sizes, Sharing(whole(jobs, "jobs"), cluster))
    if isinstance(rules, int | Integral):
        rules = Census(int(rules), n or 0, on=on)
    elif n is not None or on is not None:
        raise InputError("n and on go with a number of states")
    if isinstance(rules, Census):
        total = ranking.family_size(rules, whole_or_none(sample, "sample"), progress)
        stacks = ranking.family_stacks(rules, sample, plan.seed, progress)
    elif sample is not None or isinstance(rules, str) or not isinstance(rules, Iterable):
        raise InputError("a survey takes a family, which can be sampled, or a list of rules")
    else:
        total = None
        stacks = stacks_of(map(_named, rules))
    kept = ranking.Ranking(plan)
    for rows in ranking.surveyed(stacks, plan, total, progress, warnings.warn):
        kept.add(rows)
    return kept.rows()


def _named(given: RuleLike) -> tuple[str, Rule]:
    rule = as_rule(given)
    return (rule_text(rule) or rule.name if given is rule else str(given)), rule
