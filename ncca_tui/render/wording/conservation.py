"""The conservation verdict and its evidence."""

import itertools
from collections.abc import Mapping
from typing import TYPE_CHECKING, assert_never

import numpy as np

from ncca_tui.engine.base import limits
from ncca_tui.engine.base.arrays import spell
from ncca_tui.engine.base.progress import Progress, silent
from ncca_tui.engine.base.rounding import DIGITS
from ncca_tui.engine.conservation.evidence import (
    EachSubstep,
    NoClash,
    SolverProof,
    TableProof,
    TheoremProof,
    ToWorkingPrecision,
    Undecided,
    WithRepeatingMarks,
    Witness,
)
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.engine.particles.flux import Flux
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span, plural
from ncca_tui.render.wording import terms

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.theorems import TheoremTest
    from ncca_tui.engine.particles.ends import Passage

_HEADLINES = {
    True: "Conserves: the total never changes.",
    False: "Does not conserve.",
    None: "Undecided. This is not a yes.",
}


def witness_name(witness: Witness) -> str:
    """Its cells if they fit in a sentence, and otherwise its size."""
    states = witness.rule.states
    if states.fields:
        if witness.cells.ndim == 1 and witness.cells.size <= 4:
            return f"the ring {terms.word(states, witness.cells.tolist())}"
    elif witness.cells.ndim == 1 and witness.cells.size <= 24:
        return f"the ring {' '.join(map(str, witness.before))}"
    return f"a {terms.torus(witness.cells.shape)}"


def verdict_line(verdict: Verdict) -> str:
    """The whole verdict on one line."""
    text = f"{terms.VERDICT_WORDS[verdict.conserving]} ({verdict.method})"
    text += ", on average" * verdict.on_average + scope_of_yes(verdict)
    if (witness := verdict.witness) and not witness.claim.on_average:
        sums = f"from {witness.sum_before} to {witness.sum_after}"
        text += f": on {witness_name(witness)} the sum goes {sums}"
        text += f", in phase {witness.phase}" if witness.rule.schedule.period > 1 else ""
    return f"{text}. {verdict.hint}" if verdict.hint else text


def scope_of_yes(verdict: Verdict) -> str:
    """Give the words that a yes needs, where it is not about all cells of every lattice."""
    ends = ", except at the ends" * bool(verdict.rule.boundary)
    return _on_sizes(verdict) + ends if verdict else ""


def _on_sizes(verdict: Verdict) -> str:
    tile = verdict.multiple_of
    has_ends = bool(verdict.rule.boundary)
    return f", on {terms.whole_periods(tile, has_ends)}" if tile and max(tile) > 1 else ""


def describe_ends(page: Page, verdict: Verdict, passages: "Mapping[str, Passage]") -> None:
    """Say where the total of a run can change after all."""
    if not passages:
        return
    page.heading(f"Ends: the proof is about the inside{_on_sizes(verdict)}")
    if all(each == (False, False) for each in passages.values()):
        kept = f"so a run keeps its total{_on_sizes(verdict)}"
        page.text(f"No particle can enter or leave, {kept} (exact).")
        return
    for at, verb in enumerate(("enter", "leave")):
        open_ends, unknown = (
            terms.listing(name for name, each in passages.items() if each[at] is answer)
            for answer in (True, None)
        )
        if open_ends:
            page.text(f"Particles can {verb} at the {open_ends}.", "unsure")
        if unknown:
            page.text(f"Whether they can {verb} at the {unknown} was not decided.", "unsure")
        if not (open_ends or unknown):
            page.text(f"No particle can {verb}.")


def _throughout(verdict: Verdict) -> str:
    schedule = verdict.rule.schedule
    parts = {
        "phase": schedule.period > 1,
        "place in the tile": max(schedule.tile) > 1,
        "draw": schedule.is_random,
        "arrangement of the marks": "marks" in schedule.features,
    }
    listed = terms.listing(name for name, varies in parts.items() if varies)
    return f", for every {listed}" if listed else ""


