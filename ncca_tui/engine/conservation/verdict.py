"""The conservation verdict: the first evidence that a decider gives, and what follows from it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from ncca_tui.engine.automaton.quantity import Quantity, Total
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.errors import InputError, LimitError, NotApplicableError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.cells.states import State
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.deciders import decide, holds_on_table
from ncca_tui.engine.conservation.evidence import (
    Evidence,
    Method,
    Proof,
    ToWorkingPrecision,
    Undecided,
    WithRepeatingMarks,
    Witness,
)
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.engine.space.neighborhood import Neighborhood

if TYPE_CHECKING:
    from ncca_tui.engine.particles.ends import Passage


@dataclass(frozen=True, eq=False)
class Verdict(Result):
    """Whether a rule conserves: True, False, or None when trials could not tell."""

    rule: Rule = field(repr=False)
    evidence: Evidence
    modulus: int | None = None
    hint: str | None = field(default=None, repr=False)
    """Beside a no: another reading of the rule's text that would conserve."""
    on_average: bool = False
    quantity: Quantity | None = field(default=None, repr=False)
    """What it is about, if not the total."""
    _found_jumps: list[tuple[str | None, list[Any] | None]] = field(default_factory=list)

    JSON_KEYS = ("conserving", "method", "witness", "flux", "proof", "jumps", "account")

    @property
    def conserving(self) -> bool | None:
        return self.evidence.conserving

    @property
    def method(self) -> Method:
        return self.evidence.method

    @property
    def proof(self) -> Proof | None:
        """What a yes rests on."""
        return self.evidence.proof

    @property
    def witness(self) -> Witness | None:
        return self.evidence if isinstance(self.evidence, Witness) else None

    @property
    def scene(self) -> Witness | None:
        return self.witness and self.witness.scene

    @property
    def quantities(self) -> "Mapping[str, Verdict]":
        """A verdict for each named quantity that was checked."""
        return {}

    @property
    def keeps_particles(self) -> bool:
        """Whether every step is known to keep the total itself."""
        return bool(self.conserving and not (self.modulus or self.on_average or self.quantity))

    @property
    def multiple_of(self) -> tuple[int, ...] | None:
        """The period of the marks, if a yes holds only for tori whose sizes are multiples of it."""
        if isinstance(self.evidence, WithRepeatingMarks | ToWorkingPrecision):
            return self.evidence.tile
        return None

    @cached_property
    def proved_rule(self) -> Rule:
        """The rule, with any marks built in that a yes rests on. Its particles can be followed."""
        if self.multiple_of is None:
            return self.rule
        from ncca_tui.engine.automaton.repeating_marks import with_repeating_marks_built_in

        built_in = with_repeating_marks_built_in(self.rule)
        # An end that draws needs a model, whose keys say nothing of the new bodies.
        model = self.rule.model and replace(self.rule.model, local=built_in.local)
        return replace(built_in, model=model, boundary=self.rule.boundary)

    def passages(self, progress: Progress = silent) -> "Mapping[str, Passage]":
        """After a yes for the total, tell whether particles can enter and leave at each end."""
        if not (self.keeps_particles and self.rule.boundary):
            return {}
        from ncca_tui.engine.particles.ends import passages

        return passages(self.proved_rule, progress)

    @property
    def flux(self) -> Flux | None:
        return self._flux

    @cached_property
    def _flux(self) -> Flux | None:
        has_one = self.rule.uniform and self.rule.dimension == 1
        return Flux(self.rule) if self.keeps_particles and has_one else None

    @property
    def jumps(self) -> list[Any] | None:
        """The offsets along which particles move; None without a yes, or if they are unknown."""
        return self._find_jumps(silent)[1]

    @property
    def account(self) -> str | None:
        """How the jumps were found: "stated", "order", "blocks" or "shares"."""
        return self._find_jumps(silent)[0]

    @property
    def jumps_of(self) -> list[State] | None:
        """The states that make the jumps, where those are not the particles that are counted."""
        if self.account != "stated":
            return None
        from ncca_tui.engine.particles.stated import uncounted_movers

        return [self.rule.states[state] for state in uncounted_movers(self.rule)] or None

    def _find_jumps(self, progress: Progress) -> tuple[str | None, list[Any] | None]:
        if self.keeps_particles and not self._found_jumps:
            from ncca_tui.engine.particles.motion import account_of

            found: tuple[str | None, list[Any] | None] = (None, None)
            with suppress(LimitError):
                account = account_of(self.proved_rule, progress)
                if (jumps := account.jumps(progress)) is not None:
                    found = (account.name, jumps and Neighborhood(tuple(jumps)).as_list())
            self._found_jumps.append(found)
        return self._found_jumps[0] if self._found_jumps else (None, None)

    def as_json(self, progress: Progress = silent) -> dict[str, Any]:
        self._find_jumps(progress)
        scene = self.scene and self.scene.as_json()
        remarks = {
            "scene": scene,
            "modulus": self.modulus,
            "hint": self.hint,
            "on_average": self.on_average,
            "multiple_of": self.multiple_of,
            "obstacle": self.evidence.obstacle if isinstance(self.evidence, Undecided) else None,
            "jumps_of": self.jumps_of,
            "ends": {name: each._asdict() for name, each in self.passages(progress).items()},
        }
        return super().as_json() | {key: value for key, value in remarks.items() if value}

    def __bool__(self) -> bool:
        # Otherwise `if check(rule):` would read every answer as a yes.
        return self.conserving is True

    def __repr__(self) -> str:
        return f"Verdict(conserving={self.conserving}, method={self.method!r})"


