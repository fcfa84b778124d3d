"""Conserved block quantities, as sums of pattern counts."""

from ncca_tui.engine.cells.states import States
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.invariants.shortening import Pattern
from ncca_tui.render.page import Page
from ncca_tui.render.text import Span, plural
from ncca_tui.render.wording import terms

NOTATION = "#w is the number of places on the ring where the pattern w begins."


def count_of(states: States, pattern: Pattern) -> str:
    if not states.fields and (len(pattern) == 1 or all(len(name) == 1 for name in states.labels)):
        return "#" + "".join(states.labels[state] for state in pattern)
    return f"#({terms.word(states, pattern)})"


def formula(law: Invariant) -> str:
    return terms.combination((k, count_of(law.states, w)) for w, k in law.counts.items())


def describe_dimension(page: Page, basis: list[Invariant], reach: int) -> None:
    blocks = f"blocks of up to {plural(reach, 'cell')}"
    page.answer(
        bool(basis),
        f"{plural(len(basis), 'invariant') if basis else 'No invariant'} on {blocks}.",
        "Exact, apart from constants and sums that cancel around every ring.",
    )


def describe_invariants(page: Page, basis: list[Invariant], reach: int) -> None:
    describe_dimension(page, basis, reach)
    if basis:
        page.blank()
        for law in basis:
            page.text(formula(law), lead=Span(f"  range {law.range:<3}", "muted"))
        page.text(NOTATION, "muted")
