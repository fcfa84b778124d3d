"""A rule whose repeating marks are built into its bodies, as phases and tiles.

It steps as the rule itself does on any torus that holds whole periods of those marks.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ncca_tui.engine.automaton.body import Body
from ncca_tui.engine.automaton.rule import Rule
from ncca_tui.engine.automaton.schedule import LocalRule
from ncca_tui.engine.base.arrays import Cells
from ncca_tui.engine.space.neighborhood import moved
from ncca_tui.engine.terms.graph import Term, Terms

Given = TypeVar("Given")


class WithFixedDraws(Body):
    """Another body, in which some of the inputs after the cells are constants."""

    def __init__(self, inner: Body, fixed: Mapping[int, int]) -> None:
        free_sizes = [size for at, size in enumerate(inner.draw_sizes) if at not in fixed]
        super().__init__(inner.q, inner.n, free_sizes)
        self.radices = inner.radices
        self.words_at_once = inner.words_at_once
        self._inner = inner
        self._fixed = fixed

    def _all_inputs(self, inputs: Sequence[Given], constants: Sequence[Given]) -> list[Given]:
        whole = list(inputs)
        for at, bit in sorted(self._fixed.items()):
            whole.insert(self.n + at, constants[bit])
        return whole

    def _all_terms(self, terms: Terms, inputs: Sequence[Term]) -> list[Term]:
        return self._all_inputs(inputs, [terms.number(0), terms.number(1)])

    def compute(self, inputs: Sequence[Cells]) -> Cells:
        bits = [np.full(1, bit, np.uint8) for bit in (0, 1)]
        return self._inner.apply(self._all_inputs(inputs, bits))

    @property
    def expressible(self) -> bool:
        return self._inner.expressible

    def express(self, terms: Terms, inputs: Sequence[Term], values: Sequence[int]) -> Term:
        return self._inner.express(terms, self._all_terms(terms, inputs), values)

    def express_failure(self, terms: Terms, inputs: Sequence[Term]) -> Term:
        return self._inner.express_failure(terms, self._all_terms(terms, inputs))


def with_repeating_marks_built_in(rule: Rule) -> Rule:
    schedule = rule.schedule.repeated(rule.schedule.stagger_with_marks)
    places = list(map(range, schedule.tile))
    grid = np.empty(schedule.grid.shape, object)
    made: dict[object, LocalRule] = {}
    for time in range(schedule.period):
        marks = schedule.repeating_marks.items()
        bits = {name: mark.bits(places, schedule.tile, time) for name, mark in marks}
        for place, local in schedule.at(time):
            fixed = {
                at: int(bits[name][tuple(np.mod(moved(place, offset), schedule.tile))])
                for at, (name, offset) in enumerate(local.draws)
                if name in bits
            }
            key = (local, *fixed.items())
            if key not in made:
                free = tuple(draw for at, draw in enumerate(local.draws) if at not in fixed)
                made[key] = LocalRule(local.neighborhood, WithFixedDraws(local.body, fixed), free)
            grid[(time, *place)] = made[key]
    return replace(rule, local=replace(schedule.varying(grid), sources=schedule.sources))
