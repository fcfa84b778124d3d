"""Counts of conserving rules, and reversibility."""

import numpy as np

from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.limits import readable
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.rewriting.reversibility import Reversibility
from ncca_tui.engine.space.shapes import shape_name, symmetries
from ncca_tui.render.page import Page
from ncca_tui.render.text import plural


def counted(count: int, classes: bool, reversible: bool) -> str:
    """Word a count of rules, or of their classes.

    >>> counted(1, False, False), counted(3, True, True)
    ('1 conserving rule', '3 classes of reversible conserving rules')
    """
    rule = "reversible conserving rule" if reversible else "conserving rule"
    return f"{count:,} class{'es' * (count != 1)} of {rule}s" if classes else plural(count, rule)


def family_shape(family: Census) -> str:
    if not family.on:
        return f"{plural(family.q, 'state')}, {plural(family.n, 'input')}"
    symmetric = ", rotation-symmetric" * family.symmetric
    return f"{plural(family.q, 'state')} on {shape_name(family.neighborhood)}{symmetric}"


def inverse_sentence(inverse: Rule) -> str:
    text = rule_text(inverse) or ""
    if 0 < len(text) <= 200:
        return f"Its inverse is rule {text}."
    return f"Its inverse reads {plural(inverse.n, 'cell')}; 'ncca inverse' gives it."


def describe_count(page: Page, family: Census, count: int) -> None:
    shape = family_shape(family) if family.on else family_shape(family).replace(",", " and")
    page.text(f"{counted(count, family.classes, family.reversible)} with {shape}.", "strong")
    how = "every table is counted once"
    if family.reversible:
        how = "all others merge two short rings, or fail the exact test"
    elif family.classes:
        how = "by Burnside's lemma, from the rules that each symmetry keeps"
    if family.symmetric and not symmetries(family.neighborhood, reflections=False)[1:]:
        page.text("No rotation fits this shape, so all its rules count as symmetric.", "unsure")
    everything = readable(family.q ** (family.q**family.n))
    page.text(f"Exact: {how}. All rules of this shape: {everything}.", "muted")


def reversibility_line(result: Reversibility) -> str:
    schedule = result.rule.schedule
    kind = "blocks" if schedule.is_blocks else "rings"
    if result.reversible is None:
        return "undecided: the rule is too large for the exact test"
    if result.reversible:
        joined = ", with its ends joined" * bool(result.rule.boundary)
        return f"yes{joined} (exact: no two {kind} have the same successor)"
    if result.collision is None:
        return "no (exact: its table gives some states more often than others)"
    first, second = (
        " / ".join(" ".join(map(str, row)) for row in np.atleast_2d(np.array(cells, object)))
        for cells in result.collision
    )
    phase = f" in phase {result.phase}" * (schedule.period > 1 and not schedule.is_blocks)
    return f"no (exact: the {kind} {first} and {second} have the same successor{phase})"
