"""The relabelling decision, its laws and its equations."""

from ncca_tui.engine.cells.states import States
from ncca_tui.engine.relabel.alternatives import Alternative
from ncca_tui.engine.relabel.decision import Relabelling
from ncca_tui.engine.relabel.integer_solutions import Vector
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Span, plural, shorten
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.laws.invariants import formula, notation, scope_text


def law_text(states: States, law: tuple[int, ...]) -> str:
    if formula := terms.field_sum(states, law):
        return f"the sum of {formula} over all cells"
    counts = (f"#({name})" if states.fields else f"#{name}" for name in states.captions)
    return terms.combination(zip(law, counts, strict=True))


def describe_alternative(page: Page, alternative: Alternative) -> None:
    others = alternative.count - 1
    more = f" There are {others:,} more like it." if others > 1 else " There is one more." * others
    states = alternative.rule.states
    mean = alternative.on_average
    if mean and mean.conserving is not None:
        page.text(
            f"The total is {'' if mean.conserving else 'not '}kept on average ({mean.method})."
        )
    if alternative.law or alternative.invariant:
        page.text(terms.note_on_marks(alternative.rule), "muted")
    if alternative.law:
        counts = (
            ""
            if terms.field_sum(states, alternative.law)
            else ", where #s counts the cells in state s"
        )
        page.text(f"{shorten(law_text(states, alternative.law), 120)}{counts} (exact).{more}")
    elif alternative.invariant:
        page.text(f"{shorten(formula(alternative.invariant), 200)} (exact).{more}")
        page.text(notation(alternative.invariant), "muted")
    elif alternative.searched is None:
        page.text("A quick look could not tell; relabel and invariants search for longer.")
    elif alternative.searched.period > 1:
        page.text(f"No sum over {scope_text(alternative.searched)} (exact).")
    else:
        page.text("No count of cells, however weighted (exact).")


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
    states = result.original.states
    basis = result.found.basis
    # Distinct numbers are beside the point where something is conserved without them.
    leads_with_laws = result.relabelable is False and bool(result.laws)
    if leads_with_laws:
        count = plural(len(basis), "weighted count")
        page.answer(True, f"It conserves {count} of its cells.", "Exact, and there is no other.")
    else:
        _answer(page, result)
    page.text(terms.note_on_marks(result.original), "muted", Span("  "))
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
    if leads_with_laws:
        page.heading("No distinct numbers make it conserve")
        page.text(_forced_equal(result), "muted")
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
    obstacle = result.found.obstacle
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
    elif result.relabelable is None and obstacle and not obstacle.is_too_large:
        page.answer(None, "Undecided. This is not a yes.", f"Why: {obstacle.obstacle}.")
    elif result.relabelable is None:
        page.answer(
            None,
            "Undecided. This is not a yes.",
            f"Sampled: the {terms.entries(result.original)} neighbourhoods are too many to cover, "
            "and the trials forced no two states equal.",
        )
    else:
        page.answer(False, "No distinct numbers make it conserve.", _forced_equal(result))


def _forced_equal(result: Relabelling) -> str:
    captions = result.original.states.captions
    groups = "; ".join(terms.listing(captions[at] for at in group) for group in result.groups[:20])
    more = f"; and {len(result.groups) - 20} more groups" if len(result.groups) > 20 else ""
    return f"Exact. These states are forced equal: {groups}{more}."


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
