"""The relabelling decision, its laws and its equations."""

from ncca_tui.engine.cells.states import States
from ncca_tui.engine.relabel.alternatives import Alternative
from ncca_tui.engine.relabel.decision import Relabelling
from ncca_tui.engine.relabel.integer_solutions import Vector
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, plural, shorten
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.invariants import formula


def law_text(states: States, law: tuple[int, ...]) -> str:
    if formula := terms.field_sum(states, law):
        return f"the sum of {formula} over all cells"
    counts = (f"#({name})" if states.fields else f"#{name}" for name in states.captions)
    return terms.combination(zip(law, counts, strict=True))


def other_laws_sentence(alternative: Alternative) -> str:
    others = alternative.count - 1
    more = f" There are {others:,} more like it." if others > 1 else " There is one more." * others
    if alternative.law:
        text = shorten(law_text(alternative.rule.states, alternative.law), 120)
        return f"{text}, where #s counts the cells in state s (exact).{more}"
    if alternative.invariant:
        text = shorten(formula(alternative.invariant), 120)
        return f"{text}, where #w counts the places with the pattern w (exact).{more}"
    if alternative.range > 1:
        return f"No sum over blocks of up to {alternative.range} cells (exact)."
    if alternative.range:
        return "No count of cells, however weighted (exact)."
    return "A quick search could not tell."


def _numbers(result: Relabelling) -> str:
    states = result.original.states
    pairs = (result.labels or {}).items()
    if states.fields:
        return ", ".join(f"{states.captions[states.position(old)]}: {new}" for old, new in pairs)
    return ", ".join(f"{state}={value}" for state, value in pairs)


def relabelling_line(result: Relabelling) -> str:
    text = "undecided" if result.relabelable is None else "no distinct numbers make it conserve"
    if result.labels is not None:
        text = "conserves with " + _numbers(result)
    laws = "" if result.laws is None else f"; {plural(len(result.laws), 'law')}"
    return f"{text} ({result.method}){laws}"


def describe_relabelling(
    page: Page, result: Relabelling, choices: list[Line] | None = None
) -> None:
    """Add the decision, its laws and its equations. `choices` replace the lines for the laws."""
    _answer(page, result)
    states = result.original.states
    basis = result.found.basis
    if states.own_weights and result.found.method == "exact":
        sums = (
            sum(factor * states.own_weights[state] for state, factor in row.items())
            for row in result.reduced_equations
        )
        if not any(sums):
            page.text("As it stands, it conserves through its weights, which may repeat.", "yes")
    if result.found.method == "sampled":
        page.heading("Candidates that passed every trial, but are not proved")
    else:
        page.heading(f"Conserved quantities: {plural(len(basis), 'law')}, apart from constants")
    if basis:
        if choices is None:
            page.columns((law_text(states, law) for law in basis), len(basis))
        page.lines += choices or []
        if not all(terms.field_sum(states, law) for law in basis):
            page.text("#s is the number of cells in state s.", "muted")
    else:
        page.text("No count of cells, however weighted, stays the same.")
    page.heading("Reduced equations for the numbers [s] of the states")
    equations = result.reduced_equations
    if equations:
        page.columns((_equation(states, row) for row in equations), len(equations))
    else:
        page.text("There are none: any numbers will do.")


def describe_sources(page: Page, result: Relabelling, most_lines: int) -> None:
    """Add the configurations behind the equations, as many as fit in `most_lines`."""
    from ncca_tui.render.rings import draw_step

    rule = result.original
    for index, equation in enumerate(result.found.equations):
        kept = len(page.lines)
        if not index:
            page.heading("The steps that force them")
        draw_step(page, rule, equation.snapshot, ("", _equation(rule.states, equation.change)))
        page.blank()
        if len(page.lines) > most_lines:
            del page.lines[kept:]
            rest = len(result.found.equations) - index
            page.text(f"{plural(rest, 'forcing step')} would not fit here.", "muted")
            return


def _answer(page: Page, result: Relabelling) -> None:
    states = result.original.states
    if result.labels is not None:
        numbers = _numbers(result)
        if len(states) > 40 and list(result.labels.values()) == list(range(len(states))):
            numbers = f"the numbers 0..{len(states) - 1} in order"
        known = {"exact": "Exact", "construction": "By construction"}[result.method]
        smallest = (
            "proved to be the smallest labelling"
            if result.smallest
            else "the search for a smaller labelling ran out of budget"
        )
        already = " (its own numbers)" if result.rule is result.original else ""
        page.answer(True, f"Conserves with {numbers}{already}", f"{known}, and {smallest}.")
    elif result.relabelable is None:
        page.answer(
            None,
            "Undecided. This is not a yes.",
            f"Sampled: the {terms.entries(result.original)} neighbourhoods are too many to cover, "
            "and the trials forced no two states equal.",
        )
    else:
        groups = "; ".join(
            terms.listing(states.captions[state] for state in group) for group in result.groups[:20]
        )
        more = f"; and {len(result.groups) - 20} more groups" if len(result.groups) > 20 else ""
        page.answer(
            False,
            "No distinct numbers make it conserve.",
            f"Exact. These states are forced equal: {groups}{more}.",
        )


def _equation(states: States, row: Vector) -> str:
    """Write an equation with each term on the side where it is positive."""
    sides = (
        terms.combination(
            (factor * sign, f"[{states.captions[state]}]")
            for state, factor in sorted(row.items(), reverse=True)
            if factor * sign > 0
        )
        for sign in (1, -1)
    )
    return " = ".join(sides)