def grounds(verdict: Verdict) -> str:
    """How the verdict is known. There is no default, so that nothing is called exact unawares."""
    size = terms.entries(verdict.rule)
    reads_more = verdict.quantity is not None and verdict.quantity.weights is None
    match verdict.evidence:
        case Witness():
            return "Exact: one counterexample settles it."
        case ToWorkingPrecision():
            return f"Not exact: it was proved for the probabilities as rounded to {DIGITS} digits."
        case WithRepeatingMarks(tile=tile):
            sizes = " On other sizes their pattern has a seam, where the sum may change."
            return "Exact for the marks as their formulas make them." + sizes * (max(tile) > 1)
        case TableProof() if verdict.on_average:
            return "Exact: the mean over the draws was covered for every neighbourhood."
        case SolverProof() if verdict.on_average:
            return "Exact: a solver proved the balance for every neighbourhood."
        case TableProof() if reads_more:
            return f"Exact: all that it reads was covered{_throughout(verdict)}."
        case SolverProof() if reads_more:
            return f"Exact: a solver proved its local balance{_throughout(verdict)}."
        case TableProof():
            return f"Exact: every neighbourhood was covered{_throughout(verdict)} ({size} in all)."
        case NoClash():
            return (
                "Exact: a solver proved that every particle keeps its weight and that no two end "
                f"on one cell{_throughout(verdict)}."
            )
        case EachSubstep():
            return f"Exact: each substep was proved to keep it{_throughout(verdict)}."
        case SolverProof():
            return (
                f"Exact: a solver proved the local balance on all {size} neighbourhoods"
                f"{_throughout(verdict)}."
            )
        case TheoremProof(statement):
            return f"By construction ({statement}); its {size} entries were not enumerated."
        case Undecided(_, obstacle, is_too_large=False):
            return f"Why: {obstacle}."
        case Undecided(count, obstacle):
            return (
                f"Sampled: the {size} neighbourhoods are too many to cover, and {obstacle}. The "
                f"smallest configurations and {count:,} random ones all kept their total."
            )
        case unknown:
            assert_never(unknown)


def brief_grounds(verdict: Verdict, subject: str) -> str:
    """The same in a short sentence, about the result of a construction."""
    match verdict.evidence:
        case Witness():
            return f"Exact: {subject} does not conserve."
        case WithRepeatingMarks() | ToWorkingPrecision():
            return grounds(verdict)
        case TableProof() | SolverProof() | EachSubstep():
            return f"Exact: {subject} conserves on all {terms.entries(verdict.rule)} entries."
        case TheoremProof():
            return f"{subject.capitalize()} conserves by construction."
        case Undecided():
            return f"Whether {subject} conserves is undecided."
        case unknown:
            assert_never(unknown)


def describe_answer(page: Page, verdict: Verdict) -> None:
    headline = _HEADLINES[verdict.conserving]
    if verdict.modulus and verdict.conserving is not None:
        headline = f"{headline.removesuffix('.')} modulo {verdict.modulus}."
    if verdict.on_average and verdict.conserving is not None:
        headline = f"The total is {'' if verdict else 'not '}kept on average."
    headline = f"{headline.removesuffix('.')}{scope_of_yes(verdict)}."
    page.answer(verdict.conserving, headline, grounds(verdict))
    if verdict.rule.states.own_weights:
        states = verdict.rule.states
        total = f"adds up the weights {terms.weights(states)}"
        if not any(states.weights()):
            total = "is always 0, since every state weighs 0"
        elif formula := terms.field_sum(states, states.weights()):
            is_field = formula in (field.name for field in states.fields)
            total = f"adds up {'the field ' * is_field}{formula} over all cells"
        elif set(states.weights()) == {0, 1}:
            counted = itertools.compress(terms.names(states), states.weights())
            total = f"counts the cells in state {terms.listing(counted, 8, 'or')}"
        page.text(f"The total {total}.", "muted", Span("  "))
    page.text(verdict.hint or "", "unsure", Span("  "))


def shows_jumps(verdict: Verdict) -> bool:
    """Whether the jumps are the evidence for a yes, since there is no flux table to show."""
    has_table = (
        verdict.flux and verdict.flux.entries * verdict.rule.q <= limits.DESCRIBED_ENTRIES.most
    )
    return verdict.keeps_particles and not has_table and verdict.proof != "theorem"


