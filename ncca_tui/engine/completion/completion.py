"""Extending a conserving rule to all the states 0…M.

Shifting the values to start at 0 keeps conservation. The gaps are then filled by `by_flux`, at a
few passes over (M + 1)^n entries, or by `by_surplus`, which needs no table but widens the
neighbourhood. In more dimensions `by_program` does it. `complete` also puts the result through the
conservation check.
"""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget, limits
from ncca_tui.engine.base.arrays import Cells, cell_type
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.completion.by_flux import FluxCompleted
from ncca_tui.engine.completion.by_surplus import SurplusCompleted
from ncca_tui.engine.conservation.verdict import Verdict, check, require_conserving
from ncca_tui.engine.space.neighborhood import Neighborhood

Method = Literal["flux", "surplus"]
DEFAULT_METHOD: Method = "flux"


@dataclass(frozen=True, eq=False)
class Completion(Result):
    """A conserving rule on 0…M that acts like `original` on the old states."""

    original: Rule
    rule: Rule
    method: Method
    offset: int
    """What was added to the old values."""
    gaps: tuple[int, ...]
    """The states that are new."""
    verdict: Verdict

    def as_json(self) -> dict[str, Any]:
        return {
            "states": list(self.rule.states),
            "offset": self.offset,
            "neighborhood": self.rule.neighborhood.as_list(),
            "gaps": self.gaps,
            "check": {"conserving": self.verdict.conserving, "method": self.verdict.method},
        }

    def procedure(self) -> SurplusCompleted:
        """Build the paper's own steps for this rule, whichever method completed it."""
        return SurplusCompleted(self.original, self.original.states.heights())


def complete(rule: Rule, method: Method, progress: Progress = silent) -> Completion:
    """Fill the gaps between the states of a conserving rule."""
    rule.require_uniform("completion")
    rule = rule.numbered_by_weight("completion")
    with budget.one_answer():
        completed = completed_rule(rule, method, progress)
    offset = -min(rule.states.numbers())
    gaps = tuple(sorted(set(range(completed.q)) - set(rule.states.heights())))
    return Completion(rule, completed, method, offset, gaps, check(completed, progress))


def completed_rule(rule: Rule, method: Method, progress: Progress = silent) -> Rule:
    if method not in ("flux", "surplus"):
        raise InputError(f"the method must be 'flux' or 'surplus', not {method!r}")
    rule.require_uniform("completion")
    if method == "surplus":
        rule.require_1d("the surplus method")
    rule = rule.numbered_by_weight("completion")
    require_conserving(rule, "completion", progress)
    heights = rule.states.heights()
    states = States.counting(max(heights) + 1)
    if heights == tuple(range(rule.q)):
        name = f"{rule.name}, from 0" if rule.states.numbers()[0] else rule.name
        return replace(rule, states=states, name=name)
    body, neighborhood = _filled(rule, heights, method, progress)
    own_start = rule.initial.build(rule.states, rule.dimension, room=(40, 80))
    return Rule(
        states,
        neighborhood,
        body,
        name=f"{rule.name}, completed",
        description=f"{rule.name}, extended to 0..{max(heights)} by the {method} method.",
        initial=Start(with_new_states(rule, own_start), snug=True),
    )


def _filled(
    rule: Rule, heights: tuple[int, ...], method: Method, progress: Progress
) -> tuple[Body, Neighborhood]:
    if rule.dimension > 1:
        from ncca_tui.engine.completion.by_program import program_completed

        return program_completed(rule, heights, progress), rule.neighborhood
    if method == "surplus":
        by_surplus = SurplusCompleted(rule, heights)
        return by_surplus, by_surplus.window
    entries = (max(heights) + 1) ** rule.neighborhood.extent[0]
    limits.TABLE_ENTRIES.enforce(entries, "the surplus method needs no table")
    by_flux = FluxCompleted(rule, heights, progress)
    return by_flux, by_flux.window


def with_new_states(rule: Rule, cells: Cells, seed: int = 0) -> Cells:
    """Carry a torus over to the completion, and put some of its right half in new states."""
    heights = np.array(rule.states.heights())
    torus: Cells = heights.astype(cell_type(heights.max() + 1))[cells]
    gaps = np.setdiff1d(np.arange(heights.max()), heights)
    if gaps.size:
        random = np.random.default_rng(seed)
        width = torus.shape[-1]
        right_half = np.flatnonzero(np.arange(torus.size) % width >= width // 2)
        places = random.permutation(right_half)[: torus.size // 8 + 1]
        torus.flat[places] = random.choice(gaps, places.size)
    return torus
