"""A rule with one entry of its table changed."""

from ncca_tui.engine.automaton import limits
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Rule, with_body


def with_entry(rule: Rule, entry: int, result: int) -> Rule:
    rule.require_uniform("changing one entry")
    limits.MUTATED_ENTRIES.enforce(rule.body.entries, "edit the rule's text instead")
    table = rule.body.table().copy()
    table[entry] = result
    name = f"{rule.name.removesuffix(', edited')}, edited"
    edited = with_body(rule, Lookup(rule.q, rule.n, table), name)
    was_numbered = rule_text(rule) and rule.name == named_by_number(rule).name
    return named_by_number(edited) if was_numbered else edited
