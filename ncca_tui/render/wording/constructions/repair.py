"""The nearest conserving rule, and the entries that changed."""

from ncca_tui.engine.automaton.numbering import rule_text
from ncca_tui.engine.base.arrays import spell
from ncca_tui.engine.base.progress import silent
from ncca_tui.engine.repair.repair import Repair
from ncca_tui.render.page import Page
from ncca_tui.render.wording import terms


def describe_repair(page: Page, result: Repair) -> None:
    count = result.changes
    was_open = result.original.body.has_open_entries
    entries = "entry is" if count == 1 else "entries are"
    headline = f"It conserves once {count:,} {'given ' * was_open}{entries} changed."
    if not count and was_open:
        headline = "The open entries are filled, and all given ones stay."
    elif not count:
        headline = "It conserves as it is."
    nearest = " No fewer will do." if count else ""
    if not result.smallest:
        nearest = f" A nearer rule may exist: {result.obstacle}."
    grounds = f"Exact: the result conserves on all {terms.entries(result.rule)} entries.{nearest}"
    page.answer(True, headline, grounds)


def describe_changes(page: Page, result: Repair) -> None:
    rule = result.rule
    before = result.original.body.given_entries(silent)
    after = rule.body.table()
    labels = terms.names(rule.states)

    def change(entry: int) -> str:
        cells = terms.word(rule.states, spell(entry, rule.q, rule.n))
        return f"{cells} → {labels[after[entry]]} (was {labels[before[entry]]})"

    if result.changes:
        page.heading("Changed entries")
        page.columns(map(change, result.changed.tolist()), result.changes)
    text = rule_text(rule)
    if text and len(text) <= page.width - 20 and rule is not result.original:
        page.blank()
        page.text(f"The result is rule {text}.", "muted")
