"""Rule texts such as `B3/S23`."""

from ncca_tui.engine.automaton.neighborhood import MOORE
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.states import States
from ncca_tui.engine.bodies.life import NOTATION, Life
from ncca_tui.engine.loading.options import Options, require_known

FORM = NOTATION


def read_text(head: str, options: Options) -> Rule:
    require_known(options, {}, "a Life-like rule")
    body = Life(head, 2, MOORE)
    return Rule(States.counting(2), MOORE, body, body.text)


def life_text(rule: Rule) -> str | None:
    """The text that names this very rule, if it was written as one."""
    if rule.neighborhood != MOORE or rule.states != States.counting(2):
        return None
    text: object = (rule.written() or {}).get("life")
    return text if isinstance(text, str) else None
