"""The conservation verdict and its evidence."""

from typing import TYPE_CHECKING, assert_never

import numpy as np

from ncca_tui.engine.automaton.arrays import spell
from ncca_tui.engine.conservation.evidence import Covered, Theorem, Trials, Witness
from ncca_tui.engine.conservation.flux import Flux
from ncca_tui.engine.conservation.verdict import Verdict
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span, plural
from ncca_tui.render.wording import terms

if TYPE_CHECKING:
    from ncca_tui.engine.conservation.theorems import TheoremTest

LARGEST_FLUX_SHOWN = 2**20
VERDICT_WORDS = {True: "conserves", False: "does not conserve", None: "undecided"}
_HEADLINES = {
    True: "Conserves: the total never changes.",
    False: "Does not conserve.",
    None: "Undecided. This is not a yes.",
}


def witness_name(witness: Witness) -> str:
    """Its cells if they fit in a sentence, and otherwise its size."""
    if witness.cells.ndim == 1 and witness.cells.size <= 24:
        return f"the ring {' '.join(map(str, witness.before))}"
    return f"a {terms.torus(witness.cells.shape)}"


def verdict_line(verdict: Verdict) -> str:
    """The whole verdict on one line."""
    text = f"{VERDICT_WORDS[verdict.conserving]} ({verdict.method})"
    if witness := verdict.witness:
        sums = f"from {witness.sum_before} to {witness.sum_after}"
        text += f": on {witness_name(witness)} the sum goes {sums}"
    return f"{text}. {verdict.hint}" if verdict.hint else text


def grounds(verdict: Verdict) -> str:
    """How the verdict is known. There is no default, so that nothing is called exact unawares."""
    size = terms.entries(verdict.rule)
    match verdict.evidence:
        case Witness():
            return "Exact: one counterexample settles it."
        case Covered():
            return f"Exact: every neighbourhood was covered ({size} in all)."
        case Theorem(statement):
            return f"By construction ({statement}); its {size} entries were not enumerated."
        case Trials(count):
            return (
                f"Sampled: the {size} neighbourhoods are too many to cover. The smallest "
                f"configurations and {count:,} random ones all kept their total."
            )
        case unknown:
            assert_never(unknown)


def brief_grounds(verdict: Verdict, subject: str) -> str:
    """The same in a short sentence, about the result of a construction."""
    match verdict.evidence:
        case Witness():
            return f"Exact: {subject} does not conserve."
        case Covered():
            return f"Exact: {subject} conserves on all {terms.entries(verdict.rule)} entries."
        case Theorem():
            return f"{subject.capitalize()} conserves by construction."
        case Trials():
            return f"Whether {subject} conserves is undecided."
        case unknown:
            assert_never(unknown)


def describe_answer(page: Page, verdict: Verdict) -> None:
    page.answer(verdict.conserving, _HEADLINES[verdict.conserving], grounds(verdict))
    page.text(verdict.hint or "", "unsure", Span("  "))


def describe_verdict(page: Page, verdict: Verdict) -> None:
    describe_answer(page, verdict)
    describe_evidence(page, verdict)


def describe_evidence(page: Page, verdict: Verdict) -> None:
    if verdict.witness:
        describe_witness(page, verdict.witness)
    elif verdict.flux:
        describe_flux(page, verdict.flux)
    elif verdict.conserving:
        page.heading("Why")
        page.text(
            "The change in the total splits into one term for each pattern of cells. For every "
            "pattern, the terms of all its positions in the neighbourhood add up to zero, so "
            "nothing is gained or lost on a torus of any size."
        )


def describe_witness(page: Page, witness: Witness) -> None:
    from ncca_tui.render.rings import draw_step

    page.heading(f"Counterexample: a {terms.torus(witness.cells.shape)}")
    change = witness.sum_after - witness.sum_before
    notes = (f"sum {witness.sum_before}", f"sum {witness.sum_after} ({change:+})")
    draw_step(page, witness.rule, witness.cells, notes)
    if witness.rule.states.names:
        page.text(f"Cells are shown by number: {witness.rule.states.brief()}.", "muted")
    if not witness.shortest:
        page.text("A smaller one may exist: there were too many to try them all.", "muted")
    elif witness.cells.size > 1:
        page.text("None is smaller: every configuration with fewer cells was tried.", "muted")


def describe_flux(page: Page, flux: Flux) -> None:
    page.heading("Flux: how much crosses the boundary | to the right in one step")
    if flux.entries > LARGEST_FLUX_SHOWN:
        page.text(
            f"It reads {flux.left} cells before the boundary and {flux.right} after, so its table "
            "is too large to list. In Python, check(rule).flux(*word) gives any entry."
        )
        return
    states = flux.rule.states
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
