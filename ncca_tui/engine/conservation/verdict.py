"""The conservation verdict, with its evidence."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.arrays import Cells
from ncca_tui.engine.automaton.errors import NotApplicableError
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.flux import Flux, has_flux
from ncca_tui.engine.conservation.patterns import failing_torus
from ncca_tui.engine.conservation.search import random_failure, smallest_failure

Method = Literal["exact", "construction", "sampled"]


@dataclass(frozen=True, eq=False)
class Witness:
    """A ring or torus whose total changes in one step."""

    rule: Rule
    cells: Cells
    shortest: bool
    """Whether every configuration with fewer cells was tried, and none would do."""

    @property
    def before(self) -> list[Any]:
        return list(self.rule.states.show(self.cells).tolist())

    @property
    def after(self) -> list[Any]:
        return list(self.rule.states.show(self.rule.step(self.cells)).tolist())

    @property
    def sum_before(self) -> int:
        return self.rule.states.total(self.cells)

    @property
    def sum_after(self) -> int:
        return self.rule.states.total(self.rule.step(self.cells))


@dataclass(frozen=True, eq=False)
class Verdict:
    """Whether a rule conserves: True, False, or None when trials could not tell."""

    rule: Rule
    conserving: bool | None
    method: Method
    witness: Witness | None = None
    flux: Flux | None = None
    proof: str | None = None
    """The theorem behind a verdict by construction."""
    trials: int = 0
    hint: str | None = None
    """Beside a no: another reading of the rule's text that would conserve."""

    def __bool__(self) -> bool:
        # Otherwise `if check(rule):` would read every answer as a yes.
        return self.conserving is True


def check(rule: Rule, progress: Progress = silent) -> Verdict:
    """Decide whether the sum of the cells stays the same on every ring or torus.

    The answer is exact up to the limit on table entries. Past it, a yes needs a construction's
    theorem, and trials can only give a no.

    Reference: A. Moreira, Universality and decidability of number-conserving cellular automata,
    Theoretical Computer Science 292 (2003), section 2.
    """
    values = rule.states.numbers()
    flux = Flux(rule) if rule.dimension == 1 else None
    if rule.body.tabulable:
        if conserves(rule, values, progress):
            return Verdict(rule, True, "exact", flux=flux)
    elif proof := rule.body.proof(values):
        return Verdict(rule, True, "construction", flux=flux, proof=proof)
    cells = smallest_failure(rule, values, progress)
    shortest, trials = cells is not None, 0
    if cells is None and rule.body.tabulable:
        cells = failing_torus(rule, values, progress)
    elif cells is None:
        cells, trials = random_failure(rule, values, progress)
    if cells is None:
        return Verdict(rule, None, "sampled", trials=trials)
    hints = (
        hint
        for hint, body in rule.body.misreadings()
        if conserves(replace(rule, body=body), values, progress)
    )
    return Verdict(rule, False, "exact", Witness(rule, cells, shortest), hint=next(hints, None))


def conserves(rule: Rule, weights: Sequence[int], progress: Progress = silent) -> bool:
    """Whether the summed weight of the cells is constant, by covering the whole table."""
    if rule.neighborhood.is_window:
        return has_flux(rule, weights, progress)
    return failing_torus(rule, weights, progress) is None


def require_conserving(rule: Rule, work: str, progress: Progress = silent) -> None:
    """Refuse to go on unless the rule is known to conserve."""
    verdict = check(rule, progress)
    if verdict.conserving is None:
        raise limits.TABLE_ENTRIES.error(
            f"{rule.q}^{rule.n}", f"{work} needs a rule that is known to conserve"
        )
    if not verdict.conserving:
        cause = f"{work} needs a conserving rule, and this one does not conserve"
        hint = f". {verdict.hint.removesuffix('.')}" if verdict.hint else ""
        raise NotApplicableError(cause + hint, lacks="conservation")
