"""A rule's relatives, and whether it can be run backwards."""

from collections.abc import Iterator

from ncca_tui.api.arguments import RuleLike, as_rule
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.census import neighbors as mutations
from ncca_tui.engine.census import symmetry
from ncca_tui.engine.rewriting import reversibility


def mirror(rule: RuleLike) -> Rule:
    """Exchange left and right. The result conserves if the rule does.

    Parameters
    ----------
    rule : Rule, str or int

    Returns
    -------
    Rule

    Raises
    ------
    NotApplicableError
        In more than one dimension.

    Examples
    --------
    >>> mirror(184).number
    226
    """
    return symmetry.mirror(as_rule(rule))


def conjugate(rule: RuleLike) -> Rule:
    """Exchange particles and holes: each value x becomes least + greatest - x.

    Parameters
    ----------
    rule : Rule, str or int

    Returns
    -------
    Rule

    Raises
    ------
    InputError
        If the states are not symmetric about their middle.

    Examples
    --------
    >>> conjugate(110).number
    137
    """
    return symmetry.conjugate(as_rule(rule))


def canonical(rule: RuleLike) -> Rule:
    """Choose the least Wolfram number among a rule, its mirror image and their conjugates.

    Parameters
    ----------
    rule : Rule, str or int

    Returns
    -------
    Rule
        Its window is the rule's own, since moving that only shifts the picture.

    Raises
    ------
    NotApplicableError
        In more than one dimension.

    Examples
    --------
    >>> len({canonical(number) for number in range(256)})
    88
    """
    return symmetry.canonical(as_rule(rule))


def neighbors(rule: RuleLike, progress: Progress = silent) -> Iterator[Rule]:
    """Go through the conserving rules whose flux differs from this one's on a single word.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional

    Returns
    -------
    iterator of Rule
        On the states 0…M, such steps connect all conserving rules of a shape.

    Raises
    ------
    NotApplicableError
        If the rule does not conserve, or has more dimensions.

    Examples
    --------
    >>> sorted(near.number for near in neighbors(184))
    [170, 204, 240]
    """
    return mutations.neighbors(as_rule(rule), progress)


def check_reversible(rule: RuleLike, progress: Progress = silent) -> reversibility.Reversibility:
    """Decide whether a one-dimensional rule is one-to-one on rings of every length.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional

    Returns
    -------
    Reversibility
        It has `reversible`, which is None for a rule that is too large, and `collision`: two
        rings with the same successor.

    Raises
    ------
    NotApplicableError
        In more than one dimension.

    Notes
    -----
    The graph of pairs of words has about q^(2n - 1) edges.

    Examples
    --------
    >>> check_reversible(184).collision
    [[0, 1, 1, 0], [1, 0, 0, 1]]

    References
    ----------
    K. Sutner, Complex Systems 5, 19 (1991).
    """
    return reversibility.check_reversible(as_rule(rule), progress)
