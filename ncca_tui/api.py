"""The functions that `ncca_tui` exports. They take and give states as users see them."""

import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from ncca_tui.engine.automaton.arrays import Array
from ncca_tui.engine.automaton.errors import InputError, LimitError, NccaError, NotApplicableError
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.running import run_from
from ncca_tui.engine.automaton.start import Start
from ncca_tui.engine.automaton.states import State
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.census.neighbors import neighbors
from ncca_tui.engine.census.reversibility import check_reversible
from ncca_tui.engine.census.symmetry import canonical, conjugate, mirror
from ncca_tui.engine.completion.completion import complete
from ncca_tui.engine.conservation.flow import flow
from ncca_tui.engine.conservation.motion import motion
from ncca_tui.engine.conservation.polynomial import polynomial as flux_polynomial
from ncca_tui.engine.conservation.theorems import check_theorem
from ncca_tui.engine.conservation.trend import trend
from ncca_tui.engine.conservation.verdict import check
from ncca_tui.engine.loading import adjusting
from ncca_tui.engine.loading.cells import cells_of_lists
from ncca_tui.engine.relabel.decision import relabel
from ncca_tui.engine.relabel.invariants import invariants
from ncca_tui.engine.simulation.embedding import embed
from ncca_tui.engine.simulation.hosts import simulate
from ncca_tui.engine.simulation.rescaling import rescale
from ncca_tui.engine.simulation.subautomaton import check_embedding
from ncca_tui.storage import files, rule_files
from ncca_tui.storage.start_files import read_start

__all__ = [
    "Census",
    "InputError",
    "LimitError",
    "NccaError",
    "NotApplicableError",
    "Rule",
    "canonical",
    "check",
    "check_embedding",
    "check_reversible",
    "check_theorem",
    "complete",
    "conjugate",
    "embed",
    "flow",
    "flux_polynomial",
    "invariants",
    "load",
    "mirror",
    "motion",
    "neighbors",
    "relabel",
    "rescale",
    "run",
    "save",
    "simulate",
    "trend",
]


def load(
    name: str | int | os.PathLike[str],
    *,
    states: str | Sequence[State] | None = None,
    values: str | Mapping[State, int] | Mapping[str, int] | None = None,
) -> Rule:
    """A rule from a file, a bundled name or a text such as "184" or "B3/S23".

    `states` restricts it to a closed subset of its states; `values` then gives them numbers.
    """
    if isinstance(name, os.PathLike):
        rule = rule_files.load_file(files.expand(name))
    else:
        rule = rule_files.load(str(name))
    if states is not None:
        rule = adjusting.with_states(rule, states)
    return rule if values is None else adjusting.with_values(rule, values)


def save(rule: Rule, path: str | os.PathLike[str], *, overwrite: bool = False) -> None:
    """Write a rule file, whole or not at all. An existing file is kept unless `overwrite`."""
    rule_files.save(rule, files.expand(path), overwrite)


def run(
    rule: Rule,
    init: str | Sequence[Any] | Array | None = None,
    steps: int = 20,
    *,
    width: int | None = None,
    height: int | None = None,
    density: float | None = None,
    seed: int | None = None,
    last: bool = False,
) -> Array:
    """The configurations at times 0…steps on a ring or torus, or only the last one.

    Without `init`, the start is the rule's own, or random if a density or a seed is given.

    >>> run(load("184"), "0110", steps=2).tolist()
    [[0, 1, 1, 0], [0, 1, 0, 1], [1, 0, 1, 0]]
    """
    if init is None:
        start = rule.initial
    elif isinstance(init, str):
        start = read_start(init, rule)
    else:
        start = Start(cells_of_lists(init, rule.states, rule.dimension), snug=True)
    start = start.adjusted(width, height, density, seed, keep_cells=init is not None)
    outcome = run_from(rule, start, steps, last)
    for warning in outcome.warnings:
        warnings.warn(warning, stacklevel=2)
    return rule.states.show(outcome.rows[0] if last else outcome.rows)
