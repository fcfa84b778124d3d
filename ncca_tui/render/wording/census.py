"""Counts of conserving rules, and reversibility."""

from ncca_tui.engine.automaton.limits import readable
from ncca_tui.engine.census.family import Census
from ncca_tui.engine.census.reversibility import Reversibility
from ncca_tui.render.page import Page
from ncca_tui.render.text import plural


def counted(count: int, classes: bool, reversible: bool) -> str:
    """
    >>> counted(1, False, False), counted(3, True, True)
    ('1 conserving rule', '3 classes of reversible conserving rules')
    """
    rule = "reversible conserving rule" if reversible else "conserving rule"
    return f"{count:,} class{'es' * (count != 1)} of {rule}s" if classes else plural(count, rule)


def describe_count(page: Page, family: Census, count: int) -> None:
    shape = f"{plural(family.q, 'state')} and {plural(family.n, 'input')}"
    page.text(f"{counted(count, family.classes, family.reversible)} with {shape}.", "strong")
    how = "every conserving rule was examined"
    if not (family.classes or family.reversible):
        how = "every flux is counted once"
    everything = readable(family.q ** (family.q**family.n))
    page.text(f"Exact: {how}. All rules of this shape: {everything}.", "muted")


def reversibility_line(result: Reversibility) -> str:
    if result.reversible is None:
        return "undecided: the rule is too large for the exact test"
    if result.reversible:
        return "yes (exact: no two rings have the same successor)"
    if result.collision is None:
        return "no (exact: its table gives some states more often than others)"
    first, second = (" ".join(map(str, ring)) for ring in result.collision)
    return f"no (exact: the rings {first} and {second} have the same successor)"
