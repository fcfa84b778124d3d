"""Mirror images and conjugates, and the canonical member of each class of rules.

Reversing a ring keeps its sum, and x → M - x turns a sum s on L cells into L·M - s, so both take
conserving rules to conserving rules. They commute and undo themselves, so a class has at most four
tables. Each costs O(n·q^n) at most.
"""

from dataclasses import replace

import numpy as np

from ncca_tui.engine.automaton.arrays import Array, Cells
from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.errors import InputError
from ncca_tui.engine.automaton.neighborhood import Neighborhood
from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.start import Start


def _backwards(q: int, n: int) -> Array:
    """For each word, the number of that word read from right to left."""
    return np.arange(q**n).reshape((q,) * n).T.ravel() if q > 1 else np.zeros(1, int)


def _images(tables: Cells, q: int, n: int) -> list[Cells]:
    """The mirror image, the conjugate, and both, for tables on the states 0…q-1."""
    mirrored = tables[..., _backwards(q, n)]
    return [mirrored, q - 1 - tables[..., ::-1], q - 1 - mirrored[..., ::-1]]


def are_canonical(tables: Cells, q: int, n: int) -> Array:
    """For each row, whether no table of its class has a smaller Wolfram number."""
    rows = np.arange(len(tables))
    least = np.ones(len(tables), bool)
    for image in _images(tables, q, n):
        highest = tables.shape[1] - 1 - (image != tables)[:, ::-1].argmax(axis=1)
        least &= tables[rows, highest] <= image[rows, highest]
    return least


def with_table(rule: Rule, table: Cells, remark: str) -> Rule:
    """A rule like this one with another table, called by its number if it has a rule text."""
    body = Lookup(rule.q, rule.n, table)
    name = f"{rule.name.removesuffix(f', {remark}')}, {remark}"
    new = replace(rule, local=body, name=name, description="", source="", warnings=())
    return named_by_number(new) if rule_text(new) else new


def mirror(rule: Rule) -> Rule:
    """The rule with left and right exchanged. It conserves if this one does."""
    rule.require_uniform_1d("mirroring")
    rule = rule.boxed()
    window = Neighborhood.window(rule.neighborhood.right, rule.neighborhood.left)
    table = rule.body.table()[_backwards(rule.q, rule.n)]
    return with_table(replace(rule, neighborhood=window, initial=Start()), table, "mirrored")


def conjugate(rule: Rule) -> Rule:
    """The rule with particles and holes exchanged: each value x becomes least + greatest - x."""
    rule.require_uniform("conjugation")
    values = rule.states.numbers()
    opposite = [rule.states.find(min(values) + max(values) - value) for value in values]
    if None in opposite:
        raise InputError(f"the states {rule.states.brief()} are not symmetric about their middle")
    swap = np.array(opposite)
    table = rule.body.table()
    for axis in range(rule.n):
        table = table.reshape(rule.q**axis, rule.q, -1)[:, swap]
    weights = rule.states.own_weights
    if weights:
        rule = rule.with_weights(min(weights) + max(weights) - weights[state] for state in swap)
    return with_table(replace(rule, initial=Start()), swap[table.ravel()], "conjugated")


def canonical(rule: Rule) -> Rule:
    """The table with the least Wolfram number among a rule's mirror image and conjugates."""
    rule.require_uniform_1d("choosing a canonical rule")
    rule = rule.boxed()
    images = [rule, mirror(rule)]
    images += [conjugate(image) for image in images]
    least = min(images, key=lambda image: image.body.table()[::-1].tolist())
    rule = replace(rule, states=least.states, initial=Start())
    return with_table(rule, least.body.table(), "canonical")
