"""What a rule is."""

import numpy as np

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.sources import Mark, Noise
from ncca_tui.engine.automaton.substeps import substeps_of
from ncca_tui.engine.base.arrays import spell_all
from ncca_tui.engine.cells.start import size_text
from ncca_tui.render.page import Page
from ncca_tui.render.text import plural, shorten
from ncca_tui.render.wording import terms


def neighborhood(rule: Rule) -> str:
    line = rule.neighborhood
    if line.is_window:
        return f"{plural(rule.n, 'input')}: {line.left} left, {line.right} right"
    return f"{plural(rule.n, 'input')}: {shorten(str(line.as_list()[:40])[1:-1], 200)}"


def _chances(noise: Noise) -> str:
    if noise.size == 2:
        return f"with probability {float(noise.chances[1]):g}"
    chances = terms.listing(f"{float(chance):.3g}" for chance in noise.chances)
    return f"as 0..{noise.size - 1} with chances {chances}"


def describe_rule(page: Page, rule: Rule, wolfram: str | None) -> None:
    page.text(rule.name, "strong")
    for paragraph in rule.description.split("\n\n"):
        page.text(paragraph)
    page.text(rule.source, "muted")
    page.blank()
    if wolfram and len(wolfram) > 200:
        wolfram = f"{wolfram[:20]}...{wolfram[-20:]} ({len(wolfram):,} digits)"
    schedule = rule.schedule
    sources = schedule.sources.items()
    noise = (f"{name} {_chances(each)}" for name, each in sources if isinstance(each, Noise))
    marks = (f"{name} where {each.text}" for name, each in sources if isinstance(each, Mark))
    repeats = f"{plural(schedule.period, 'step')} and {size_text(schedule.tile)} cells"
    kinds = " and ".join(sorted(schedule.kinds))
    page.fields(
        [
            ("Dimension", str(rule.dimension)),
            (
                "Fields" if rule.states.fields else "States",
                rule.states.brief() + ("" if rule.states.values else " (no numbers)"),
            ),
            ("Weights", terms.weights(rule.states) if rule.states.own_weights else ""),
            ("Parameters", terms.settings(rule)),
            ("Noise", terms.listing(noise)),
            ("Marks", terms.listing(marks)),
            ("Boundary", terms.boundary(rule)),
            ("Quantities", terms.listing(rule.quantities)),
            ("Observables", terms.listing(rule.observables)),
            ("Substeps", str(len(substeps_of(schedule)) or "")),
            ("Schedule", f"{kinds}, repeating after {repeats}" if schedule.grid.size > 1 else ""),
            ("Neighbourhood", neighborhood(rule)),
            ("Table entries", terms.entries(rule)),
            ("Wolfram number", (wolfram or "too long to write") if rule.uniform else ""),
        ]
    )


def describe_table(page: Page, rule: Rule) -> None:
    """Add the rule's first entries, without building its table."""
    if not rule.uniform:
        return
    count = min(rule.body.entries, page.most_items)
    words = spell_all(np.arange(count), rule.q, rule.n)
    results = np.broadcast_to(rule.body.apply(list(words.T)), count)
    names = terms.names(rule.states)
    page.heading("Table")
    entries = (
        f"{shorten(terms.word(rule.states, word), 200)} → {names[result]}"
        for word, result in zip(words.tolist(), results.tolist(), strict=True)
    )
    page.columns(entries, count)
    if count < rule.body.entries:
        page.text(f"These are the first {count} of {terms.entries(rule)} entries.", "muted")
