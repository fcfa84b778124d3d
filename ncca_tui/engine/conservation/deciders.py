"""The ways to decide a claim, in the order in which they are tried.

Each gives evidence or passes. Trials can never give a yes.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from ncca_tui.engine.automaton.snapshot import Snapshot
from ncca_tui.engine.automaton.sources import Noise
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.base import budget
from ncca_tui.engine.base.errors import LimitError
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.conservation.claim import Claim
from ncca_tui.engine.conservation.evidence import (
    EachSubstep,
    Evidence,
    NoClash,
    Proof,
    SolverProof,
    TableProof,
    TheoremProof,
    Undecided,
    WithRepeatingMarks,
    Witness,
)
from ncca_tui.engine.conservation.examples.search import random_failure, smallest_failure
from ncca_tui.engine.conservation.examples.shrinking import cut_down
from ncca_tui.engine.conservation.flux import has_flux
from ncca_tui.engine.conservation.patterns import failing_snapshot
from ncca_tui.engine.conservation.totality import prove_total, require_total
from ncca_tui.engine.running.occurring import marks_at, with_real_draws
from ncca_tui.engine.running.samples import quick_trials

_GLANCE_READS = 2**20


def holds_on_table(claim: Claim, progress: Progress = silent) -> bool:
    rule = claim.rule
    weights = claim.weights
    if weights and rule.uniform and rule.neighborhood.is_window and not claim.modulus:
        return has_flux(rule, weights, progress)
    return failing_snapshot(claim, progress) is None


class _Inquiry:
    """One claim on its way through the deciders."""

    def __init__(self, claim: Claim, progress: Progress, smallest: bool) -> None:
        self.claim = claim
        self.progress = progress
        self.smallest = smallest
        self.obstacle = "the solver cannot read this kind of rule"

    def witness(self, find: Callable[[], Snapshot | None]) -> Witness:
        """Find the evidence for a claim that is known to fail."""
        if found := _by_small_tori(self):
            return found
        snapshot = find()
        assert snapshot is not None
        return self.cut_down(snapshot)

    def cut_down(self, snapshot: Snapshot) -> Witness:
        if self.smallest:
            snapshot = cut_down(self.claim, snapshot, self.progress)
        return Witness(self.claim, snapshot, shortest=False)


def _by_substeps(inquiry: _Inquiry) -> Evidence | None:
    """Prove each substep by itself. If one changes the sum, a later one may still undo that."""
    claim = inquiry.claim
    if claim.is_quick or claim.on_average:
        return None
    rules = [
        replace(claim.rule, neighborhood=part.neighborhood, local=part)
        for part in substeps_of(claim.rule.schedule)
    ]

    @cache
    def proof(at: int, ticks: bool) -> Proof | None:
        own = replace(Claim.about(rules[at], claim.quantity, claim.modulus), ticks=ticks)
        return _for_all_draws(own, inquiry.progress, smallest=False).proof

    # The time may move on in any one of them.
    for ticking in range(len(rules))[:: -1 if claim.quantity.period > 1 else len(rules) or 1]:
        turns = [(at, claim.ticks and at == ticking) for at in range(len(rules))]
        if all(proof(*turn) for turn in turns):
            is_table = all(proof(*turn) == "table" for turn in turns)
            return EachSubstep("table" if is_table else "solver")
    return None


def _by_solver(inquiry: _Inquiry) -> Evidence | None:
    claim = inquiry.claim
    progress = inquiry.progress
    if not claim.suits_solver:
        return None
    from ncca_tui.engine.conservation.clashes import failure_of_moves, is_about_moves
    from ncca_tui.engine.conservation.identity import solver_failure

    try:
        for body in claim.rule.bodies:
            prove_total(body, progress)
        if tiny := smallest_failure(claim, progress, _GLANCE_READS):
            return Witness(claim, tiny, shortest=True)
        failure = next(filter(None, map(claim.first_failure, quick_trials(claim.rule))), None)
        if not failure and is_about_moves(claim):
            found = failure_of_moves(claim, progress)
            if found is False:
                return NoClash()
            failure = None if found is True else found
        failure = failure or solver_failure(claim, progress)
    except LimitError as error:
        inquiry.obstacle = error.cause
        return None
    return inquiry.witness(lambda: failure) if failure else SolverProof()


def _by_table(inquiry: _Inquiry) -> Evidence | None:
    claim = inquiry.claim
    if not claim.tabulable:
        return None
    if holds_on_table(claim, inquiry.progress):
        return TableProof()
    return inquiry.witness(lambda: failing_snapshot(claim, inquiry.progress))


def theorem_for(claim: Claim, progress: Progress) -> TheoremProof | None:
    """Name the theorem that built the rule, once its origins are shown to be rules."""
    weights = claim.weights
    statement = claim.rule.body.proof(weights) if weights and claim.rule.uniform else None
    if statement is None:
        return None
    require_total(claim.rule.body, progress)
    return TheoremProof(statement)


def _by_theorem(inquiry: _Inquiry) -> Evidence | None:
    try:
        return theorem_for(inquiry.claim, inquiry.progress)
    except LimitError as error:
        inquiry.obstacle = error.cause
        return None


def _by_small_tori(inquiry: _Inquiry) -> Witness | None:
    snapshot = smallest_failure(inquiry.claim, inquiry.progress) if inquiry.smallest else None
    return snapshot and Witness(inquiry.claim, snapshot, shortest=True)


def _by_trials(inquiry: _Inquiry) -> Evidence:
    snapshot, count = random_failure(inquiry.claim, inquiry.progress)
    return inquiry.cut_down(snapshot) if snapshot else Undecided(count, inquiry.obstacle)


DECIDERS: tuple[Callable[[_Inquiry], Evidence | None], ...] = (
    _by_substeps,
    _by_solver,
    _by_table,
    _by_theorem,
    _by_small_tori,
    _by_trials,
)


def decide(claim: Claim, progress: Progress, smallest: bool = True) -> Evidence:
    """Give the first evidence. With `smallest`, a no has the smallest torus within reach."""
    with budget.one_answer():
        evidence = _for_all_draws(claim, progress, smallest)
        if claim.rule.schedule.every_draw_occurs:
            return evidence
        if not evidence.conserving:
            evidence = _for_draws_that_occur(claim, evidence, progress)
    return _doubt(claim) if evidence.conserving and _leaves_out_a_draw(claim) else evidence


def _for_all_draws(claim: Claim, progress: Progress, smallest: bool) -> Evidence:
    inquiry = _Inquiry(claim, progress, smallest)
    return next(filter(None, (decider(inquiry) for decider in DECIDERS)))


def _for_draws_that_occur(claim: Claim, first: Evidence, progress: Progress) -> Evidence:
    """Go on from a claim that is not proved for every arrangement of the marks and draws."""
    from ncca_tui.engine.conservation.examples.with_real_marks import occurring_failure

    model = first if isinstance(first, Witness) else None
    if found := occurring_failure(claim, model.snapshot if model else None, progress):
        is_shortest = bool(model and model.shortest and model.cells.size == found.cells.size)
        return Witness(claim, found, is_shortest)
    if claim.rule.schedule.repeating_marks:
        return _with_repeating_marks(claim, progress)
    return _doubt(claim) if model else first


def _with_repeating_marks(claim: Claim, progress: Progress) -> Evidence:
    from ncca_tui.engine.automaton.repeating_marks import with_repeating_marks_built_in

    built_in = replace(claim, rule=with_repeating_marks_built_in(claim.rule))
    evidence = _for_all_draws(built_in, progress, smallest=False)
    if evidence.proof:
        return WithRepeatingMarks(evidence.proof, built_in.rule.schedule.tile)
    if not isinstance(evidence, Witness):
        return evidence
    cells, time, _ = evidence.snapshot
    schedule = claim.rule.schedule
    marks = marks_at(schedule, cells.shape, time)
    batch = evidence.snapshot.part(None)
    found = marks and claim.first_failure(with_real_draws(schedule, batch, marks))
    return Witness(claim, found, shortest=False) if found else _doubt(claim)


def _leaves_out_a_draw(claim: Claim) -> bool:
    """Tell whether a chance came out as 0 that may not be, so that no proof has covered it."""
    noises = (each for each in claim.rule.schedule.sources.values() if isinstance(each, Noise))
    return any(not noise.chances[value] for noise in noises for value in noise.doubtful)


def _doubt(claim: Claim) -> Undecided:
    schedule = claim.rule.schedule
    reasons = [
        f"a chance of {name} is so near 0 or 1 that rounding hides which draws can occur; "
        "write it without exp, log or sqrt"
        for name in schedule.doubtful_noise[:1]
    ]
    free = [name for name in schedule.marks if name not in schedule.repeating_marks]
    if free and not _leaves_out_a_draw(claim):
        reasons.append(
            f"the sum changes for some arrangement of the marks ({', '.join(free)}), but not for "
            "any that their formulas made on the lattices that were tried; only marks that soon "
            "repeat, such as place % 2 == 0, are decided for every lattice"
        )
    return Undecided(0, ", and ".join(reasons), is_too_large=False)
