"""Conserved sums of pattern counts."""

import numpy as np

from ncca_tui.engine.cells.start import size_text
from ncca_tui.engine.cells.states import States
from ncca_tui.engine.invariants.formulas import field_terms
from ncca_tui.engine.invariants.invariant import Invariant, Part
from ncca_tui.engine.invariants.shortening import Pattern
from ncca_tui.engine.invariants.windows import Scope
from ncca_tui.render.page import Page
from ncca_tui.render.text import Line, Role, Span, plural, printable, width_of
from ncca_tui.render.wording import terms

_MOST_LISTED = 200
_MOST_TERMS = 200


def count_of(states: States, pattern: Pattern) -> str:
    if not pattern.cells:
        return "#cells"
    is_row = max(pattern.box[:-1], default=1) == 1 and min(pattern.cells) >= 0
    is_plain = len(pattern.cells) == 1 or all(len(name) == 1 for name in states.labels)
    if is_row and is_plain and not states.fields:
        return "#" + "".join(states.labels[state] for state in pattern.cells)
    return f"#({' / '.join(_rows(states, pattern))})"


def _rows(states: States, pattern: Pattern) -> list[str]:
    rows = np.reshape(pattern.cells, (-1, pattern.box[-1])).tolist()
    return [terms.word(states, row) for row in rows]


def _by_fields(law: Invariant, part: Part) -> str | None:
    found = field_terms(part.factors, law.states)
    return terms.combination((k, name or "#cells") for k, name in found) if found else None


def _sum_text(law: Invariant, part: Part) -> str:
    counts = ((factor, count_of(law.states, pattern)) for pattern, factor in part.factors.items())
    return _by_fields(law, part) or terms.combination(counts)


def formula(law: Invariant) -> str:
    """Write it on one line."""
    return "; ".join(
        _sum_text(law, part) + f" where {part.condition}" * bool(part.condition)
        for part in law.parts
    )


def notation(law: Invariant) -> str:
    """Explain the way in which this sum is written, by its own longest pattern."""
    if all(_by_fields(law, part) for part in law.parts):
        return "A field stands for its sum over the cells."
    pattern = max((key.pattern for key in law.counts), key=lambda each: len(each.cells))
    if len(pattern.cells) == 1:
        meaning = f"the cells in state {terms.word(law.states, pattern.cells)}"
    elif len(pattern.cells) > 8 or len(_rows(law.states, pattern)) > 1:
        return "# counts the places where the cells match the pattern after it. _ is any state."
    else:
        meaning = f"the places where the cells read {terms.word(law.states, pattern.cells)}"
    return f"{count_of(law.states, pattern)} counts {meaning}, and so on."


def scope_text(scope: Scope) -> str:
    window, tile, period = scope
    cells = plural(window[0], "cell") if len(window) == 1 else f"{size_text(window)} cells"
    repeats = [f"{size_text(tile)} cells"] * (max(tile) > 1) + [f"{period} steps"] * (period > 1)
    return f"blocks of up to {cells}" + f", repeating after {' and '.join(repeats)}" * bool(repeats)


def describe_dimension(page: Page, basis: list[Invariant], scope: Scope) -> None:
    count = plural(len(basis), "invariant") if basis else "No invariant"
    around = "ring" if len(scope.window) == 1 else "torus"
    exact = f"Exact, apart from constants and sums that cancel around every {around}."
    page.answer(bool(basis), f"{count} on {scope_text(scope)}.", exact)
    if basis:
        telling = next((law for law in basis if max(law.box) > 1), basis[0])
        page.text(notation(telling), "muted", Span("  "))


def range_label(law: Invariant) -> str:
    return f"range {size_text(law.box):<2} "


def describe_invariant(page: Page, law: Invariant, lead: Span, role: Role = "") -> None:
    """Write a sum in full, with patterns of several rows drawn as grids."""
    indent = Span(" " * width_of(lead.text))
    for at, part in enumerate(law.parts):
        margin = indent if at else lead
        where = f"where {part.condition}: " * bool(part.condition)
        is_tall = any(len(_rows(law.states, each)) > 1 for each in part.factors if each.cells)
        if len(part.factors) > _MOST_TERMS and not _by_fields(law, part):
            page.text(f"{where}{len(part.factors):,} terms, which --json lists", "muted", margin)
        elif not is_tall:
            page.text(where + _sum_text(law, part), role, margin)
        else:
            page.text(where, role, margin)
            lines = _grids(law.states, part, page.width - len(indent.text), role)
            page.lines += [
                [indent if row or where else margin, *own] for row, own in enumerate(lines)
            ]


def _grids(states: States, part: Part, width: int, role: Role) -> list[Line]:
    """Set the terms side by side, each with its pattern's rows under one another."""
    bands: list[list[str]] = [[""]]
    for at, (pattern, factor) in enumerate(part.factors.items()):
        sign = ("- " if factor < 0 else "+ ") if at else "-" * (factor < 0)
        head = sign + f"{abs(factor)}·" * (abs(factor) > 1)
        rows = list(map(printable, _rows(states, pattern))) if pattern.cells else []
        if rows[1:]:
            size = max(map(width_of, rows))
            rows = [f"[{row}{' ' * (size - width_of(row))}]" for row in rows]
            block = [f"{head}#{rows[0]}", *(" " * (len(head) + 1) + row for row in rows[1:])]
        else:
            block = [head + printable(count_of(states, pattern))]
        used = width_of(bands[-1][0])
        if used and used + width_of(block[0]) > width:
            bands.append([""])
            used = 0
        band = bands[-1]
        band += [""] * (len(block) - len(band))
        for row, text in enumerate(block):
            band[row] += " " * (used - width_of(band[row])) + text + " "
    return [[Span(text.rstrip(), role)] for band in bands for text in band]


def describe_invariants(page: Page, basis: list[Invariant], scope: Scope) -> None:
    describe_dimension(page, basis, scope)
    if basis:
        page.blank()
    for law in basis[:_MOST_LISTED]:
        describe_invariant(page, law, Span(f"  {range_label(law)}", "muted"))
    if len(basis) > _MOST_LISTED:
        page.text(
            f"and {len(basis) - _MOST_LISTED:,} more, which --json lists", "muted", Span("  ")
        )