def describe_verdict(page: Page, verdict: Verdict, progress: Progress = silent) -> None:
    describe_answer(page, verdict)
    progress("Finding the evidence", None)
    describe_ends(page, verdict, verdict.passages(progress))
    if shows_jumps(verdict):
        from ncca_tui.engine.particles.motion import Motion
        from ncca_tui.render.wording.jumps import describe_jumps

        describe_jumps(page, Motion.of(verdict.proved_rule, progress))
    describe_evidence(page, verdict)


def describe_evidence(page: Page, verdict: Verdict) -> None:
    if verdict.witness:
        describe_no(page, verdict.witness)
    elif verdict.flux:
        describe_flux(page, verdict.flux)


def describe_no(page: Page, witness: Witness, subject: str = "") -> None:
    """Lead with the scene in the open, and name the smallest torus after it."""
    from ncca_tui.render.wording.scene import describe_scene

    if witness.scene is None:
        describe_witness(page, witness, subject)
        return
    describe_scene(page, witness.scene, subject=subject)
    if witness.shortest:
        sums = f"the sum goes from {witness.sum_before} to {witness.sum_after}"
        sums = "it fails on average" if witness.claim.on_average else sums
        page.text(f"The smallest counterexample is {witness_name(witness)}, where {sums}.", "muted")


def describe_witness(page: Page, witness: Witness, subject: str = "") -> None:
    from ncca_tui.render.rings import draw_step

    phase = f", in phase {witness.phase}" if witness.rule.schedule.period > 1 else ""
    page.heading(f"Counterexample{subject}: a {terms.torus(witness.cells.shape)}{phase}")
    change = witness.sum_after - witness.sum_before
    notes = (f"sum {witness.sum_before}", f"sum {witness.sum_after} ({change:+})")
    drawn = {name: witness.draws[name] for name in witness.snapshot.draws}
    draw_step(page, witness.rule, witness.snapshot._replace(draws=drawn), notes)
    page.text(terms.when_marked(witness), "muted")
    if witness.claim.on_average:
        mean = witness.mean_change
        exact = f" ({mean})" * (1 < mean.denominator < 10**6)
        page.text(f"That is one draw. Over all, the sum changes by {float(mean):+.4g}{exact}.")
    if witness.rule.states.names and witness.rule.states.values:
        page.text(f"Cells are shown by number: {witness.rule.states.brief()}.", "muted")
    if not witness.shortest:
        page.text("A smaller one may exist: not all were tried.", "muted")
    elif witness.cells.size > 1:
        page.text("None is smaller: every configuration with fewer cells was tried.", "muted")


def describe_flux(page: Page, flux: Flux) -> None:
    page.heading("Flux: how much crosses the boundary | to the right in one step")
    if not flux.listable:
        page.text(
            f"It reads {plural(flux.left, 'cell')} before the boundary and {flux.right} after, so "
            "its table is too large to list. In Python, check(rule).flux(*word) gives any entry."
        )
        return
    states = flux.rule.states
    page.text(terms.whose_jumps(flux.rule), "unsure")
    moving = np.flatnonzero(flux.table)
    if not moving.size:
        page.text("It is 0 everywhere: nothing ever moves.")
        return

    def entry(number: int) -> str:
        cells = spell(number, len(states), flux.length)
        sides = (terms.word(states, cells[: flux.left]), terms.word(states, cells[flux.left :]))
        return f"{' | '.join(sides).strip()} → {int(flux.table[number]):+}"

    page.columns(map(entry, moving.tolist()), len(moving))
    rest = flux.entries - len(moving)
    page.text(
        f"It is 0 for the other {plural(rest, 'word')}. "
        "New cell = old cell + flux on its left - flux on its right.",
        "muted",
    )


def describe_theorem(page: Page, test: "TheoremTest") -> None:
    page.heading(f"Theorem {test.theorem} of the paper, with a = {test.background}")
    if test.neighborhood is None or test.sides is None:
        page.text("Its equation holds on every neighbourhood.")
    else:
        page.text(
            f"Its equation fails on {' '.join(map(str, test.neighborhood))}: "
            f"the rule gives {test.sides[0]}, and the right-hand side is {test.sides[1]}."
        )
