"""A rule with single entries of its tables changed."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from ncca_tui.engine.automaton.body import Body, Lookup
from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Model, Rule, with_body
from ncca_tui.engine.automaton.written import Change
from ncca_tui.engine.base.arrays import Cells, cell_type, word_number
from ncca_tui.engine.terms.graph import Term, Terms

CONSTRUCTION = "edit"
_LARGEST_COPIED = 2**18


class Patched(Body):
    """Another body, but for a few entries."""

    def __init__(self, inner: Body, results: Mapping[tuple[int, ...], int]) -> None:
        super().__init__(inner.q, inner.n, inner.draw_sizes)
        self.radices = inner.radices
        self.words_at_once = inner.words_at_once
        self._inner = inner
        self._results = results

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        results = self._inner.apply(inputs)
        for word, result in self._results.items():
            matches = reduce(np.logical_and, map(np.equal, inputs, word))
            results = np.where(matches, result, results)
        return results

    @property
    def expressible(self) -> bool:
        return self._inner.expressible

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        value = self._inner.express(terms, inputs, values)
        for word, result in self._results.items():
            pairs = zip(inputs, word, strict=True)
            agree = (terms.apply("==", term, terms.number(wanted)) for term, wanted in pairs)
            value = terms.select(terms.fold("min", agree), terms.number(values[result]), value)
        return value

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return self._inner.express_failure(terms, inputs)

    def trial_words(self) -> Cells:
        own = np.array([word[: self.n] for word in self._results], cell_type(self.q))
        return np.concatenate((own, self._inner.trial_words()))


def with_changes(origin: Rule, changes: Sequence[Change]) -> Rule:
    """Change entries without building a table. The result is saved as `origin` and the list."""
    origin.require_whole()
    bodies = []
    for number, body in enumerate(origin.bodies):
        results = {change.inputs: change.result for change in changes if change.body == number}
        bodies.append(Patched(body, results) if results else body)
    local = origin.schedule.with_bodies(bodies)
    recipe = {"construction": CONSTRUCTION, "changes": tuple(changes), "from": origin}
    model = Model.derived(
        recipe, origin.states, local, origin.boundary, origin.quantities, origin.observables
    )
    edited = with_body(origin, local, _edited_name(origin))
    return replace(edited, model=model, boundary=origin.boundary)


def with_entry(rule: Rule, change: Change) -> Rule:
    if rule.uniform and rule.body.entries <= _LARGEST_COPIED and rule.is_bare:
        return _with_copied_table(rule, change)
    origin, earlier = _earlier_changes(rule)
    changes = [other for other in earlier if other[:2] != change[:2]]
    if origin.schedule.local_rules[change.body].body.result_for(change.inputs) != change.result:
        changes.append(change)
    return with_changes(origin, changes) if changes else origin


def origin_of(rule: Rule) -> Rule:
    """Give the rule without the changes that it lists."""
    return _earlier_changes(rule)[0]


def undoes_all(rule: Rule, first: Rule) -> bool:
    """Tell whether changes have led back to the first rule, as far as that is quick to see."""
    return rule.local is first.local or (rule.schedule.entries <= _LARGEST_COPIED and rule == first)


def _earlier_changes(rule: Rule) -> tuple[Rule, Sequence[Change]]:
    """Split an edited rule into its origin and its changes, so that edits make one list."""
    model = rule.model
    recipe = model.keys.get("derived", {}) if model and model.states == rule.states else {}
    if not isinstance(recipe, dict) or recipe.get("construction") != CONSTRUCTION:
        return rule, ()
    origin = replace(
        recipe["from"], colors=rule.colors, initial=rule.initial, boundary=rule.boundary
    )
    return origin, recipe["changes"]


def _with_copied_table(rule: Rule, change: Change) -> Rule:
    table = rule.body.table().copy()
    table[word_number(change.inputs, rule.q)] = change.result
    edited = with_body(rule, Lookup(rule.q, rule.n, table), _edited_name(rule))
    was_numbered = rule_text(rule) and rule.name == named_by_number(rule).name
    return named_by_number(edited) if was_numbered else edited


def _edited_name(rule: Rule) -> str:
    return f"{rule.name.removesuffix(', edited')}, edited"