def check(
    rule: Rule,
    progress: Progress = silent,
    modulus: int | None = None,
    quantity: Quantity | None = None,
    on_average: bool = False,
) -> Verdict:
    """Decide whether every step keeps the total or a quantity, on all tori and for all draws."""
    if modulus is not None and modulus < 2:
        raise InputError(f"the modulus must be at least 2, not {modulus}")
    if modulus and on_average:
        raise InputError("a mean is not whole, so it cannot be kept modulo a number")
    rule.require_whole()
    claim = Claim.about(rule, quantity or Total(rule.states.weights()), modulus)
    if on_average and rule.schedule.is_random:
        evidence = decide_on_average(claim, progress)
    else:
        evidence = decide(claim, progress)
    verdict = Verdict(rule, evidence, modulus, on_average=on_average, quantity=quantity)
    if evidence.conserving is False and rule.uniform and not quantity:
        for hint, body in rule.body.misreadings():
            if holds_on_table(Claim.of(replace(rule, local=body), modulus), progress):
                return replace(verdict, hint=hint)
    return verdict


def decide_on_average(claim: Claim, progress: Progress) -> Evidence:
    evidence = _evidence_on_average(claim, progress)
    if isinstance(evidence, Witness) and evidence.is_within_rounding:
        raise LimitError(
            "undecided on average: the probabilities are rounded, and the change that was found "
            "is no larger than their rounding; give them as fractions"
        )
    return evidence


def _evidence_on_average(claim: Claim, progress: Progress) -> Evidence:
    """Ask about every draw first, since that is far easier and its answer often serves."""
    averaged = replace(claim, on_average=True)
    with budget.one_answer():
        evidence = decide(claim, progress, smallest=False)
        if evidence.conserving:
            return evidence
        scene = evidence.scene if isinstance(evidence, Witness) else None
        if scene and averaged.first_failure(scene.snapshot.part(None)):
            return Witness(averaged, scene.snapshot, shortest=False)
        evidence = decide(averaged, progress)
    if evidence.proof and claim.rule.schedule.rounding_error:
        tile = evidence.tile if isinstance(evidence, WithRepeatingMarks) else None
        return ToWorkingPrecision(evidence.proof, tile)
    return evidence


def require_conserving(rule: Rule, work: str, progress: Progress = silent) -> None:
    """Refuse to go on unless the rule is known to conserve."""
    verdict = check(rule, progress)
    if isinstance(verdict.evidence, Undecided):
        cause = f"{work} needs a rule that is known to conserve, and this one is undecided"
        size = "its table is past the limit, and " * verdict.evidence.is_too_large
        raise LimitError(f"{cause}: {size}{verdict.evidence.obstacle}")
    if not verdict.conserving:
        raise not_conserving(work, verdict.hint)


def not_conserving(work: str, hint: str | None) -> NotApplicableError:
    cause = f"{work} needs a conserving rule, and this one does not conserve"
    hint = f". {hint.removesuffix('.')}" if hint else ""
    return NotApplicableError(cause + hint, lacks="conservation")
