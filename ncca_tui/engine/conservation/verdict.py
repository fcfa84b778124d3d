"""The conservation verdict: the first evidence that a decider gives, and what follows from it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.display import Displayable
from ncca_tui.engine.automaton.errors import NotApplicableError
from ncca_tui.engine.automaton.progress import Progress, silent
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.conservation.deciders import conserves, decide
from ncca_tui.engine.conservation.evidence import Evidence, Method, Witness
from ncca_tui.engine.conservation.flux import Flux


@dataclass(frozen=True, eq=False)
class Verdict(Displayable):
    """Whether a rule conserves: True, False, or None when trials could not tell."""

    rule: Rule = field(repr=False)
    evidence: Evidence
    hint: str | None = field(default=None, repr=False)
    """Beside a no: another reading of the rule's text that would conserve."""

    @property
    def conserving(self) -> bool | None:
        return self.evidence.conserving

    @property
    def method(self) -> Method:
        return self.evidence.method

    @property
    def witness(self) -> Witness | None:
        return self.evidence if isinstance(self.evidence, Witness) else None

    @cached_property
    def flux(self) -> Flux | None:
        return Flux(self.rule) if self.conserving and self.rule.dimension == 1 else None

    def __bool__(self) -> bool:
        # Otherwise `if check(rule):` would read every answer as a yes.
        return self.conserving is True

    def __repr__(self) -> str:
        return f"Verdict(conserving={self.conserving}, method={self.method!r})"


def check(rule: Rule, progress: Progress = silent) -> Verdict:
    """Decide whether the sum of the cells stays the same on every ring or torus."""
    evidence = decide(rule, progress)
    if evidence.conserving is False:
        for hint, body in rule.body.misreadings():
            if conserves(replace(rule, body=body), rule.states.numbers(), progress):
                return Verdict(rule, evidence, hint)
    return Verdict(rule, evidence)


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
