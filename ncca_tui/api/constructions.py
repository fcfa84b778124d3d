"""Rules made from rules, and rules inside rules."""

from collections.abc import Mapping, Sequence
from typing import Any

from ncca_tui.api.arguments import RuleLike, as_rule, warn, whole, within
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.completion import completion
from ncca_tui.engine.rewriting import rescaling
from ncca_tui.engine.simulation import embedding, hosts, subautomaton
from ncca_tui.engine.simulation.simulation import DEFAULT_SHIFT, DEFAULT_STEPS, Simulation


def complete(
    rule: RuleLike,
    method: completion.Method = completion.DEFAULT_METHOD,
    progress: Progress = silent,
    *,
    seconds: float | None = None,
) -> completion.Completion:
    """Extend a conserving rule whose states have gaps to all the states 0…M.

    Parameters
    ----------
    rule : Rule, str or int
    method : {"flux", "surplus"}
        "flux" keeps the neighbourhood, and takes a few passes over the (M + 1)^n new entries.
        "surplus" is the paper's procedure. It is wider, but needs no table. It is for one
        dimension; in more, "flux" solves an integer program.
    progress : callable, optional
    seconds : float, optional
        The time for that program. By default, 60.

    Returns
    -------
    Completion
        It has the `rule`, the `offset` added to the old values, the `gaps` and a `verdict`.

    Raises
    ------
    NotApplicableError
        If the rule does not conserve.
    LimitError
        If no completion is found.

    Examples
    --------
    >>> complete("convoys").gaps
    (1,)

    References
    ----------
    A. Moreira, Theoretical Computer Science 292, 711 (2003), Theorem 3.
    """
    with within(seconds):
        return completion.complete(as_rule(rule), method, progress)


def simulate(
    rule: RuleLike, host: hosts.Host = hosts.DEFAULT_HOST, progress: Progress = silent
) -> Simulation:
    """Run a rule inside a conserving one.

    Parameters
    ----------
    rule : Rule, str or int
    host : {"split", "universal"}
        "split" builds a host with 2q + 1 states for this rule. "universal" is the same host for
        every rule, and holds the rule in its start.
    progress : callable, optional

    Returns
    -------
    Simulation
        It has the `host`, `m`, `n`, `k`, the `encoding`, `encode` and `decode`.

    Raises
    ------
    NotApplicableError
        For the universal host in more than one dimension.
    LimitError
        If the rule is too large for the universal host.

    Examples
    --------
    >>> simulate(110).encoding
    {'0': [3, 1], '1': [4, 0]}

    References
    ----------
    A. Moreira, Theoretical Computer Science 292, 711 (2003), Theorem 4 and its corollary.
    """
    return hosts.simulate(as_rule(rule), host, progress)


def embed(
    guest: RuleLike,
    host: RuleLike,
    max_block: int = embedding.DEFAULT_MAX_BLOCK,
    max_steps: int = embedding.DEFAULT_MAX_STEPS,
    progress: Progress = silent,
) -> embedding.Embedding:
    """Search for an encoding by which one rule runs inside another.

    Parameters
    ----------
    guest, host : Rule, str or int
    max_block : int
        The most host cells for one guest cell.
    max_steps : int
        The most host steps for one guest step.
    progress : callable, optional

    Returns
    -------
    Embedding
        It has `found`, `simulation` and `stopped_at`. A no holds for these bounds only.

    Raises
    ------
    NotApplicableError
        In more than one dimension.

    Notes
    -----
    The search is exponential in the block, so it has a budget. `found` is None if that ends.

    Examples
    --------
    >>> embed(90, 146).simulation.encoding
    {'0': [0, 0], '1': [0, 1]}
    """
    bounds = (whole(max_block, "max_block"), whole(max_steps, "max_steps"))
    return embedding.embed(as_rule(guest), as_rule(host), *bounds, progress)


def check_embedding(
    guest: RuleLike,
    host: RuleLike,
    encoding: Mapping[Any, State | Sequence[State]],
    n: int = DEFAULT_STEPS,
    k: int = DEFAULT_SHIFT,
    progress: Progress = silent,
) -> subautomaton.EmbeddingTest:
    """Decide whether an encoding makes `guest` a sub-automaton of the rescaled `host`.

    Parameters
    ----------
    guest, host : Rule, str or int
    encoding : dict
        For each guest state, one host state or a block of m.
    n : int
        The host steps for one guest step.
    k : int
        The blocks by which to shift left afterwards.
    progress : callable, optional

    Returns
    -------
    EmbeddingTest
        It has `holds` and a `counterexample`. Every neighbourhood is tried.

    Raises
    ------
    InputError
        If the encoding is not an injection into blocks of one length.

    Examples
    --------
    >>> check_embedding(90, 146, {0: [0, 0], 1: [0, 1]}, n=2).holds
    True
    """
    if not isinstance(encoding, Mapping):
        raise InputError("the encoding is a dict from each guest state to its block")
    rules = (as_rule(guest), as_rule(host))
    return subautomaton.check_embedding(*rules, encoding, whole(n, "n"), whole(k, "k"), progress)


def rescale(rule: RuleLike, m: int, n: int, k: int = DEFAULT_SHIFT) -> Rule:
    """Pack m cells into one, run n steps at a time, and shift left by k packed cells.

    Parameters
    ----------
    rule : Rule, str or int
    m, n, k : int

    Returns
    -------
    Rule
        For m > 1 its states are named after their cells, such as "0|1", and have no numbers.

    Raises
    ------
    NotApplicableError
        In more than one dimension.
    LimitError
        If the q^m states are too many.

    Examples
    --------
    >>> list(rescale(184, 2, 1).states)
    ['0|0', '0|1', '1|0', '1|1']

    References
    ----------
    A. Moreira, Theoretical Computer Science 292, 711 (2003), section 2.
    """
    rescaled = rescaling.rescale(as_rule(rule), whole(m, "m"), whole(n, "n"), whole(k, "k"))
    warn(rescaled.warnings)
    return rescaled
