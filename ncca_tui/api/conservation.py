"""What a rule conserves."""

from collections.abc import Sequence

from ncca_tui.api.arguments import RuleLike, as_rule, as_texts, whole, whole_or_none, within
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.conservation import theorems, verdict
from ncca_tui.engine.conservation import trend as trends
from ncca_tui.engine.conservation.quantities import check_quantities
from ncca_tui.engine.invariants import search
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.loading.adjusting import quantities_of
from ncca_tui.engine.loading.text import sizes
from ncca_tui.engine.relabel import decision

Sizes = int | Sequence[int] | str


def check(
    rule: RuleLike,
    progress: Progress = silent,
    *,
    mod: int | None = None,
    seconds: float | None = None,
    quantity: str | Sequence[str] | None = None,
    on_average: bool = False,
) -> verdict.Verdict:
    """Decide whether the total of the cells stays the same on every ring or torus.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional
        It is called with a text and a share, and may raise to cancel.
    mod : int, optional
        Ask only whether the total is kept modulo this.
    seconds : float, optional
        The time for the solver, which decides large rules. By default, 60.
    quantity : str or list of str, optional
        Formulas whose sums are checked in place of the total and the rule's own quantities.
    on_average : bool
        Ask only whether the mean change over all draws is 0.

    Returns
    -------
    Verdict
        True only for a proved yes. It has `conserving`, `method`, `proof`, `flux`, `jumps`,
        `witness`, and in `quantities` a verdict for each name.

    Raises
    ------
    NotApplicableError
        If the states have no numbers or weights.

    Notes
    -----
    The exact test takes O(n q^n) time. Random trials never count as a yes.

    Examples
    --------
    >>> check(184).flux(1, 0), check(30).witness.before
    (1, [1])

    References
    ----------
    A. Moreira, Theoretical Computer Science 292, 711 (2003), section 2.
    """
    rule = as_rule(rule)
    texts = as_texts(quantity, "quantity")
    asked = quantities_of(rule, texts) if texts else None
    with within(seconds):
        return check_quantities(rule, progress, whole_or_none(mod, "mod"), asked, bool(on_average))


def check_theorem(
    rule: RuleLike, background: State | None = None, progress: Progress = silent
) -> theorems.TheoremTest:
    """Try the equation of Moreira's Theorem 1 or 2 on every neighbourhood, term by term.

    Parameters
    ----------
    rule : Rule, str or int
    background : state, optional
        The state `a` that pads the terms. By default, the least.
    progress : callable, optional

    Returns
    -------
    TheoremTest
        It has `holds`, `theorem`, and for a no, the `neighborhood` and the two `sides`.

    Raises
    ------
    NotApplicableError
        In three or more dimensions, or without numbers.

    Notes
    -----
    It gives the verdict of `check`, more slowly.

    Examples
    --------
    >>> check_theorem(184).holds, check_theorem(30).neighborhood
    (True, (1, 0, 0))
    """
    return theorems.check_theorem(as_rule(rule), background, progress)


def trend(rule: RuleLike, progress: Progress = silent) -> trends.Trend:
    """Decide whether the total of a one-dimensional rule can rise, and whether it can fall.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional

    Returns
    -------
    Trend
        It has `never_increases` and `never_decreases`, which are None for a rule that is too
        large, and the witnesses `rising` and `falling`.

    Raises
    ------
    NotApplicableError
        In more dimensions, or without numbers.

    Notes
    -----
    Bellman–Ford on the de Bruijn graph takes O(q^(2n - 1)) time at worst.

    Examples
    --------
    >>> found = trend(128)
    >>> found.never_increases, found.falling.before
    (True, [0, 1])
    """
    return trends.trend(as_rule(rule), progress)


def relabel(
    rule: RuleLike, progress: Progress = silent, *, seconds: float | None = None
) -> decision.Relabelling:
    """Find the smallest distinct numbers on the states that make a rule conserve.

    There are some exactly when no two states agree in every conservation law.

    Parameters
    ----------
    rule : Rule, str or int
    progress : callable, optional
    seconds : float, optional
        The time for the solver, as in `check`.

    Returns
    -------
    Relabelling
        It has `relabelable`, `labels`, `smallest`, `laws`, `forced_equal`, `method` and `rule`.

    Notes
    -----
    It costs about one `check` for each law.

    Examples
    --------
    >>> relabel("moreira-example").labels
    {'a': 0, 'b': 3, 'c': 1}

    References
    ----------
    A. Moreira, Theoretical Computer Science 292, 711 (2003), Theorem 5.
    """
    with within(seconds):
        return decision.relabel(as_rule(rule), progress)


def invariants(
    rule: RuleLike,
    range: Sizes = 1,
    progress: Progress = silent,
    *,
    tile: Sizes | None = None,
    period: int | None = None,
    seconds: float | None = None,
) -> list[Invariant]:
    """Find an exact basis of the conserved sums over blocks of cells, for any rule.

    Parameters
    ----------
    rule : Rule, str or int
    range : int, tuple or str
        The largest block: one size for every axis, or one for each, as in (2, 3) or "2x3".
    progress : callable, optional
    tile, period : optional
        After how many cells and steps a sum must repeat. By default, as the rule does.
    seconds : float, optional
        The time for the solver, as in `check`.

    Returns
    -------
    list of Invariant
        Smallest range first. Each has `range`, `terms` and a `formula` that `check` takes, and can
        be called on cells and a time.

    Raises
    ------
    LimitError
        If the windows are too many. It names the largest range that fits.

    Examples
    --------
    >>> [law.terms for law in invariants(12, range=2)]
    [[(1, (1, 0))]]

    References
    ----------
    T. Hattori and S. Takesue, Physica D 49, 295 (1991).
    """
    from ncca_tui.render.wording.laws.basis import Basis

    rule = as_rule(rule)
    own_tile = None if tile is None else _sizes(tile, "tile")
    scope = search.scope_of(rule, _sizes(range, "range"), own_tile, whole_or_none(period, "period"))
    with within(seconds):
        return Basis(search.invariants(rule, scope, progress), scope, rule)


def _sizes(given: Sizes, name: str) -> int | tuple[int, ...]:
    if isinstance(given, str):
        return sizes(given, f"the {name}")
    if isinstance(given, list | tuple):
        return tuple(whole(size, name) for size in given)
    return whole(given, name)
