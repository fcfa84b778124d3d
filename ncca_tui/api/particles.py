"""How the particles of a conserving rule move."""

from typing import Any

from ncca_tui.api.arguments import RuleLike, as_rule, whole, whole_or_none
from ncca_tui.api.notebook import Moves
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.conservation import flow as flows
from ncca_tui.engine.conservation import motion as motions
from ncca_tui.engine.conservation.flux import Flux
from ncca_tui.engine.conservation.polynomial import polynomial
from ncca_tui.engine.conservation.verdict import check


def motion(rule: RuleLike, progress: Progress = silent) -> list[motions.Move]:
    """List moves that reproduce a conserving one-dimensional rule. Other particles stay.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional

    Returns
    -------
    list of Move
        Each has a `pattern` (offset → allowed states), a `count` of particles and their `jump`.

    Raises
    ------
    NotApplicableError
        If the rule does not conserve, or has more dimensions.
    LimitError
        If the table or the list is too long.

    Examples
    --------
    >>> motion(184)
    [Move(pattern={0: (1,), 1: (0,)}, count=1, jump=1)]
    """
    rule = as_rule(rule)
    return Moves(motions.motion(rule, progress), rule.states)


def flux_polynomial(flux: Flux | RuleLike | None) -> Any:
    """Write the flux of a two-state rule as a polynomial.

    Parameters
    ----------
    flux : Flux, Rule, str or int
        `check(rule).flux`, or the rule.

    Returns
    -------
    sympy.Expr
        What crosses from x0 to x1; xm1 is the cell before x0. The greater state counts as 1.

    Raises
    ------
    InputError
        If there is no flux, or there are not two states.

    Examples
    --------
    >>> flux_polynomial(184)
    -x0*x1 + x0
    """
    if flux is None or isinstance(flux, Flux):
        return polynomial(flux)
    return polynomial(check(as_rule(flux)).flux)


def flow(
    rule: RuleLike,
    width: int = flows.WIDTH,
    seed: int = 0,
    points: int = flows.POINTS,
    steps: int | None = None,
    progress: Progress = silent,
) -> flows.Curve:
    """Measure the steady flow of a conserving rule against density: its fundamental diagram.

    Parameters
    ----------
    rule : Rule, str or int
    width : int
        The cells of each ring.
    seed : int
    points : int
        The number of densities, from empty to full.
    steps : int, optional
        The longest run. By default, twice the width.
    progress : callable, optional

    Returns
    -------
    Curve
        It has `density`, `flow`, `closed` and `period`.

    Raises
    ------
    NotApplicableError
        If the rule does not conserve, or has more dimensions.

    Examples
    --------
    >>> flow(184, width=100, points=5).flow
    (0.0, 0.25, 0.5, 0.25, 0.0)
    """
    sizes = (whole(width, "width"), whole(seed, "seed"), whole(points, "points"))
    return flows.flow(as_rule(rule), *sizes, whole_or_none(steps, "steps"), progress)
