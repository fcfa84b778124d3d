"""A list of invariants as one result. It lives here since its JSON holds each one in words."""

from typing import Any

from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.base.results import Result
from ncca_tui.engine.invariants.invariant import Invariant
from ncca_tui.engine.invariants.windows import Scope
from ncca_tui.render.wording import terms
from ncca_tui.render.wording.laws.invariants import formula


class Basis(list[Invariant], Result):
    def __init__(self, laws: list[Invariant], scope: Scope, rule: Rule) -> None:
        super().__init__(laws)
        self.scope = scope
        self.note = terms.note_on_marks(rule)

    def as_json(self) -> dict[str, Any]:
        laws = [law.as_json() | {"text": formula(law), "formula": law.formula} for law in self]
        return {"dimension": len(self), "basis": laws}
