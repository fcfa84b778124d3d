"""Mirror images and conjugates, and the canonical member of each class of rules.

Reversing a ring keeps its sum, and x → M - x turns a sum s on L cells into L·M - s, so both take
conserving rules to conserving rules. They commute and undo themselves, so on a line a class has at
most four tables. Each costs O(n·q^n) at most.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ncca_tui.engine.automaton.body import Lookup
from ncca_tui.engine.automaton.numbering import named_by_number, rule_text
from ncca_tui.engine.automaton.rule import Rule, with_body
from ncca_tui.engine.base.arrays import Array, Cells
from ncca_tui.engine.base.errors import InputError
from ncca_tui.engine.cells.start import Start
from ncca_tui.engine.space.neighborhood import Neighborhood
from ncca_tui.engine.space.shapes import symmetries


class Symmetry(NamedTuple):
    """A permutation of the inputs, with or without exchanging particles and holes."""

    inputs: tuple[int, ...]
    conjugates: bool = False

    def entries(self, q: int) -> Array:
        """Map the number of each word to that of its image."""
        n = len(self.inputs)
        images = np.arange(q**n)
        if q > 1:
            images = images.reshape((q,) * n).transpose(self.inputs).ravel()
        return images[::-1] if self.conjugates else images


def class_group(neighborhood: Neighborhood) -> list[Symmetry]:
    """List the symmetries that take a rule to the others of its class."""
    permutations = symmetries(neighborhood, reflections=True)
    return [Symmetry(inputs, conjugates) for inputs in permutations for conjugates in (False, True)]


def are_canonical(tables: Cells, q: int, group: Sequence[Symmetry]) -> Array:
    """Tell for each row whether no table of its class has a smaller Wolfram number."""
    rows = np.arange(len(tables))
    least = np.ones(len(tables), bool)
    for symmetry in group:
        image = tables[:, symmetry.entries(q)]
        image = q - 1 - image if symmetry.conjugates else image
        highest = tables.shape[1] - 1 - (image != tables)[:, ::-1].argmax(axis=1)
        least &= tables[rows, highest] <= image[rows, highest]
    return least


def with_table(rule: Rule, table: Cells, remark: str) -> Rule:
    """Give a rule another table, and call it by its number if it has a rule text."""
    name = f"{rule.name.removesuffix(f', {remark}')}, {remark}"
    new = with_body(rule, Lookup(rule.q, rule.n, table), name)
    return named_by_number(new) if rule_text(new) else new


def mirror(rule: Rule) -> Rule:
    rule.require_uniform_1d("mirroring")
    rule = rule.boxed()
    window = Neighborhood.window(rule.neighborhood.right, rule.neighborhood.left)
    backwards = Symmetry(tuple(reversed(range(rule.n))))
    table = rule.body.table()[backwards.entries(rule.q)]
    return with_table(
        replace(rule, neighborhood=window, initial=Start(), boundary=()), table, "mirrored"
    )


def conjugate(rule: Rule) -> Rule:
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
    return with_table(
        replace(rule, initial=Start(), boundary=()), swap[table.ravel()], "conjugated"
    )


def canonical(rule: Rule) -> Rule:
    """Choose the least Wolfram number among a rule, its mirror image and their conjugates."""
    rule.require_uniform_1d("choosing a canonical rule")
    rule = rule.boxed()
    images = [rule, mirror(rule)]
    images += [conjugate(image) for image in images]
    least = min(images, key=lambda image: image.body.table()[::-1].tolist())
    rule = replace(rule, states=least.states, initial=Start(), boundary=())
    return with_table(rule, least.body.table(), "canonical")
