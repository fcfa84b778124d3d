"""Making and saving rules."""

import itertools
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ncca_tui.api.arguments import RuleLike, as_neighborhood, as_rule, as_states, warn
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import limits
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.states import State, States
from ncca_tui.engine.loading import adjusting, boundaries
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.storage import files, rule_files


def load(
    name: RuleLike,
    *,
    states: str | Sequence[State] | None = None,
    values: str | Mapping[State, int] | Mapping[str, int] | None = None,
    weights: str | Mapping[Any, int] | Sequence[int] | None = None,
    parameters: str | Mapping[str, float] | None = None,
    boundary: State | Mapping[str, State] | None = None,
) -> Rule:
    """Read a rule from a file, the library or a one-line text.

    Parameters
    ----------
    name : str, int, path or Rule
        A file, a bundled name, a Wolfram number, or a text such as "B3/S23".
    states : str or list, optional
        A closed subset of the states to keep, such as "0..15".
    values : str or dict, optional
        A number for each state, such as "a=0,b=3,c=1".
    weights : str, dict or list, optional
        What each state adds to the total: by state, in order, or as a formula such as "s > 0".
    parameters : dict, optional
        Other values for the rule's parameters.
    boundary : state or dict, optional
        The state beyond every end, one for each as in {"left": 1, "right": 0}, or "periodic".

    Returns
    -------
    Rule

    Raises
    ------
    InputError
        If the text is malformed. The error names the place and the cause.

    Examples
    --------
    >>> load("43944,n=4,l=2") == load("fukui-ishibashi")
    True
    """
    rule = as_rule(name)
    if parameters is not None:
        rule = adjusting.with_parameters(rule, parameters)
    if states is not None:
        rule = adjusting.with_states(rule, states)
    if values is not None:
        rule = adjusting.with_values(rule, values)
    if boundary is not None:
        rule = boundaries.with_boundary(rule, boundary)
    return rule if weights is None else adjusting.with_weights(rule, weights)


def save(rule: RuleLike, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a rule file, whole or not at all.

    Parameters
    ----------
    rule : Rule, str or int
    path : str or path
        Its extension chooses the format: .yaml, .yml, or .rule for Golly.
    overwrite : bool
        Whether to replace a file that exists.

    Raises
    ------
    InputError
        If the file exists or cannot be written, or the format cannot hold the rule.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(184, f"{folder}/traffic.yaml")
    ...     load(f"{folder}/traffic.yaml").number
    184
    """
    rule_files.save(as_rule(rule), files.expand(path), overwrite)


def from_table(array: Any, states: Any = None, neighborhood: Any = None) -> Rule:
    """Make a rule from its table. This is the inverse of `Rule.table`.

    Parameters
    ----------
    array : array-like
        The results as positions among the states, with one axis for each input. With `states` or
        `neighborhood` it may be flat, lowest neighbourhood first.
    states : int, list or dict, optional
        As in a rule file. By default, 0…q-1.
    neighborhood : list, dict or str, optional
        As in a rule file. By default, adjacent cells with the cell itself in the middle.

    Returns
    -------
    Rule

    Raises
    ------
    InputError
        If the array has the wrong shape, or holds anything but positions.

    Examples
    --------
    >>> from_table([[[0, 0], [0, 1]], [[1, 1], [0, 1]]]).number
    184
    """
    try:
        table = np.array(array)
    except ValueError:
        raise InputError("the rows of the table are not all the same length") from None
    if not table.ndim or not table.size or table.dtype.kind not in "biuf":
        raise InputError("a table is an array of whole numbers, with one axis for each input")
    found_states = None if states is None else as_states(states)
    cells = None if neighborhood is None else as_neighborhood(neighborhood)
    q, n = _table_shape(table.shape, found_states, cells)
    limits.TABLE_ENTRIES.enforce(table.size)
    if not np.isin(table, range(q)).all():
        raise InputError(f"the table must hold positions among the states, from 0 to {q - 1}")
    if states is None and neighborhood is None and n == 1 and (table.max() + 1) ** 2 <= q:
        warn([f"a flat table is read as {q} states on 1 input; give states= to say otherwise"])
    cells = cells or Neighborhood.window((n - 1) // 2, n // 2)
    return _named(Rule(found_states or States.counting(q), cells, Lookup(q, n, table)), "Table")


def _table_shape(
    shape: tuple[int, ...], states: States | None, cells: Neighborhood | None
) -> tuple[int, int]:
    n = len(cells) if cells else len(shape)
    q = len(states) if states else shape[0]
    if len(shape) == 1 and not states:
        q = round(shape[0] ** (1 / n))
    elif len(shape) == 1 and not cells and q > 1:
        n = max(1, round(np.log(shape[0]) / np.log(q)))
    if shape not in ((q,) * n, (q**n,)):
        raise InputError(f"{q} states on {n} inputs need a table of shape {(q,) * n}, not {shape}")
    return q, n


def from_function(f: Callable[..., Any], states: Any, neighborhood: Any) -> Rule:
    """Make a rule from a Python function, which is called once for each of the q^n words.

    Parameters
    ----------
    f : callable
        It takes one state for each offset, as separate arguments, and returns a state.
    states : int, list or dict
        As in a rule file.
    neighborhood : list, dict or str
        As in a rule file.

    Returns
    -------
    Rule

    Raises
    ------
    InputError
        If `f` returns something that is not a state.
    LimitError
        If there are too many words.

    Examples
    --------
    >>> from_function(lambda left, cell, right: right if cell else left, 2, [-1, 0, 1]).number
    184
    """
    if not callable(f):
        raise InputError(f"f must be a function, not {type(f).__name__}")
    found = as_states(states)
    cells = as_neighborhood(neighborhood)
    limits.FUNCTION_CALLS.enforce(len(found) ** len(cells), "a formula can be larger")
    positions = {state: at for at, label in enumerate(found.labels) for state in (label, found[at])}

    def position(word: tuple[State, ...]) -> int:
        result = f(*word)
        try:
            return positions[result]
        except (KeyError, TypeError):
            call = f"f({', '.join(map(repr, word))}) gives {result!r:.60}"
            raise InputError(f"{call}, which is not one of the states {found.brief()}") from None

    table = np.fromiter(map(position, itertools.product(found, repeat=len(cells))), np.uint16)
    return _named(Rule(found, cells, Lookup(len(found), len(cells), table)), "Function")


def _named(rule: Rule, kind: str) -> Rule:
    return named_by_number(rule) if rule_text(rule) else replace(rule, name=f"{kind} rule")
